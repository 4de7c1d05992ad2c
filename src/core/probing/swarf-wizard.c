#include "core/probing/swarf-wizard.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/profile/swarf-tools.h"

#define NEEDS(value) (1U << SWARF_WIZARD_##value)

/* clang-format off */
static const SwarfWizardSide ways[SWARF_N_SIDES] = {
  { "x+", N_("To X+"), 1, 0 }, { "x-", N_("To X−"), -1, 0 },
  { "y+", N_("To Y+"), 0, 1 }, { "y-", N_("To Y−"), 0, -1 },
};

static const SwarfWizardSide corners[SWARF_N_SIDES] = {
  { "front-left", N_("Front left"), -1, -1 }, { "front-right", N_("Front right"), 1, -1 },
  { "back-left", N_("Back left"), -1, 1 },    { "back-right", N_("Back right"), 1, 1 },
};

const SwarfWizard swarf_wizards[SWARF_N_WIZARDS] = {
  { "plate", N_("Z Plate"), N_("Put the plate on the work and the tool above it. The surface under it becomes Z0."),
    NEEDS (THICKNESS) | NEEDS (DISTANCE) },
  { "edge", N_("Edge"), N_("Put the probe beside the edge, below its top. The edge becomes X0 or Y0."),
    NEEDS (TIP) | NEEDS (DISTANCE), ways },
  { "corner", N_("Corner"), N_("Put the probe just above the corner. The corner becomes X0 Y0."),
    NEEDS (TIP) | NEEDS (CLEARANCE) | NEEDS (DEPTH), corners },
  { "inside-corner", N_("Inside Corner"),
    N_("Put the probe down in the pocket, near its corner. The corner becomes X0 Y0."),
    NEEDS (TIP) | NEEDS (DISTANCE), corners },
  { "hole", N_("Hole"), N_("Put the probe down in the hole. Its centre becomes X0 Y0."),
    NEEDS (TIP) | NEEDS (DIAMETER) },
  { "boss", N_("Boss"), N_("Put the probe just above the middle of the boss. Its centre becomes X0 Y0."),
    NEEDS (TIP) | NEEDS (DIAMETER) | NEEDS (CLEARANCE) | NEEDS (DEPTH) },
  { "rotation", N_("Rotation"),
    N_("Put the probe beside a straight edge, below its top. The work system turns to lie along the edge."),
    NEEDS (DISTANCE) | NEEDS (SPACING), ways },
  { "tool", N_("Tool Length"), N_("The tool rises, goes to the tool setter, and has its length stored.") },
};

const SwarfWizardField swarf_wizard_fields[SWARF_N_WIZARD_VALUES] = {
  { "thickness", N_("Plate thickness"), N_("0 if the work itself is touched"), 0, 500, 0 },
  { "tip", N_("Tip diameter"), N_("Of the probe’s ball, or of the tool"), 0, 100, 2 },
  { "diameter", N_("Diameter"), N_("Roughly"), 0.5, 2000, 20 },
  { "distance", N_("Search distance"), N_("The furthest that the probe goes to find the surface"), 0.1, 1000, 20 },
  { "clearance", N_("Clearance"), N_("How far outside the work the probe goes down"), 0.5, 200, 5 },
  { "depth", N_("Depth"), N_("How far it goes down from where it starts"), 0.1, 200, 5 },
  { "spacing", N_("Spacing"), N_("Between the two touches. The longer, the better the angle"), 1, 2000, 40 },
};
/* clang-format on */

gboolean swarf_wizard_order_init (SwarfWizardOrder *self, const char *key, GError **error) {
  g_autoptr (GString) keys = g_string_new (NULL);
  *self = (SwarfWizardOrder){ .side = -1, .tool = -1 };
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++)
    self->values_mm[value] = NAN;
  for (int kind = 0; kind < SWARF_N_WIZARDS; kind++) {
    self->kind = kind;
    if (g_ascii_strcasecmp (key, swarf_wizards[kind].key) == 0)
      return TRUE;
    g_string_append_printf (keys, "%s%s", kind > 0 ? ", " : "", swarf_wizards[kind].key);
  }
  return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is nothing to probe. Choose from: %s"), key, keys->str);
}

static gboolean refuse_word (const SwarfWizardOrder *self, const char *word, GError **error) {
  const SwarfWizard *wizard = &swarf_wizards[self->kind];
  g_autoptr (GString) words = g_string_new (self->kind == SWARF_WIZARD_TOOL ? "number=, move-zero, " : NULL);
  for (int side = 0; side < SWARF_N_SIDES && wizard->sides != NULL; side++)
    g_string_append_printf (words, "%s, ", wizard->sides[side].key);
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++)
    if (swarf_wizard_needs (self->kind, value))
      g_string_append_printf (words, "%s=, ", swarf_wizard_fields[value].key);
  g_string_append (words, "measure");
  return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” means nothing to the wizard “%s”. It takes: %s"), word,
                     wizard->key, words->str);
}

