#include "core/profile/swarf-display.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-roles.h"

#define FIELD_DECIMALS 6
#define QUOTED_INCH_DECIMALS 4

static const struct {
  const char *inch_label;
  double factor;
} inch_units[SWARF_N_UNITS] = {
  [SWARF_UNIT_LENGTH] = { N_ ("in"), SWARF_MM_PER_INCH },
  [SWARF_UNIT_VELOCITY] = { N_ ("in/s"), SWARF_MM_PER_INCH },
  [SWARF_UNIT_ACCELERATION] = { N_ ("in/s²"), SWARF_MM_PER_INCH },
  [SWARF_UNIT_JERK] = { N_ ("in/s³"), SWARF_MM_PER_INCH },
  [SWARF_UNIT_STEPS_PER_LENGTH] = { N_ ("steps/in"), 1.0 / SWARF_MM_PER_INCH },
};

gboolean swarf_display_is_in_inches (const SwarfProfile *profile, SwarfAxis axis) {
  return profile->interface.shows_inches && swarf_roles_is_linear (profile, axis);
}

guint swarf_display_get_inch_axes (const SwarfProfile *profile) {
  return profile->interface.shows_inches ? swarf_roles_get_linear_axes (profile) : 0;
}

static gboolean is_in_inches (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis) {
  return swarf_display_is_in_inches (profile, axis) && inch_units[unit].inch_label != NULL;
}

double swarf_display_get_factor (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis) {
  return is_in_inches (profile, unit, axis) ? inch_units[unit].factor : 1.0;
}

const char *swarf_display_get_unit (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis) {
  return is_in_inches (profile, unit, axis) ? _ (inch_units[unit].inch_label)
                                            : swarf_unit_get_label (unit, swarf_roles_is_linear (profile, axis));
}

SwarfNumberText swarf_display_format (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis, double stored) {
  return swarf_number_short (stored / swarf_display_get_factor (profile, unit, axis), FIELD_DECIMALS);
}

gboolean swarf_display_parse (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis, const char *text,
                              double *stored) {
  if (!swarf_number_parse_typed (text, stored))
    return FALSE;
  *stored *= swarf_display_get_factor (profile, unit, axis);
  return TRUE;
}

gboolean swarf_display_parse_over (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis, const char *text,
                                   double *stored) {
  return g_str_equal (text, swarf_display_format (profile, unit, axis, *stored).text) ||
         swarf_display_parse (profile, unit, axis, text, stored);
}

SwarfNumberText swarf_display_format_reading (const SwarfProfile *profile, SwarfAxis axis, double stored) {
  if (swarf_display_is_in_inches (profile, axis))
    return swarf_number_fixed (stored / SWARF_MM_PER_INCH, (guint)profile->interface.inch_decimals);
  return swarf_number_fixed (stored, (guint)profile->interface.mm_decimals);
}

SwarfNumberText swarf_display_format_argument (double stored) {
  return swarf_number_short (stored, SWARF_STORED_DECIMALS);
}

char *swarf_display_dup_feed (gboolean in_inches, double speed_mm_s) {
  double mm_per_min = SWARF_SECONDS_PER_MINUTE * speed_mm_s;
  return in_inches ? g_strdup_printf (_ ("%s in/min"), swarf_number_fixed (mm_per_min / SWARF_MM_PER_INCH, 1).text)
                   : g_strdup_printf (_ ("%s mm/min"), swarf_number_fixed (mm_per_min, 0).text);
}

SwarfQuote swarf_display_quote (const SwarfProfile *profile, SwarfAxis axis, double stored, guint mm_decimals,
                                SwarfQuoteForm form) {
  SwarfNumberText (*format) (double, guint) = form & SWARF_QUOTE_FIXED ? swarf_number_fixed : swarf_number_short;
  SwarfNumberText number = format (stored, mm_decimals);
  SwarfQuote quote;
  if (swarf_display_is_in_inches (profile, axis))
    /* Translators: one length, in inches and in millimetres. */
    g_snprintf (quote.text, sizeof quote.text, _ ("%s in [%s mm]"),
                format (stored / SWARF_MM_PER_INCH, QUOTED_INCH_DECIMALS).text, number.text);
  else if (form & SWARF_QUOTE_UNIT)
    g_snprintf (quote.text, sizeof quote.text, "%s %s", number.text,
                swarf_display_get_unit (profile, SWARF_UNIT_LENGTH, axis));
  else
    g_strlcpy (quote.text, number.text, sizeof quote.text);
  return quote;
}

static gboolean is_converted (const SwarfSetting *setting, const SwarfProfile *profile, SwarfAxis axis) {
  return setting->type == SWARF_SETTING_NUMBER && is_in_inches (profile, setting->unit, axis);
}

