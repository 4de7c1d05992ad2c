#include "core/profile/swarf-profile.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-text.h"
#include "core/profile/swarf-motors.h"
#include "core/profile/swarf-roles.h"
#include "core/profile/swarf-settings.h"
#include "core/profile/swarf-spindle-speed.h"
#include "core/profile/swarf-stored-file.h"

#define PROFILE_FORMAT 1
#define DEFAULT_NAME "machine"

static const char *const dialect_names[] = { "auto", "linuxcnc", "eding", "mach3" };
static const char *const axis_groups[SWARF_N_AXES] = { "axis.x", "axis.y", "axis.z", "axis.a", "axis.b", "axis.c" };

/* One stored value: a setting and, if every axis has it, an axis. */
typedef struct {
  const SwarfSetting *setting;
  SwarfAxis axis;
  const char *group;
} Slot;

/* Starts from a zeroed slot. */
static gboolean next_slot (Slot *slot) {
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);
  if (slot->setting != NULL && swarf_setting_is_per_axis (slot->setting) && slot->axis + 1 < SWARF_N_AXES)
    slot->axis++;
  else
    *slot = (Slot){ .setting = slot->setting != NULL ? slot->setting + 1 : settings };
  if (slot->setting == settings + n_settings)
    return FALSE;
  slot->group = swarf_setting_is_per_axis (slot->setting) ? axis_groups[slot->axis] : slot->setting->group;
  return TRUE;
}

static char **get_text_field (SwarfProfile *self, const Slot *slot) {
  gpointer base = swarf_setting_is_per_axis (slot->setting) ? (gpointer)&self->axes[slot->axis] : self;
  return slot->setting->type == SWARF_SETTING_TEXT ? G_STRUCT_MEMBER_P (base, slot->setting->offset) : NULL;
}

SwarfProfile *swarf_profile_new (void) {
  SwarfProfile *self = g_atomic_rc_box_new0 (SwarfProfile);
  for (Slot slot = { 0 }; next_slot (&slot);)
    swarf_setting_set_value (slot.setting, self, slot.axis, swarf_setting_get_default (slot.setting, slot.axis), NULL);
  self->warnings = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);
  self->stored_text = g_strdup ("");
  return self;
}

SwarfProfile *swarf_profile_copy (const SwarfProfile *self) {
  SwarfProfile *copy = g_atomic_rc_box_dup (sizeof *self, (SwarfProfile *)self);
  for (Slot slot = { 0 }; next_slot (&slot);) {
    char **text = get_text_field (copy, &slot);
    if (text != NULL)
      *text = g_strdup (*text);
  }
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    swarf_correction_ref (copy->axes[axis].pitch);
    swarf_correction_ref (copy->axes[axis].cross);
  }
  if (copy->spindle.table != NULL)
    g_array_ref (copy->spindle.table);
  g_ptr_array_ref (copy->warnings);
  copy->stored_text = g_strdup (self->stored_text);
  return copy;
}

SwarfProfile *swarf_profile_ref (SwarfProfile *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear_profile (gpointer data) {
  SwarfProfile *self = data;
  for (Slot slot = { 0 }; next_slot (&slot);) {
    char **text = get_text_field (self, &slot);
    if (text != NULL)
      g_free (*text);
  }
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    swarf_correction_unref (self->axes[axis].pitch);
    swarf_correction_unref (self->axes[axis].cross);
  }
  g_clear_pointer (&self->spindle.table, g_array_unref);
  g_ptr_array_unref (self->warnings);
  g_free (self->stored_text);
}

void swarf_profile_unref (SwarfProfile *self) {
  g_atomic_rc_box_release_full (self, clear_profile);
}

static int find_axis_without_travel (const SwarfProfile *self) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (self->axes[axis].enabled && self->axes[axis].min >= self->axes[axis].max)
      return axis;
  return -1;
}