gboolean swarf_wizard_order_take_word (SwarfWizardOrder *self, const char *word, GError **error) {
  const SwarfWizardSide *sides = swarf_wizards[self->kind].sides;
  for (int side = 0; side < SWARF_N_SIDES && sides != NULL; side++)
    if (g_ascii_strcasecmp (word, sides[side].key) == 0) {
      self->side = side;
      return TRUE;
    }
  if (g_ascii_strcasecmp (word, "measure") == 0)
    self->only_measures = TRUE;
  else if (g_ascii_strcasecmp (word, "move-zero") == 0 && self->kind == SWARF_WIZARD_TOOL)
    self->moves_zero = TRUE;
  else
    return refuse_word (self, word, error);
  return TRUE;
}

gboolean swarf_wizard_field_check (const SwarfWizardField *self, double value_mm, GError **error) {
  return (value_mm >= self->min_mm && value_mm <= self->max_mm) ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” must be from %s to %s mm"), _ (self->label),
                     swarf_number_short (self->min_mm, 3).text, swarf_number_short (self->max_mm, 3).text);
}

gboolean swarf_wizard_order_take_value (SwarfWizardOrder *self, const char *key, double value, double mm_per_unit,
                                        GError **error) {
  for (int i = 0; i < SWARF_N_WIZARD_VALUES; i++)
    if (swarf_wizard_needs (self->kind, i) && g_ascii_strcasecmp (key, swarf_wizard_fields[i].key) == 0) {
      self->values_mm[i] = value * mm_per_unit;
      return swarf_wizard_field_check (&swarf_wizard_fields[i], self->values_mm[i], error);
    }
  if (self->kind != SWARF_WIZARD_TOOL || g_ascii_strcasecmp (key, "number") != 0)
    return refuse_word (self, key, error);
  if (!(value >= 0.0 && value <= SWARF_MAX_TOOL_NUMBER) || value != floor (value))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A tool’s number is whole, and from 0 to %d"),
                       SWARF_MAX_TOOL_NUMBER);
  self->tool = (int)value;
  return TRUE;
}

static gboolean parse_word (SwarfWizardOrder *self, const char *word, GError **error) {
  g_auto (GStrv) parts = g_strsplit (word, "=", 2);
  double value = 0.0;
  if (parts[1] == NULL)
    return swarf_wizard_order_take_word (self, word, error);
  if (!swarf_number_parse_typed (parts[1], &value))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%s needs a number after it"), parts[0]);
  return swarf_wizard_order_take_value (self, parts[0], value, 1.0, error);
}

gboolean swarf_wizard_order_parse (SwarfWizardOrder *self, const char *text, GError **error) {
  g_auto (GStrv) words = g_strsplit_set (text + strspn (text, " \t"), " \t", -1);
  if (!swarf_wizard_order_init (self, words[0] != NULL ? words[0] : "", error))
    return FALSE;
  for (char **word = words + 1; *word != NULL; word++)
    if (**word != '\0' && !parse_word (self, *word, error))
      return FALSE;
  return TRUE;
}

gboolean swarf_wizard_order_check (const SwarfWizardOrder *self, GError **error) {
  const SwarfWizard *wizard = &swarf_wizards[self->kind];
  if (wizard->sides != NULL && self->side < 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The wizard “%s” needs one of %s, %s, %s and %s"), wizard->key,
                       wizard->sides[0].key, wizard->sides[1].key, wizard->sides[2].key, wizard->sides[3].key);
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++)
    if (swarf_wizard_needs (self->kind, value) && isnan (self->values_mm[value]))
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The wizard “%s” needs a value for “%s”"), wizard->key,
                         swarf_wizard_fields[value].key);
  return TRUE;
}

char *swarf_wizard_order_dup_words (const SwarfWizardOrder *self) {
  const SwarfWizard *wizard = &swarf_wizards[self->kind];
  GString *line = g_string_new (wizard->key);
  if (wizard->sides != NULL)
    g_string_append_printf (line, " %s", wizard->sides[self->side].key);
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++)
    if (swarf_wizard_needs (self->kind, value))
      g_string_append_printf (line, " %s=%s", swarf_wizard_fields[value].key,
                              swarf_number_short (self->values_mm[value], 6).text);
  if (self->tool >= 0)
    g_string_append_printf (line, " number=%d", self->tool);
  if (self->moves_zero)
    g_string_append (line, " move-zero");
  if (self->only_measures)
    g_string_append (line, " measure");
  return g_string_free (line, FALSE);
}

char *swarf_wizard_order_dup_line (const SwarfWizardOrder *self) {
  g_autofree char *words = swarf_wizard_order_dup_words (self);
  const char *key = swarf_wizards[self->kind].key;
  return g_strconcat ("Probe ", key, swarf_wizards[self->kind].values != 0 ? " mm" : "", words + strlen (key), NULL);
}
