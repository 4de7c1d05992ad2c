/* The work state as a key file. docs/files.md describes it. */
#include "core/profile/swarf-work-state.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-text.h"
#include "core/profile/swarf-profile.h"
#include "core/profile/swarf-stored-file.h"
#include "core/profile/swarf-work-map.h"

#define STATE_FORMAT 1
#define AT(field) G_STRUCT_OFFSET (SwarfWorkState, field)

static const struct {
  const char *key;
  gsize offset;
} points[] = {
  { "scale-factors", AT (scaling.factors) },   { "scale-centre", AT (scaling.centre) },
  { "rotation-centre", AT (rotation.centre) }, { "g92-offset", AT (g92_offset) },
  { "g28-position", AT (g28_position) },       { "g30-position", AT (g30_position) },
  { "tool-offset", AT (tool_offset) },         { "home-steps", AT (home_steps) },
};

/* The file holds the field plus `min`: systems count from 1, as in G10 P. */
static const struct {
  const char *key;
  gsize offset;
  guint min, max;
} counts[] = {
  { "system", AT (active_system), 1, SWARF_N_WORK_SYSTEMS },
  { "g92-applied", AT (g92_applied), 0, 1 },
  { "tool", AT (tool_in_spindle), 0, G_MAXINT },
  { "tool-offset-on", AT (tool_offset_is_on), 0, 1 },
  { "tool-offset-follows", AT (offset_is_of_spindle), 0, 1 },
  { "scale-on", AT (scaling.is_on), 0, 1 },
  { "scale-shares-centre", AT (scaling.shares_centre), 0, 1 },
  { "rotation-on", AT (rotation.is_on), 0, 1 },
  { "rotation-turns-g92", AT (rotation.turns_g92), 0, 1 },
  { "rotation-axis", AT (rotation.axis), 1, SWARF_N_LINEAR_AXES },
  { "position-lost", AT (position_is_lost), 0, 1 },
  { "patch", AT (patch_code), 0, G_MAXINT },
  { "knife-on", AT (knife.is_on), 0, 1 },
  { "knife-axes", AT (knife.axes), 0, SWARF_ALL_AXES },
  { "knife-blade", AT (knife.blade), 0, SWARF_BLADE_RIGHT },
  { "knife-rewind-turns", AT (knife.n_rewind_turns), 0, SWARF_MAX_KNIFE_TURNS },
};

static const struct {
  const char *key;
  gsize offset;
} reals[] = {
  { "rotation-angle", AT (rotation.angle_deg) },
  { "knife-lift", AT (knife.lift_mm) },
  { "knife-low", AT (knife.low_mm) },
  { "knife-high", AT (knife.high_mm) },
};

static gboolean read_zeroing (SwarfZeroing *zeroing, const SwarfStoredFile *file, const char *group, GError **error) {
  double values[4] = { 0 };
  if (!swarf_stored_file_read_numbers (file, group, "zeroing", values, G_N_ELEMENTS (values), error))
    return FALSE;
  if (values[0] < 0.0 || values[0] > SWARF_ZEROING_MEASURED || values[1] < 0.0 || values[1] > G_MAXINT)
    return swarf_stored_file_fail (file, group, "zeroing", _ ("The value is damaged"), error);
  *zeroing = (SwarfZeroing){ (SwarfZeroingKind)values[0], (guint)values[1], values[2], values[3] };
  return TRUE;
}

static void write_zeroing (const SwarfZeroing *zeroing, SwarfStoredFile *file, const char *group) {
  const double values[] = { zeroing->kind, zeroing->tool, zeroing->length_mm, zeroing->origin_mm };
  if (zeroing->kind != SWARF_ZEROING_GIVEN)
    swarf_stored_file_write_numbers (file, group, "zeroing", values, G_N_ELEMENTS (values));
  else
    g_key_file_remove_key (file->keys, group, "zeroing", NULL);
}