char *swarf_display_dup_setting (const SwarfSetting *setting, const SwarfProfile *profile, SwarfAxis axis) {
  g_autofree char *stored = swarf_setting_dup_value (setting, profile, axis);
  if (!is_converted (setting, profile, axis))
    return g_steal_pointer (&stored);
  return g_strdup (swarf_display_format (profile, setting->unit, axis, g_ascii_strtod (stored, NULL)).text);
}

gboolean swarf_display_set_setting (const SwarfSetting *setting, SwarfProfile *profile, SwarfAxis axis,
                                    const char *text, GError **error) {
  double stored = 0.0;
  if (!is_converted (setting, profile, axis))
    return swarf_setting_set_value (setting, profile, axis, text, error);
  if (swarf_display_parse (profile, setting->unit, axis, text, &stored) &&
      swarf_setting_set_value (setting, profile, axis, swarf_number_short (stored, SWARF_STORED_DECIMALS).text, NULL))
    return TRUE;
  g_autofree char *max = g_strjoin (" ", swarf_display_format (profile, setting->unit, axis, setting->max).text,
                                    swarf_display_get_unit (profile, setting->unit, axis), NULL);
  return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is not a number from %s to %s"), text,
                     swarf_display_format (profile, setting->unit, axis, setting->min).text, max);
}

/* A stored word means the same in every setting. One that is not here, such as a baud rate, reads as it is stored. */
static const struct {
  const char *word, *label;
} choice_labels[] = {
  { "none", N_ ("None") },
  { "never", N_ ("Never") },
  { "auto", N_ ("Automatic") },
  { "low", N_ ("Low") },
  { "high", N_ ("High") },
  { "x", "X" },
  { "y", "Y" },
  { "z", "Z" },
  { "a", "A" },
  { "b", "B" },
  { "c", "C" },
  { "linear", N_ ("Linear") },
  { "rotary", N_ ("Rotary") },
  { "second-z", N_ ("Second Z") },
  { "foam", N_ ("Foam cutter") },
  { "extruder", N_ ("Extruder") },
  { "thermistor", N_ ("Thermistor") },
  { "knife", N_ ("Tangential knife") },
  { "g28", "G28" },
  { "g30", "G30" },
  { "en", "English" },
  { "de", "Deutsch" },
  { "nl", "Nederlands" },
  { "mm", N_ ("Millimetres") },
  { "inch", N_ ("Inches") },
  { "light", N_ ("Light") },
  { "dark", N_ ("Dark") },
  { "blue", N_ ("Blue") },
  { "green", N_ ("Green") },
  { "red", N_ ("Red") },
  { "purple", N_ ("Purple") },
  { "yellow", N_ ("Yellow") },
  { "grey", N_ ("Grey") },
  { "round", N_ ("Round") },
  { "mitred", N_ ("Mitred") },
  { "linuxcnc", "LinuxCNC" },
  { "eding", "Eding CNC" },
  { "mach3", "Mach3, EazyCNC" },
  { "run", N_ ("Run") },
  { "hold", N_ ("Hold") },
  { "stop", N_ ("Stop") },
  { "abort", N_ ("Stop dead") },
  { "brake", N_ ("Brake") },
  { "refuse", N_ ("Refuse") },
  { "slow", N_ ("Go slowly") },
  { "standard", N_ ("Standard") },
  { "m100", "M100" },
  { "m401", "M401" },
  { "m401-mm", N_ ("M401 in millimetres") },
  { "big-endian", N_ ("High byte first") },
  { "little-endian", N_ ("Low byte first") },
  { "oem", N_ ("OEM, with checksums") },
  { "dt", N_ ("DT, plain text") },
  { "count", N_ ("Only count") },
  { "report", N_ ("Report overload") },
  { "correct", N_ ("Correct the position") },
  { "grbl", "Grbl 1.1" },
  { "grblhal", "grblHAL" },
  { "fluidnc", "FluidNC" },
  { "spindle", N_ ("Spindle") },
  { "hand-spindle", N_ ("Spindle, switched by hand") },
  { "laser", N_ ("Laser") },
  { "plasma", N_ ("Plasma torch") },
  { "pulses", N_ ("Pulses") },
  { "encoder", N_ ("Encoder") },
  { "beam", N_ ("Beam") },
  { "probe", N_ ("Probe") },
  { "auto-hold", N_ ("Low at rest") },
  { "auto-off", N_ ("Off at rest") },
};

const char *swarf_display_get_choice (const SwarfSetting *setting, guint index) {
  for (gsize i = 0; i < G_N_ELEMENTS (choice_labels); i++)
    if (g_str_equal (choice_labels[i].word, setting->choices[index]))
      return _ (choice_labels[i].label);
  return setting->choices[index];
}
