/* The profile and the work state on disk, as the window's station treats them. */
#include <glib/gstdio.h>

#include "support/swarf-test-support.h"
#include "ui/control/swarf-station.h"

#define wait_for(condition)                                                                                            \
  while (!(condition))                                                                                                 \
  g_main_context_iteration (NULL, TRUE)

static void settle (SwarfStation *station) {
  wait_for (swarf_station_get_status (station)->n_requests == swarf_station_count_requests (station) &&
            (swarf_station_get_status (station)->state == SWARF_STATE_IDLE || swarf_station_get_problem (station)));
}

static SwarfStation *new_connected (const char *profile_path, const char *device_spec) {
  SwarfStation *station = swarf_station_new (profile_path, device_spec);
  swarf_station_connect (station);
  settle (station);
  return station;
}

static void touch_off_x (SwarfStation *station, double value) {
  swarf_station_send (station, &(SwarfRequest){ SWARF_REQUEST_TOUCH_OFF, .touch_off = { SWARF_AXIS_X, value } });
  settle (station);
}

static double get_work_x (SwarfStation *station) {
  return swarf_station_get_status (station)->work_position.axis[SWARF_AXIS_X];
}

static void assert_file (const char *path, const char *expected) {
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, expected);
}

static void test_offsets_outlive_the_window (void) {
  SwarfStation *station = new_connected (NULL, NULL);
  touch_off_x (station, 12.5);
  g_object_unref (station);
  station = new_connected (NULL, NULL);
  g_assert_cmpfloat (get_work_x (station), ==, 12.5);
  g_object_unref (station);
}

static void test_bad_state_is_left_alone (gconstpointer text) {
  g_autofree char *profile_path = swarf_test_write_file ("unlucky.ini", "[machine]\nname=Mill\n", -1);
  g_autofree char *path = swarf_work_state_dup_path (profile_path, TRUE);
  g_autofree char *folder = g_path_get_dirname (path);
  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  g_assert_true (g_file_set_contents (path, text, -1, NULL));

  SwarfStation *station = new_connected (profile_path, NULL);
  swarf_assert_contains (swarf_station_get_work_problem (station), path);
  swarf_station_accept_work_problem (station);
  touch_off_x (station, 3.0);
  g_assert_cmpfloat (get_work_x (station), ==, 3.0);
  g_object_unref (station);
  assert_file (path, text);
}

static void test_bad_profile_connects_nothing (void) {
  g_autofree char *path = swarf_test_write_file ("bad.ini", "[axis.x]\n\nmax-velocity=fast\n", -1);
  g_autoptr (SwarfStation) station = new_connected (path, NULL);
  swarf_assert_contains (swarf_station_get_problem (station), "bad.ini:3: error: ");
  g_assert_false (swarf_station_get_status (station)->has_device);

  g_assert_true (g_file_set_contents (path, "[axis.x]\nmax-velocity=7\n", -1, NULL));
  swarf_station_connect (station);
  settle (station);
  g_assert_null (swarf_station_get_problem (station));
  g_assert_cmpfloat (swarf_station_get_status (station)->profile->axes[SWARF_AXIS_X].max_velocity, ==, 7.0);
}

static void test_missing_profile_is_no_default (void) {
  g_autofree char *path = g_build_filename (g_get_user_config_dir (), "misspelt.ini", NULL);
  g_autoptr (SwarfStation) station = new_connected (path, NULL);
  swarf_assert_contains (swarf_station_get_problem (station), "misspelt.ini");
  g_assert_false (swarf_station_get_status (station)->has_device);
}

static void test_apply_saves_and_reconnects (void) {
  g_autofree char *path = swarf_test_write_file ("mill.ini", "[machine]\ndevice=conqueror:/nowhere\n", -1);
  g_autoptr (SwarfStation) station = new_connected (path, "sim");
  touch_off_x (station, 4.0);
  for (int speed = 11; speed <= 12; speed++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (SwarfProfile) edited = swarf_station_dup_profile (station);
    edited->axes[SWARF_AXIS_Y].max_velocity = speed;
    swarf_station_apply_profile (station, edited, &error);
    g_assert_no_error (error);
    settle (station);
    g_assert_cmpfloat (swarf_station_get_status (station)->profile->axes[SWARF_AXIS_Y].max_velocity, ==, speed);
  }
  g_assert_true (swarf_station_get_status (station)->device.is_simulator);
  g_assert_cmpfloat (get_work_x (station), ==, 4.0);
  g_autoptr (SwarfProfile) saved = swarf_profile_load (path, NULL);
  g_assert_cmpfloat (saved->axes[SWARF_AXIS_Y].max_velocity, ==, 12.0);
  g_assert_cmpstr (saved->device, ==, "conqueror:/nowhere");
}

static void test_apply_spares_a_changed_file (gconstpointer text) {
  g_autofree char *path = swarf_test_write_file ("mill.ini", "[machine]\nname=Mill\n", -1);
  g_autoptr (SwarfStation) station = new_connected (path, NULL);
  g_autoptr (SwarfProfile) edited = swarf_station_dup_profile (station);
  g_autoptr (GError) error = NULL;
  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  g_assert_false (swarf_station_apply_profile (station, edited, &error));
  swarf_assert_contains (error->message, "mill.ini");
  assert_file (path, text);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/station/state/outlives-the-window", test_offsets_outlive_the_window);
  g_test_add_data_func ("/station/state/damaged", "[state]\nsystem=banana\n", test_bad_state_is_left_alone);
  g_test_add_data_func ("/station/state/newer", "[state]\nformat=99\nsystem=1\n", test_bad_state_is_left_alone);
  g_test_add_func ("/station/profile/bad", test_bad_profile_connects_nothing);
  g_test_add_func ("/station/profile/missing", test_missing_profile_is_no_default);
  g_test_add_func ("/station/apply/saves-and-reconnects", test_apply_saves_and_reconnects);
  g_test_add_data_func ("/station/apply/damaged", "rubbish\n", test_apply_spares_a_changed_file);
  g_test_add_data_func ("/station/apply/newer", "[machine]\nformat=99\n", test_apply_spares_a_changed_file);
  g_test_add_data_func ("/station/apply/edited", "[machine]\nname=Lathe\n", test_apply_spares_a_changed_file);
  return g_test_run ();
}
