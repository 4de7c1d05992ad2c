#include <glib/gstdio.h>

#include "core/commission/swarf-password.h"
#include "core/commission/swarf-presets.h"
#include "core/commission/swarf-profile-shelf.h"
#include "core/profile/swarf-work-state.h"
#include "support/swarf-test-support.h"

static SwarfProfile *load (const char *path) {
  g_autoptr (GError) error = NULL;
  SwarfProfile *profile = swarf_profile_load (path, &error);
  g_assert_no_error (error);
  return profile;
}

static char *add (const char *name) {
  g_autofree char *text = g_strconcat ("[machine]\nname=", name, NULL);
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (text);
  return swarf_profile_shelf_add (profile, NULL);
}

static void test_file_names (void) {
  static const char *const cases[][2] = {
    { "Große Fräse", "/swarf/grosse-frase.ini" },
    { "große  fräse!", "/swarf/grosse-frase-2.ini" },
    { "../../up", "/swarf/up.ini" },
    { "Keys", "/swarf/keys-2.ini" },
    { "…", "/swarf/profile.ini" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = add (cases[i][0]);
    g_auto (GStrv) paths = swarf_profile_shelf_dup_paths ();
    g_autoptr (SwarfProfile) profile = load (path);
    swarf_assert_contains (path, cases[i][1]);
    g_assert_true (g_strv_contains ((const char *const *)paths, path));
    g_assert_cmpstr (profile->name, ==, cases[i][0]);
  }
}

static void test_offsets_do_not_pass_on (void) {
  g_autofree char *first = add ("Gone");
  g_autofree char *work_path = swarf_work_state_dup_path (first, FALSE);
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  g_assert_true (swarf_work_state_save (work, work_path, NULL) && g_remove (first) == 0);
  g_autofree char *second = add ("Gone");
  g_assert_cmpstr (second, !=, first);
}

static void test_import_copy_export (void) {
  g_autofree char *table = swarf_test_write_file ("away/x.txt", "0 0\n100 100.1\n", -1);
  g_autofree char *theirs = swarf_test_write_file (
      "away/p.ini",
      "# mine\r\n[machine]\r\nname=Away\r\n[axis.x]\r\npitch-table=x.txt\r\nmax=77\r\n[programs]\r\nexec=/bin/true",
      -1);
  g_autofree char *exported = swarf_test_write_file ("elsewhere/out.ini", "", 0);
  g_autoptr (GPtrArray) report = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);
  g_autofree char *imported = swarf_profile_shelf_import (theirs, report, NULL);
  g_autofree char *copied = swarf_profile_shelf_copy (imported, NULL);
  g_assert_true (swarf_profile_shelf_export (copied, exported, NULL));
  g_autoptr (SwarfProfile) profile = load (exported);
  g_assert_cmpstr (profile->name, ==, "Away (copy)");
  g_assert_cmpstr (profile->axes[SWARF_AXIS_X].pitch_file, ==, table);
  g_assert_cmpfloat (profile->axes[SWARF_AXIS_X].max, ==, 77.0);
  swarf_assert_contains (profile->stored_text, "# mine");
  swarf_assert_contains (((SwarfDiagnostic *)report->pdata[0])->message, "/bin/true");
}

static void test_import_other_file (void) {
  g_autofree char *path = swarf_test_write_file ("desktop.ini", "[Shell]\nIcon=3\n", -1);
  g_autoptr (GPtrArray) report = g_ptr_array_new ();
  g_autoptr (GError) error = NULL;
  g_assert_null (swarf_profile_shelf_import (path, report, &error));
  swarf_assert_contains (error->message, "neither a profile nor");
}

static void test_previous_file (void) {
  g_autofree char *path = add ("Twice");
  g_autofree char *previous_path = swarf_profile_dup_previous_path (path);
  g_autoptr (SwarfProfile) profile = load (path);
  g_autoptr (GError) error = NULL;
  profile->spindle_max_rpm = 1234.0;
  g_assert_true (swarf_profile_save (profile, path, NULL));
  g_autoptr (SwarfProfile) previous = load (previous_path);
  g_assert_cmpfloat (previous->spindle_max_rpm, ==, 24000.0);

  /* A save that cannot keep the previous file is no save. */
  g_assert_true (g_remove (previous_path) == 0 && g_mkdir (previous_path, 0700) == 0);
  profile->spindle_max_rpm = 99.0;
  g_assert_false (swarf_profile_save (profile, path, &error));
  swarf_assert_contains (error->message, previous_path);
  g_autoptr (SwarfProfile) kept = load (path);
  g_assert_cmpfloat (kept->spindle_max_rpm, ==, 1234.0);
}

static void test_presets (void) {
  static const guint axes[SWARF_N_PRESETS] = { 0x7, 0x7, 0x5, 0x7, 0x3, 0xF };
  for (int i = 0; i < SWARF_N_PRESETS; i++) {
    g_autoptr (SwarfProfile) profile = swarf_preset_dup_profile (&swarf_presets[i]);
    g_assert_cmpuint (profile->warnings->len, ==, 0);
    g_assert_cmphex (swarf_profile_get_axes (profile), ==, axes[i]);
    g_assert_cmpstr (profile->device, ==, "sim");
  }
}

static void test_password (void) {
  g_autofree char *path = swarf_password_dup_path ();
  g_autofree char *first = NULL, *second = NULL;
  g_assert_false (swarf_password_is_set () || swarf_password_matches (""));
  g_assert_true (swarf_password_set ("späne", NULL) && g_file_get_contents (path, &first, NULL, NULL));
  g_assert_true (swarf_password_set ("späne", NULL) && g_file_get_contents (path, &second, NULL, NULL));
  g_assert_null (strstr (first, "späne"));
  g_assert_cmpstr (first, !=, second);
  g_assert_true (swarf_password_is_set () && swarf_password_matches ("späne"));
  g_assert_false (swarf_password_matches ("spane") || swarf_password_matches (""));
  g_assert_true (g_file_set_contents (path, "", 0, NULL));
  g_assert_false (swarf_password_matches (""));
  g_assert_true (swarf_password_set ("", NULL));
  g_assert_false (swarf_password_is_set ());
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/shelf/file-names", test_file_names);
  g_test_add_func ("/shelf/offsets-do-not-pass-on", test_offsets_do_not_pass_on);
  g_test_add_func ("/shelf/import-copy-export", test_import_copy_export);
  g_test_add_func ("/shelf/import-other-file", test_import_other_file);
  g_test_add_func ("/shelf/previous-file", test_previous_file);
  g_test_add_func ("/shelf/presets", test_presets);
  g_test_add_func ("/shelf/password", test_password);
  return g_test_run ();
}