static gboolean read_values (SwarfWorkState *self, const SwarfStoredFile *file, GError **error) {
  for (gsize i = 0; i < G_N_ELEMENTS (counts); i++) {
    double value = counts[i].min;
    if (!swarf_stored_file_read_numbers (file, "state", counts[i].key, &value, 1, error))
      return FALSE;
    if (value < counts[i].min || value > counts[i].max || value != floor (value))
      return swarf_stored_file_fail (file, "state", counts[i].key, _ ("The value is damaged"), error);
    G_STRUCT_MEMBER (guint, self, counts[i].offset) = (guint)value - counts[i].min;
  }
  for (gsize i = 0; i < G_N_ELEMENTS (points); i++)
    if (!swarf_stored_file_read_numbers (file, "state", points[i].key, G_STRUCT_MEMBER_P (self, points[i].offset),
                                         SWARF_N_AXES, error))
      return FALSE;
  self->tool_offset_is_on |= !swarf_point_equal (&self->tool_offset, &(SwarfPoint){ 0 });
  for (int axis = 0; self->scaling.is_on && axis < SWARF_N_AXES; axis++)
    if (self->scaling.factors.axis[axis] == 0.0)
      return swarf_stored_file_fail (file, "state", "scale-factors", _ ("The value is damaged"), error);
  for (gsize i = 0; i < G_N_ELEMENTS (reals); i++)
    if (!swarf_stored_file_read_numbers (file, "state", reals[i].key, G_STRUCT_MEMBER_P (self, reals[i].offset), 1,
                                         error))
      return FALSE;
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++) {
    g_autofree char *group = g_strdup_printf ("system.%u", i + 1);
    if (!swarf_stored_file_read_numbers (file, group, "origin", self->systems[i].origin.axis, SWARF_N_AXES, error) ||
        !swarf_stored_file_read_numbers (file, group, "rotation", &self->systems[i].rotation_deg, 1, error) ||
        !read_zeroing (&self->systems[i].zeroing, file, group, error))
      return FALSE;
  }
  return TRUE;
}

static void write_values (const SwarfWorkState *self, SwarfStoredFile *file) {
  GKeyFile *keys = file->keys;
  for (gsize i = 0; i < G_N_ELEMENTS (counts); i++)
    g_key_file_set_uint64 (keys, "state", counts[i].key,
                           G_STRUCT_MEMBER (guint, self, counts[i].offset) + counts[i].min);
  for (gsize i = 0; i < G_N_ELEMENTS (points); i++)
    swarf_stored_file_write_numbers (file, "state", points[i].key, G_STRUCT_MEMBER_P (self, points[i].offset),
                                     SWARF_N_AXES);
  for (gsize i = 0; i < G_N_ELEMENTS (reals); i++)
    swarf_stored_file_write_numbers (file, "state", reals[i].key, G_STRUCT_MEMBER_P (self, reals[i].offset), 1);
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++) {
    const SwarfWorkSystem *system = &self->systems[i];
    g_autofree char *group = g_strdup_printf ("system.%u", i + 1);
    gboolean is_set = system->rotation_deg != 0.0 || !swarf_point_equal (&system->origin, &(SwarfPoint){ 0 });
    if (is_set || g_key_file_has_group (keys, group)) {
      swarf_stored_file_write_numbers (file, group, "origin", system->origin.axis, SWARF_N_AXES);
      swarf_stored_file_write_numbers (file, group, "rotation", &system->rotation_deg, 1);
    }
    write_zeroing (&system->zeroing, file, group);
  }
}

static gboolean read_parameters (SwarfWorkState *self, const SwarfStoredFile *file, GError **error) {
  for (guint i = 0; i < SWARF_N_KEPT_PARAMETERS; i++) {
    g_autofree char *key = g_strdup_printf ("%u", SWARF_FIRST_KEPT_PARAMETER + i);
    g_autofree char *text = swarf_stored_file_dup (file, "parameters", key);
    char *end = NULL;
    self->kept_parameters[i] = text != NULL ? g_ascii_strtod (text, &end) : 0.0;
    if (text != NULL && (end == text || *end != '\0' || !isfinite (self->kept_parameters[i])))
      return swarf_stored_file_fail (file, "parameters", key, _ ("The value is damaged"), error);
  }
  return TRUE;
}

