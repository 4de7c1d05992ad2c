#include "core/commission/swarf-profile-shelf.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-text.h"
#include "core/commission/swarf-eding-import.h"
#include "core/profile/swarf-settings.h"
#include "core/setup/swarf-tool-file.h"

#define MAX_STEM_LENGTH 40
#define KEY_BINDINGS "keys.ini"

static char *dup_folder (void) {
  g_autofree char *path = swarf_profile_dup_default_path ();
  return g_path_get_dirname (path);
}

static int compare_paths (gconstpointer a, gconstpointer b) {
  return strcmp (*(char *const *)a, *(char *const *)b);
}

GStrv swarf_profile_shelf_dup_paths (void) {
  g_autofree char *folder = dup_folder ();
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GPtrArray *paths = g_ptr_array_new ();
  for (const char *name; dir != NULL && (name = g_dir_read_name (dir)) != NULL;)
    if (g_str_has_suffix (name, ".ini") && !g_str_equal (name, KEY_BINDINGS))
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  g_ptr_array_sort (paths, compare_paths);
  g_ptr_array_add (paths, NULL);
  return (GStrv)g_ptr_array_free (paths, FALSE);
}

/* Offsets outlive a profile that is deleted, and must not pass to another machine. */
static gboolean is_taken (const char *path) {
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *folder_name = swarf_profile_dup_folder_name (path);
  g_autofree char *state = g_build_filename (g_get_user_state_dir (), "swarf", folder_name, NULL);
  return g_str_equal (name, KEY_BINDINGS) || g_file_test (path, G_FILE_TEST_EXISTS) ||
         g_file_test (path, G_FILE_TEST_IS_SYMLINK) || g_file_test (state, G_FILE_TEST_EXISTS);
}

static char *dup_free_path (const char *name) {
  g_autofree char *folder = dup_folder ();
  g_autofree char *plain = g_str_to_ascii (name, "C");
  g_autoptr (GString) stem = g_string_new (NULL);
  for (const char *letter = plain; *letter != '\0' && stem->len < MAX_STEM_LENGTH; letter++)
    if (g_ascii_isalnum (*letter) || (stem->len > 0 && g_ascii_isalnum (letter[1])))
      g_string_append_c (stem, g_ascii_isalnum (*letter) ? g_ascii_tolower (*letter) : '-');
  if (stem->len == 0)
    g_string_assign (stem, "profile");
  char *path = g_strdup_printf ("%s/%s.ini", folder, stem->str);
  for (guint number = 2; is_taken (path); number++) {
    g_free (path);
    path = g_strdup_printf ("%s/%s-%u.ini", folder, stem->str, number);
  }
  return path;
}

char *swarf_profile_shelf_add (const SwarfProfile *profile, GError **error) {
  g_autofree char *path = dup_free_path (profile->name);
  return swarf_profile_save (profile, path, error) ? g_steal_pointer (&path) : NULL;
}

static gboolean holds_paths (const SwarfSetting *setting) {
  return setting->type == SWARF_SETTING_TEXT &&
         (g_str_has_suffix (setting->key, "-file") || g_str_has_suffix (setting->key, "-table") ||
          g_str_has_suffix (setting->key, "-path"));
}

static void anchor_setting (SwarfProfile *profile, const SwarfSetting *setting, SwarfAxis axis) {
  g_autofree char *value = swarf_setting_dup_value (setting, profile, axis);
  g_auto (GStrv) paths = g_strsplit (value, ";", g_str_has_suffix (setting->key, "-path") ? -1 : 1);
  for (char **path = paths; *path != NULL; path++) {
    g_autofree char *relative = g_strstrip (*path);
    *path = relative[0] != '\0' ? swarf_profile_resolve_path (profile, relative) : g_strdup ("");
  }
  g_autofree char *anchored = g_strjoinv (";", paths);
  swarf_setting_set_value (setting, profile, axis, anchored, NULL);
}

