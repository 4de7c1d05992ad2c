/* One setting's value, to text and back. */
#include "core/profile/swarf-settings.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/profile/swarf-roles.h"

static const struct {
  const char *linear, *rotary;
} unit_labels[] = {
  [SWARF_UNIT_LENGTH] = { N_ ("mm"), N_ ("°") },
  [SWARF_UNIT_VELOCITY] = { N_ ("mm/s"), N_ ("°/s") },
  [SWARF_UNIT_ACCELERATION] = { N_ ("mm/s²"), N_ ("°/s²") },
  [SWARF_UNIT_JERK] = { N_ ("mm/s³"), N_ ("°/s³") },
  [SWARF_UNIT_STEPS_PER_LENGTH] = { N_ ("steps/mm"), N_ ("steps/°") },
  [SWARF_UNIT_SECONDS] = { N_ ("s"), N_ ("s") },
  [SWARF_UNIT_RPM] = { N_ ("rpm"), N_ ("rpm") },
  [SWARF_UNIT_DEGREES] = { N_ ("°"), N_ ("°") },
};

gboolean swarf_setting_is_per_axis (const SwarfSetting *self) {
  return g_str_equal (self->group, SWARF_SETTING_GROUP_AXIS);
}

const char *swarf_unit_get_label (SwarfUnit unit, gboolean is_linear) {
  if (unit == SWARF_UNIT_NONE)
    return "";
  return _ (is_linear ? unit_labels[unit].linear : unit_labels[unit].rotary);
}

const char *swarf_setting_get_unit_label (const SwarfSetting *self, const SwarfProfile *profile, SwarfAxis axis) {
  return swarf_unit_get_label (self->unit, !swarf_setting_is_per_axis (self) || swarf_roles_is_linear (profile, axis));
}

const char *swarf_setting_get_default (const SwarfSetting *self, SwarfAxis axis) {
  guint index = swarf_setting_is_per_axis (self) ? axis : 0;
  while (index > 0 && self->defaults[index] == NULL)
    index--;
  return self->defaults[index];
}

static gpointer get_field (const SwarfSetting *self, const SwarfProfile *profile, SwarfAxis axis) {
  gconstpointer base = swarf_setting_is_per_axis (self) ? (gconstpointer)&profile->axes[axis] : profile;
  return G_STRUCT_MEMBER_P (base, self->offset);
}

char *swarf_setting_dup_value (const SwarfSetting *self, const SwarfProfile *profile, SwarfAxis axis) {
  gpointer field = get_field (self, profile, axis);
  switch (self->type) {
  case SWARF_SETTING_BOOLEAN:
    return g_strdup (*(gboolean *)field ? "true" : "false");
  case SWARF_SETTING_NUMBER:
    return g_strdup (swarf_number_short (*(double *)field, SWARF_STORED_DECIMALS).text);
  case SWARF_SETTING_INTEGER:
    return g_strdup_printf ("%d", *(int *)field);
  case SWARF_SETTING_CHOICE:
    return g_strdup (self->choices[*(int *)field]);
  default:
    return g_strdup (*(char **)field);
  }
}

static int find_word (const char *const *words, const char *text) {
  for (int i = 0; words[i] != NULL; i++)
    if (g_ascii_strcasecmp (words[i], text) == 0)
      return i;
  return -1;
}

static gboolean set_boolean (gboolean *field, const char *text, GError **error) {
  static const char *const words[] = { "false", "true", "0", "1", "no", "yes", NULL };
  int index = find_word (words, text);
  if (index < 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is neither true nor false"), text);
  *field = index % 2;
  return TRUE;
}

static gboolean set_choice (const SwarfSetting *self, int *field, const char *text, GError **error) {
  int index = find_word (self->choices, text);
  if (index < 0) {
    g_autofree char *choices = g_strjoinv (", ", (char **)self->choices);
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is not one of %s"), text, choices);
  }
  *field = index;
  return TRUE;
}

static gboolean set_number (const SwarfSetting *self, double *field, const char *unit, const char *text,
                            GError **error) {
  double value = 0.0;
  if (swarf_number_parse_typed (text, &value) && value >= self->min && value <= self->max) {
    *field = value;
    return TRUE;
  }
  g_autofree char *max = g_strjoin (" ", swarf_number_short (self->max, SWARF_STORED_DECIMALS).text, unit, NULL);
  return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is not a number from %s to %s"), text,
                     swarf_number_short (self->min, SWARF_STORED_DECIMALS).text, g_strchomp (max));
}

static gboolean set_integer (const SwarfSetting *self, int *field, const char *text, GError **error) {
  double value = 0.0;
  if (!swarf_number_parse_typed (text, &value) || !(value >= self->min && value <= self->max) || value != (int)value)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is not a whole number from %d to %d"), text, (int)self->min,
                       (int)self->max);
  *field = (int)value;
  return TRUE;
}

static gboolean set_text (char **field, const char *text, GError **error) {
  if (strpbrk (text, "\r\n") != NULL)
    return swarf_fail (error, SWARF_ERROR_USAGE, "%s", _ ("It must be one line of text"));
  char *before = *field;
  *field = g_strstrip (g_strdup (text));
  g_free (before);
  return TRUE;
}

gboolean swarf_setting_set_value (const SwarfSetting *self, SwarfProfile *profile, SwarfAxis axis, const char *text,
                                  GError **error) {
  gpointer field = get_field (self, profile, axis);
  switch (self->type) {
  case SWARF_SETTING_BOOLEAN:
    return set_boolean (field, text, error);
  case SWARF_SETTING_NUMBER:
    return set_number (self, field, swarf_setting_get_unit_label (self, profile, axis), text, error);
  case SWARF_SETTING_INTEGER:
    return set_integer (self, field, text, error);
  case SWARF_SETTING_CHOICE:
    return set_choice (self, field, text, error);
  default:
    return set_text (field, text, error);
  }
}