gboolean swarf_profile_validate (const SwarfProfile *self, GError **error) {
  int axis = find_axis_without_travel (self);
  if (axis >= 0)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The travel of %c must end above where it starts"),
                       SWARF_AXIS_LETTERS[axis]);
  for (axis = 0; axis < SWARF_N_LINEAR_AXES && self->tool_area.enabled; axis++)
    if (self->tool_area.min_mm[axis] >= self->tool_area.max_mm[axis])
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("In %c, the tool-change area must end above where it starts"),
                         SWARF_AXIS_LETTERS[axis]);
  const SwarfButtonInput *run = &self->panel.run, *pause = &self->panel.pause;
  if (run->level != SWARF_SWITCH_NONE && pause->level != SWARF_SWITCH_NONE && run->number == pause->number)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The Run and Pause buttons cannot share input %d"), run->number);
  const char *group = NULL, *key = NULL;
  return swarf_settings_check (self, &group, &key, error) && swarf_motors_check (self, &axis, &key, error);
}

static gboolean load_table (const SwarfProfile *self, const char *file, SwarfCorrectionKind kind,
                            SwarfCorrection **table, GError **error) {
  g_clear_pointer (table, swarf_correction_unref);
  if (file[0] == '\0')
    return TRUE;
  g_autofree char *path = swarf_profile_resolve_path (self, file);
  *table = swarf_correction_load (path, kind, error);
  return *table != NULL;
}

static gboolean load_speed_table (SwarfProfile *self, GError **error) {
  g_clear_pointer (&self->spindle.table, g_array_unref);
  if (self->spindle.table_file[0] == '\0')
    return TRUE;
  g_autofree char *path = swarf_profile_resolve_path (self, self->spindle.table_file);
  self->spindle.table = swarf_speed_table_load (path, self->spindle_max_rpm, error);
  return self->spindle.table != NULL;
}

gboolean swarf_profile_load_tables (SwarfProfile *self, GError **error) {
  for (SwarfAxisProfile *axis = self->axes; axis < self->axes + SWARF_N_AXES; axis++)
    if (!load_table (self, axis->enabled ? axis->pitch_file : "", SWARF_CORRECTION_PITCH, &axis->pitch, error) ||
        !load_table (self, axis->enabled ? axis->cross_file : "", SWARF_CORRECTION_CROSS, &axis->cross, error))
      return FALSE;
  return load_speed_table (self, error);
}

static gboolean is_known_key (const char *group, const char *key) {
  for (Slot slot = { 0 }; next_slot (&slot);)
    if (g_str_equal (slot.group, group) && g_str_equal (slot.setting->key, key))
      return TRUE;
  return g_str_equal (group, "machine") && g_str_equal (key, "format");
}

/* A misspelt limit would otherwise take its default in silence. */
static void warn_of_unknown_keys (SwarfProfile *self, const SwarfStoredFile *file) {
  g_auto (GStrv) groups = g_key_file_get_groups (file->keys, NULL);
  for (char **group = groups; *group != NULL; group++) {
    g_auto (GStrv) keys = g_key_file_get_keys (file->keys, *group, NULL, NULL);
    for (char **key = keys; *key != NULL && self->warnings->len < 20; key++) {
      if (is_known_key (*group, *key))
        continue;
      g_autofree char *message = g_strdup_printf (_ ("[%s] %s is not a setting, and has no effect"), *group, *key);
      SwarfPlace place = { g_intern_string (file->name), swarf_stored_file_find_line (file, *group, *key) };
      g_ptr_array_add (self->warnings, swarf_diagnostic_new (SWARF_SEVERITY_WARNING, place, message));
    }
  }
}

static gboolean read_settings (SwarfProfile *self, const SwarfStoredFile *file, GError **error) {
  g_autoptr (GError) cause = NULL;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    self->axes[axis].enabled |= g_key_file_has_group (file->keys, axis_groups[axis]);
  for (Slot slot = { 0 }; next_slot (&slot);) {
    g_autofree char *value = swarf_stored_file_dup (file, slot.group, slot.setting->key);
    if (value != NULL && !swarf_setting_set_value (slot.setting, self, slot.axis, value, &cause))
      return swarf_stored_file_fail (file, slot.group, slot.setting->key, cause->message, error);
  }
  int bad_axis = 0;
  const char *bad_key = NULL;
  if (!swarf_motors_check (self, &bad_axis, &bad_key, &cause))
    return swarf_stored_file_fail (file, axis_groups[bad_axis], bad_key, cause->message, error);
  const char *bad_group = NULL;
  if (find_axis_without_travel (self) < 0 && !swarf_settings_check (self, &bad_group, &bad_key, &cause))
    return swarf_stored_file_fail (file, bad_group, bad_key, cause->message, error);
  if (swarf_profile_validate (self, &cause))
    return TRUE;
  if (find_axis_without_travel (self) < 0)
    return swarf_stored_file_fail (file, "tool-change-area", "enabled", cause->message, error);
  const char *group = axis_groups[find_axis_without_travel (self)];
  const char *key = g_key_file_has_key (file->keys, group, "max", NULL) ? "max" : "min";
  return swarf_stored_file_fail (file, group, key, cause->message, error);
}

