#include "core/profile/swarf-vacuum.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-wiring.h"

#define AT(field) G_STRUCT_OFFSET (SwarfProfile, vacuum.field)
#define LAST_OUTPUT 63
#define SEPARATORS " ,;"

typedef struct {
  guint n_outputs;
  guint outputs[SWARF_MAX_VACUUM_SECTIONS];
} List;

static gboolean parse_list (const char *text, List *list) {
  for (list->n_outputs = 0; *(text += strspn (text, SEPARATORS)) != '\0';) {
    char *end = NULL;
    guint64 number = g_ascii_strtoull (text, &end, 10);
    if (!g_ascii_isdigit (*text) || number > LAST_OUTPUT || list->n_outputs == SWARF_MAX_VACUUM_SECTIONS)
      return FALSE;
    list->outputs[list->n_outputs++] = (guint)number;
    text = end;
  }
  return TRUE;
}

static guint count_sections (const SwarfVacuum *self) {
  return (guint)(self->n_columns * self->n_rows);
}

guint64 swarf_vacuum_get_all (const SwarfVacuum *self) {
  guint n_sections = count_sections (self);
  return n_sections >= SWARF_MAX_VACUUM_SECTIONS ? G_MAXUINT64 : ((guint64)1 << n_sections) - 1;
}

static gboolean overlaps (const SwarfVacuum *self, int axis, int index, const SwarfPoint *min, const SwarfPoint *max) {
  double size_mm = (self->max_mm[axis] - self->min_mm[axis]) / (axis == SWARF_AXIS_X ? self->n_columns : self->n_rows);
  double start_mm = self->min_mm[axis] + index * size_mm;
  return max->axis[axis] >= start_mm && min->axis[axis] <= start_mm + size_mm;
}

guint64 swarf_vacuum_find_sections (const SwarfVacuum *self, const SwarfPoint *min, const SwarfPoint *max) {
  guint64 sections = 0;
  for (int row = 0; row < self->n_rows; row++)
    for (int column = 0; column < self->n_columns && overlaps (self, SWARF_AXIS_Y, row, min, max); column++)
      sections |= (guint64)overlaps (self, SWARF_AXIS_X, column, min, max) << (row * self->n_columns + column);
  return sections;
}

/* A list of one serves every section. */
static guint64 get_listed (const SwarfVacuum *self, const char *text, guint64 sections) {
  List list;
  guint64 outputs = 0;
  if (!parse_list (text, &list) || list.n_outputs == 0)
    return 0;
  for (guint i = 0; i < count_sections (self); i++)
    outputs |= (sections >> i & 1) << list.outputs[i % list.n_outputs];
  return outputs;
}

guint64 swarf_vacuum_get_valves (const SwarfVacuum *self, guint64 sections) {
  return get_listed (self, self->valve_outputs, sections);
}

guint64 swarf_vacuum_get_pumps (const SwarfVacuum *self, guint64 sections) {
  return get_listed (self, self->pump_outputs, sections);
}

guint64 swarf_vacuum_get_outputs (const SwarfVacuum *self, guint64 sections) {
  return swarf_vacuum_get_valves (self, sections) | swarf_vacuum_get_pumps (self, sections);
}

guint64 swarf_vacuum_find_holding (const SwarfVacuum *self, guint64 outputs) {
  guint64 sections = 0;
  for (guint i = 0; i < count_sections (self); i++)
    sections |= (guint64)((swarf_vacuum_get_outputs (self, (guint64)1 << i) & ~outputs) == 0) << i;
  return sections;
}

/* ---- Settings ---- */

/* clang-format off */
#define EDGE(key, field, usual, label) \
  { "vacuum", key, SWARF_SETTING_NUMBER, SWARF_UNIT_LENGTH, AT (field), -1e6, 1e6, .defaults = { usual }, \
    label, N_("An edge of the bed, as a machine position") }

static const SwarfSetting rows[] = {
  { "vacuum", "columns", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (n_columns), 0, 64, .defaults = { "0" },
    N_("Sections along X"), N_("0 if the machine has no vacuum bed") },
  { "vacuum", "rows", SWARF_SETTING_INTEGER, SWARF_UNIT_NONE, AT (n_rows), 1, 64, .defaults = { "1" },
    N_("Sections along Y"), N_("All sections are of one size") },
  EDGE ("min-x", min_mm[SWARF_AXIS_X], "0", N_("Bed from X")),
  EDGE ("max-x", max_mm[SWARF_AXIS_X], "600", N_("Bed to X")),
  EDGE ("min-y", min_mm[SWARF_AXIS_Y], "0", N_("Bed from Y")),
  EDGE ("max-y", max_mm[SWARF_AXIS_Y], "400", N_("Bed to Y")),
  { "vacuum", "valve-outputs", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT (valve_outputs), .defaults = { "" },
    N_("Valve outputs"), N_("A number for each section, along X and then row by row. Repeat one for a larger section") },
  { "vacuum", "pump-outputs", SWARF_SETTING_TEXT, SWARF_UNIT_NONE, AT (pump_outputs), .defaults = { "" },
    N_("Pump outputs"), N_("None, one number for all sections, or one for each") },
};
/* clang-format on */

static gboolean check_outputs (const SwarfProfile *profile, const char **key, GError **error) {
  const SwarfVacuum *self = &profile->vacuum;
  guint64 all = swarf_vacuum_get_all (self);
  List list;
  *key = "valve-outputs";
  if (!parse_list (self->valve_outputs, &list) || list.n_outputs != count_sections (self))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give the vacuum bed’s valves as numbers from 0 to 63: %u in all"),
                       count_sections (self));
  guint64 taken = swarf_vacuum_get_outputs (self, all) & swarf_wiring_get_outputs (profile);
  if (taken != 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The vacuum bed cannot have output %d, which is “%s”"),
                       __builtin_ctzll (taken), _ (swarf_wiring_find (profile, TRUE, __builtin_ctzll (taken))->label));
  *key = "pump-outputs";
  if (!parse_list (self->pump_outputs, &list) || (list.n_outputs > 1 && list.n_outputs != count_sections (self)))
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("Give the vacuum bed’s pumps as numbers from 0 to 63: none, one, or one for each section"));
  return (swarf_vacuum_get_valves (self, all) & swarf_vacuum_get_pumps (self, all)) == 0 ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("One output cannot be both a valve and a pump"));
}

static gboolean check (const SwarfProfile *profile, const char **group, const char **key, GError **error) {
  const SwarfVacuum *self = &profile->vacuum;
  if (self->n_columns == 0)
    return TRUE;
  *group = "vacuum";
  *key = "columns";
  if (count_sections (self) > SWARF_MAX_VACUUM_SECTIONS)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("A vacuum bed has 64 sections at most"));
  *key = self->max_mm[SWARF_AXIS_X] <= self->min_mm[SWARF_AXIS_X] ? "max-x" : "max-y";
  if (self->max_mm[SWARF_AXIS_X] <= self->min_mm[SWARF_AXIS_X] ||
      self->max_mm[SWARF_AXIS_Y] <= self->min_mm[SWARF_AXIS_Y])
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The vacuum bed must end above where it starts"));
  return check_outputs (profile, key, error);
}

const SwarfSettingTable swarf_vacuum_settings = { rows, G_N_ELEMENTS (rows), check };