static SwarfProfile *load_for_folder (const char *path, const char *folder, GError **error) {
  SwarfProfile *profile = swarf_profile_load (path, error);
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);
  if (profile == NULL || g_strcmp0 (profile->folder, folder) == 0)
    return profile;
  for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++)
    for (int axis = 0; axis < SWARF_N_AXES && holds_paths (setting); axis++)
      anchor_setting (profile, setting, axis);
  return profile;
}

char *swarf_profile_shelf_copy (const char *path, GError **error) {
  g_autofree char *folder = dup_folder ();
  g_autoptr (SwarfProfile) profile = load_for_folder (path, folder, error);
  if (profile == NULL)
    return NULL;
  g_autofree char *name = profile->name;
  profile->name = g_strdup_printf (_ ("%s (copy)"), name);
  return swarf_profile_shelf_add (profile, error);
}

static void add_note (GPtrArray *report, SwarfSeverity severity, char *text) {
  g_ptr_array_add (report, swarf_diagnostic_new (severity, (SwarfPlace){ 0 }, text));
  g_free (text);
}

static void keep_tools (const SwarfToolTable *tools, const char *profile_path, GPtrArray *report) {
  g_autofree char *stem = g_strndup (profile_path, strlen (profile_path) - strlen (".ini"));
  g_autofree char *path = g_strconcat (stem, ".tbl", NULL);
  g_autoptr (GError) error = NULL;
  if (swarf_tool_file_write (tools, path, &error))
    add_note (report, SWARF_SEVERITY_WARNING,
              g_strdup_printf (_ ("The tools are in %s. Import that on the Tools page"), path));
  else
    add_note (report, SWARF_SEVERITY_WARNING, g_strdup (error->message));
}

static void copy_notes (GPtrArray *report, const GPtrArray *notes) {
  for (guint i = 0; i < notes->len; i++) {
    const SwarfDiagnostic *note = notes->pdata[i];
    g_ptr_array_add (report, swarf_diagnostic_new (note->severity, note->place, note->message));
  }
}

static char *import_eding (const char *path, GPtrArray *report, GError **error) {
  g_autoptr (SwarfEdingImport) import = swarf_eding_import_new (path, error);
  g_autoptr (SwarfProfile) profile = import != NULL ? swarf_profile_parse (import->profile_text, path, error) : NULL;
  char *new_path = profile != NULL ? swarf_profile_shelf_add (profile, error) : NULL;
  if (new_path == NULL)
    return NULL;
  if (import->tools.n_tools > 0)
    keep_tools (&import->tools, new_path, report);
  copy_notes (report, import->report);
  return new_path;
}

char *swarf_profile_shelf_import (const char *path, GPtrArray *report, GError **error) {
  g_autofree char *text = swarf_text_load (path, NULL, NULL, NULL);
  if (text != NULL && swarf_eding_import_recognises (text))
    return import_eding (path, report, error);
  g_autofree char *folder = dup_folder ();
  g_autoptr (SwarfProfile) profile = load_for_folder (path, folder, error);
  if (profile == NULL)
    return NULL;
  if (strstr (profile->stored_text, "[machine]") == NULL && strstr (profile->stored_text, "[axis.") == NULL) {
    swarf_fail_in_file (error, path, 0, _ ("This is neither a profile nor a cnc.ini of Eding CNC"));
    return NULL;
  }
  copy_notes (report, profile->warnings);
  if (profile->allowed_programs[0] != '\0')
    add_note (report, SWARF_SEVERITY_WARNING,
              g_strdup_printf (_ ("This profile lets jobs run these programs: %s"), profile->allowed_programs));
  return swarf_profile_shelf_add (profile, error);
}

gboolean swarf_profile_shelf_export (const char *path, const char *to_path, GError **error) {
  g_autoptr (SwarfProfile) profile = load_for_folder (path, NULL, error);
  return profile != NULL && swarf_profile_save (profile, to_path, error);
}