static SwarfProfile *parse_settings (const char *text, const char *file, GError **error) {
  g_auto (SwarfStoredFile) stored = { 0 };
  g_autoptr (SwarfProfile) self = swarf_profile_new ();
  if (!swarf_stored_file_parse (&stored, text, file, "machine", PROFILE_FORMAT, error) ||
      !read_settings (self, &stored, error))
    return NULL;
  warn_of_unknown_keys (self, &stored);
  g_autofree char *path = g_canonicalize_filename (file, NULL);
  g_autofree char *folder = g_path_get_dirname (path);
  self->folder = g_intern_string (folder);
  g_free (self->stored_text);
  self->stored_text = g_strdup (text);
  return g_steal_pointer (&self);
}

SwarfProfile *swarf_profile_parse (const char *text, const char *file, GError **error) {
  g_autoptr (SwarfProfile) self = parse_settings (text, file, error);
  return self != NULL && swarf_profile_load_tables (self, error) ? g_steal_pointer (&self) : NULL;
}

SwarfProfile *swarf_profile_load (const char *path, GError **error) {
  g_autoptr (GError) cause = NULL;
  g_autofree char *text = swarf_text_load (path, NULL, NULL, &cause);
  if (text == NULL) {
    swarf_fail_in_file (error, path, 0, "%s", cause->message);
    return NULL;
  }
  SwarfProfile *self = swarf_profile_parse (text, path, error);
  if (self == NULL)
    return NULL;
  g_autofree char *folder_name = swarf_profile_dup_folder_name (path);
  self->folder_name = g_intern_string (folder_name);
  if (strchr (text, '=') == NULL)
    g_ptr_array_add (self->warnings,
                     swarf_diagnostic_new (SWARF_SEVERITY_WARNING, (SwarfPlace){ g_intern_string (path) },
                                           _ ("The profile is empty, so every setting is at its default")));
  return self;
}

/* Writes every setting, so that a later change of a default never changes a machine. A value that is as it was read
 * keeps its spelling, and with it all of its digits. */
static void write_settings (const SwarfProfile *self, const SwarfProfile *as_read, GKeyFile *keys) {
  for (Slot slot = { 0 }; next_slot (&slot);) {
    g_autofree char *value = swarf_setting_dup_value (slot.setting, self, slot.axis);
    g_autofree char *before = swarf_setting_dup_value (slot.setting, as_read, slot.axis);
    if (!g_str_equal (value, before) || !g_key_file_has_key (keys, slot.group, slot.setting->key, NULL))
      g_key_file_set_value (keys, slot.group, slot.setting->key, value);
  }
}

void swarf_profile_take_settings (SwarfProfile *self, const SwarfProfile *other) {
  for (Slot slot = { 0 }; next_slot (&slot);) {
    g_autofree char *value = swarf_setting_dup_value (slot.setting, other, slot.axis);
    swarf_setting_set_value (slot.setting, self, slot.axis, value, NULL);
  }
}

char *swarf_profile_dup_previous_path (const char *path) {
  return g_strconcat (path, ".previous", NULL);
}

static gboolean keep_previous (const char *path, GError **error) {
  g_autofree char *previous_path = swarf_profile_dup_previous_path (path);
  g_autofree char *bytes = NULL;
  gsize n_bytes = 0;
  return !g_file_test (path, G_FILE_TEST_IS_REGULAR) ||
         (g_file_get_contents (path, &bytes, &n_bytes, error) &&
          g_file_set_contents (previous_path, bytes, (gssize)n_bytes, error));
}

gboolean swarf_profile_save (const SwarfProfile *self, const char *path, GError **error) {
  g_auto (SwarfStoredFile) stored = { 0 };
  if (!swarf_profile_validate (self, error) ||
      !swarf_stored_file_parse (&stored, self->stored_text, path, "machine", PROFILE_FORMAT, error))
    return FALSE;
  g_autoptr (SwarfProfile) as_read = parse_settings (self->stored_text, path, error);
  if (as_read == NULL)
    return FALSE;
  write_settings (self, as_read, stored.keys);
  return keep_previous (path, error) && swarf_stored_file_save (&stored, path, error);
}