/* With every digit, since a program may keep any number there. */
static void write_parameters (const SwarfWorkState *self, GKeyFile *keys) {
  for (guint i = 0; i < SWARF_N_KEPT_PARAMETERS; i++) {
    g_autofree char *key = g_strdup_printf ("%u", SWARF_FIRST_KEPT_PARAMETER + i);
    if (self->kept_parameters[i] != 0.0 || g_key_file_has_key (keys, "parameters", key, NULL))
      g_key_file_set_double (keys, "parameters", key, self->kept_parameters[i]);
  }
}

/* Each key of [tools] holds one line of a tool table. */
static gboolean read_tools (SwarfWorkState *self, const SwarfStoredFile *file, GError **error) {
  g_auto (GStrv) keys = g_key_file_get_keys (file->keys, "tools", NULL, NULL);
  g_autoptr (GString) table = g_string_new (NULL);
  guint n_lines = 0;
  for (char **key = keys; key != NULL && *key != NULL; key++) {
    g_autofree char *row = swarf_stored_file_dup (file, "tools", *key);
    /* Put it on the line that it has in the file, for the sake of errors. */
    for (guint line = swarf_stored_file_find_line (file, "tools", *key); n_lines + 1 < line; n_lines++)
      g_string_append_c (table, '\n');
    g_string_append_printf (table, "%s\n", row);
    n_lines++;
  }
  return swarf_tool_table_parse (&self->tools, table->str, file->name, error);
}

static void write_tools (const SwarfWorkState *self, GKeyFile *keys) {
  g_auto (GStrv) before = g_key_file_get_keys (keys, "tools", NULL, NULL);
  for (char **key = before; key != NULL && *key != NULL; key++)
    g_key_file_remove_key (keys, "tools", *key, NULL);
  for (guint i = 0; i < self->tools.n_tools; i++) {
    g_autofree char *key = g_strdup_printf ("%u", self->tools.tools[i].number);
    g_autofree char *row = swarf_tool_to_string (&self->tools.tools[i]);
    g_key_file_set_value (keys, "tools", key, row);
  }
}

gboolean swarf_work_state_read (SwarfWorkState *self, const SwarfStoredFile *file, GError **error) {
  /* Swarf always writes this key. Without it the file is cut short, and zeros would be the wrong offsets. */
  if (!g_key_file_has_key (file->keys, "state", "system", NULL))
    return swarf_stored_file_fail (file, "state", "system", _ ("It is missing: the file is damaged"), error);
  return read_values (self, file, error) && read_tools (self, file, error) && read_parameters (self, file, error) &&
         swarf_work_map_read (self, file, error);
}

void swarf_work_state_write (const SwarfWorkState *self, SwarfStoredFile *file) {
  write_values (self, file);
  write_tools (self, file->keys);
  write_parameters (self, file->keys);
  swarf_work_map_write (self, file);
}

SwarfWorkState *swarf_work_state_load (const char *path, GError **error) {
  g_autoptr (SwarfWorkState) self = swarf_work_state_new ();
  g_autoptr (GError) cause = NULL;
  g_autofree char *text = swarf_text_load (path, NULL, NULL, &cause);
  if (g_error_matches (cause, G_FILE_ERROR, G_FILE_ERROR_NOENT))
    return g_steal_pointer (&self);
  if (text == NULL) {
    swarf_fail_in_file (error, path, 0, "%s", cause->message);
    return NULL;
  }
  g_auto (SwarfStoredFile) file = { 0 };
  if (!swarf_stored_file_parse (&file, text, path, "state", STATE_FORMAT, error) ||
      !swarf_work_state_read (self, &file, error))
    return NULL;
  self->stored_text = swarf_text_intern (text);
  return g_steal_pointer (&self);
}

gboolean swarf_work_state_save (const SwarfWorkState *self, const char *path, GError **error) {
  g_auto (SwarfStoredFile) file = { 0 };
  if (!swarf_stored_file_parse (&file, self->stored_text, path, "state", STATE_FORMAT, error))
    return FALSE;
  swarf_work_state_write (self, &file);
  return swarf_stored_file_save (&file, path, error);
}

char *swarf_work_state_dup_path (const char *profile_path, gboolean for_simulator) {
  g_autofree char *unique = swarf_profile_dup_folder_name (profile_path);
  return g_build_filename (g_get_user_state_dir (), "swarf", unique, for_simulator ? "simulator.ini" : "card.ini",
                           NULL);
}
