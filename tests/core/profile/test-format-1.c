/* The files in format-1/ are as Swarf stored them. Never change them: every later version must open them whole. */
#include "core/machine/swarf-bookmark.h"
#include "core/profile/swarf-settings.h"
#include "support/swarf-test-support.h"

static char *dup_path (const char *name) {
  return g_test_build_filename (G_TEST_DIST, "core", "profile", "format-1", name, NULL);
}

static void assert_group (const SwarfProfile *profile, GKeyFile *keys, const char *group) {
  gboolean is_axis = g_str_has_prefix (group, "axis.");
  g_auto (GStrv) names = g_key_file_get_keys (keys, group, NULL, NULL);
  for (char **name = names; *name != NULL; name++) {
    if (g_str_equal (*name, "format"))
      continue;
    const SwarfSetting *setting = swarf_settings_find (is_axis ? SWARF_SETTING_GROUP_AXIS : group, *name);
    g_autofree char *stored = g_key_file_get_value (keys, group, *name, NULL);
    g_autofree char *value =
        swarf_setting_dup_value (setting, profile, is_axis ? swarf_axis_from_letter (group[strlen ("axis.")]) : 0);
    g_assert_cmpstr (value, ==, stored);
  }
}

static void test_profile (void) {
  g_autofree char *path = dup_path ("machine.ini");
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfProfile) profile = swarf_profile_load (path, &error);
  g_autoptr (GKeyFile) keys = g_key_file_new ();
  g_assert_no_error (error);
  g_assert_cmpuint (profile->warnings->len, ==, 0);
  g_assert_true (g_key_file_load_from_file (keys, path, G_KEY_FILE_NONE, NULL));
  g_auto (GStrv) groups = g_key_file_get_groups (keys, NULL);
  for (char **group = groups; *group != NULL; group++)
    assert_group (profile, keys, *group);
  g_assert_true (profile->axes[SWARF_AXIS_Y].steps_per_unit == 106.25 && profile->axes[SWARF_AXIS_Y].tandem_reversed);
}

static void assert_work (const SwarfWorkState *work) {
  const SwarfTool *tool = swarf_tool_table_find (&work->tools, 3);
  g_assert_true (work->active_system == 1 && work->systems[1].rotation_deg == 15.0);
  g_assert_true (swarf_point_equal (&work->systems[1].origin, &(SwarfPoint){ { 10, 20, -5 } }));
  g_assert_true (work->tool_in_spindle == 3 && work->tool_offset.axis[SWARF_AXIS_Z] == 12.5);
  g_assert_true (tool->diameter_mm == 6.0 && tool->offset.axis[SWARF_AXIS_Z] == 12.5);
  g_assert_cmpfloat (work->kept_parameters[1], ==, 2.5);
}

static void test_work_state (void) {
  g_autofree char *path = dup_path ("card.ini");
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfWorkState) work = swarf_work_state_load (path, &error);
  g_assert_no_error (error);
  assert_work (work);
}

static void test_journal (void) {
  g_autofree char *path = dup_path ("journal.ini");
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfBookmark) bookmark = swarf_bookmark_load (path, &error);
  g_assert_no_error (error);
  g_assert_cmpstr (bookmark->program, ==, "/jobs/part.nc");
  g_assert_true (bookmark->was_interrupted && bookmark->restart.line == 9 && bookmark->restart.visit == 9);
  g_assert_true (bookmark->restart.outset.is_known && bookmark->restart.outset.left.active_system == 1);
  assert_work (bookmark->work);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/format-1/profile", test_profile);
  g_test_add_func ("/format-1/work-state", test_work_state);
  g_test_add_func ("/format-1/journal", test_journal);
  return g_test_run ();
}