char *swarf_profile_dup_default_path (void) {
  return g_build_filename (g_get_user_config_dir (), "swarf", DEFAULT_NAME ".ini", NULL);
}

char *swarf_profile_dup_folder_name (const char *path) {
  g_autofree char *full_path = g_canonicalize_filename (path, NULL);
  g_autofree char *folder = g_path_get_dirname (full_path);
  g_autofree char *own_folder = g_build_filename (g_get_user_config_dir (), "swarf", NULL);
  g_autofree char *name = g_path_get_basename (full_path);
  if (g_str_has_suffix (name, ".ini"))
    name[strlen (name) - strlen (".ini")] = '\0';
  /* Profiles kept elsewhere may share a name, and must not share offsets. */
  g_autofree char *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA256, folder, -1);
  return g_str_equal (folder, own_folder) ? g_strdup (name) : g_strdup_printf ("%s-%.8s", name, digest);
}

const char *swarf_profile_get_folder_name (const SwarfProfile *self) {
  return self->folder_name != NULL ? self->folder_name : DEFAULT_NAME;
}

char *swarf_profile_dup_data_folder (const SwarfProfile *self) {
  return g_build_filename (g_get_user_data_dir (), "swarf", swarf_profile_get_folder_name (self), NULL);
}

gboolean swarf_profile_check_axis (const SwarfProfile *self, SwarfAxis axis, SwarfError code, GError **error) {
  return self->axes[axis].enabled ||
         swarf_fail (error, code, _ ("This machine has no %c axis"), SWARF_AXIS_LETTERS[axis]);
}

guint swarf_profile_count_axes (const SwarfProfile *self) {
  guint n_axes = SWARF_N_AXES;
  while (n_axes > SWARF_N_LINEAR_AXES && !self->axes[n_axes - 1].enabled)
    n_axes--;
  return n_axes;
}

SwarfDialect swarf_profile_get_dialect (const SwarfProfile *self) {
  return SWARF_DIALECT_LINUXCNC + self->usual_dialect;
}

char *swarf_profile_resolve_path (const SwarfProfile *self, const char *path) {
  g_autofree char *default_path = swarf_profile_dup_default_path ();
  g_autofree char *default_folder = g_path_get_dirname (default_path);
  return g_canonicalize_filename (path, self->folder != NULL ? self->folder : default_folder);
}

gboolean swarf_profile_is_macro_file (const SwarfProfile *self, const char *path) {
  g_autofree char *shared = swarf_profile_resolve_path (self, self->macro_file);
  g_autofree char *own = swarf_profile_resolve_path (self, self->user_macro_file);
  return g_strcmp0 (path, shared) == 0 || g_strcmp0 (path, own) == 0;
}

const char *swarf_dialect_to_string (SwarfDialect dialect) {
  return dialect_names[dialect];
}

gboolean swarf_dialect_from_string (const char *name, SwarfDialect *dialect) {
  for (guint i = 0; i < G_N_ELEMENTS (dialect_names); i++)
    if (g_str_equal (dialect_names[i], name)) {
      *dialect = i;
      return TRUE;
    }
  return FALSE;
}

guint swarf_profile_get_axes (const SwarfProfile *self) {
  guint axes = 0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    axes |= self->axes[axis].enabled ? 1U << axis : 0;
  return axes;
}

guint swarf_profile_get_switched_axes (const SwarfProfile *self) {
  guint axes = 0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    axes |= self->axes[axis].homing.level != SWARF_SWITCH_NONE ? 1U << axis : 0;
  return axes & swarf_profile_get_axes (self);
}

/* A second head must be up before anything moves across, just as the first. */
static int get_homing_order (const SwarfProfile *self, int axis) {
  int order = self->axes[axis].homing.order;
  return self->axes[axis].role == SWARF_ROLE_SECOND_Z ? MIN (order, self->axes[SWARF_AXIS_Z].homing.order) : order;
}

int swarf_profile_find_first_homed (const SwarfProfile *self, guint axes) {
  int first = -1;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if ((axes >> axis & 1) && (first < 0 || get_homing_order (self, axis) < get_homing_order (self, first)))
      first = axis;
  return first;
}
