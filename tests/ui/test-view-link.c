/* The toolpath view in the whole window. It runs with no GL. */
#include <math.h>

#include "core/base/swarf-number.h"
#include "ui/swarf-hands.h"
#include "ui/toolpath/swarf-toolpath-view.h"

static SwarfToolpathView *get_view (SwarfDesk *desk) {
  return swarf_widget_test_find (desk->window, SWARF_TYPE_TOOLPATH_VIEW, NULL);
}

static const SwarfScene *get_scene (SwarfDesk *desk) {
  return swarf_toolpath_view_get_scene (get_view (desk));
}

static guint get_selected_vertex (SwarfDesk *desk) {
  const GArray *selection = get_scene (desk)->selection;
  return selection != NULL && selection->len > 0 ? g_array_index (selection, SwarfStroke, 0).to : 0;
}

static void test_lines (SwarfDesk *desk, gconstpointer data) {
  swarf_desk_open (desk, "job.nc", "G21\nG0 X1\n(no move)\nG1 X2 F600\nY1\nM2\n");
  g_signal_emit_by_name (get_view (desk), "move-picked", 2);
  g_assert_cmpuint (swarf_document_get_cursor (desk->document).line, ==, 4);
  swarf_editor_show_line (swarf_desk_get_editor (desk), 5);
  wait_for (get_selected_vertex (desk) == 3);
  swarf_editor_show_line (swarf_desk_get_editor (desk), 3);
  wait_for (get_selected_vertex (desk) == 0);
}

static void test_runs_without_gl (SwarfDesk *desk, gconstpointer data) {
  swarf_desk_show (desk);
  swarf_desk_open (desk, "job.nc", "G21 G1 X1 F3000\nM2\n");
  g_assert_true (swarf_widget_test_shows (desk->window, "No Toolpath View"));
  swarf_desk_perform (desk, "run", NULL);
  wait_for (swarf_desk_get_status (desk)->outcome == SWARF_OUTCOME_FINISHED);
  g_assert_cmpfloat_with_epsilon (swarf_hands_get_position (desk, SWARF_AXIS_X), 1, 1e-6);
}

static void set_zero_and_resume (SwarfDesk *desk, const char *reading, float cut_x_mm) {
  wait_for (swarf_desk_get_status (desk)->is_lent);
  swarf_desk_perform (desk, "touch-off", reading);
  wait_for (fabsf (get_scene (desk)->figure->box.max_mm[SWARF_AXIS_X] - cut_x_mm) < 1e-4F);
  swarf_desk_perform (desk, "resume", NULL);
  swarf_desk_refresh (desk);
}

/* The job's own G92 moves it by 1 mm, and must count once. Each zero then moves it by 2 mm more. */
static void test_zero_in_a_hold (SwarfDesk *desk, gconstpointer data) {
  swarf_desk_open (desk, "job.nc", "G21 G0 X1\nG92 X0\nM0\nG0 Y1\nM0\nG1 X3 F3000\nG92.1\nM2\n");
  g_assert_cmpfloat (get_scene (desk)->figure->box.max_mm[SWARF_AXIS_X], ==, 4);
  swarf_desk_perform (desk, "run", NULL);
  set_zero_and_resume (desk, "X-2", 6);
  wait_for (swarf_desk_get_status (desk)->place.line == 5 && swarf_desk_get_status (desk)->is_lent);
  g_autofree char *reading = g_strdup_printf (
      "X%s", swarf_number_short (swarf_desk_get_status (desk)->work_position.axis[SWARF_AXIS_X] - 2, 3).text);
  set_zero_and_resume (desk, reading, 8);
  wait_for (swarf_desk_get_status (desk)->outcome == SWARF_OUTCOME_FINISHED);
  g_assert_cmpfloat_with_epsilon (swarf_hands_get_position (desk, SWARF_AXIS_X), 8, 1e-6);
}

static void test_keys (SwarfDesk *desk, gconstpointer data) {
  const SwarfCamera *camera = &get_scene (desk)->camera;

  swarf_hands_set_up (desk, "", NULL);
  swarf_hands_focus (desk->window);
  guint64 n_requests = swarf_station_count_requests (desk->station);
  swarf_hands_do ("key ctrl+8 key alt+e");
  wait_for (camera->azimuth_deg == -15);
  SwarfCamera before = *camera;
  swarf_hands_do ("key ctrl+alt+u key ctrl+equal");
  wait_for (camera->mm_per_px < before.mm_per_px);
  g_assert_cmpfloat (camera->target_mm[2], <, before.target_mm[2]);
  swarf_hands_assert_no_request (desk, n_requests);

  before = *camera;
  swarf_hands_do ("key Right");
  wait_for (swarf_station_count_requests (desk->station) > n_requests);
  g_assert_true (swarf_camera_equal (camera, &before));
  swarf_hands_settle (desk);
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  swarf_desk_add_test ("/view-link/lines", test_lines, NULL);
  swarf_desk_add_test ("/view-link/runs-without-gl", test_runs_without_gl, NULL);
  swarf_desk_add_test ("/view-link/zero-in-a-hold", test_zero_in_a_hold, NULL);
  swarf_desk_add_test ("/view-link/keys", test_keys, NULL);
  return g_test_run ();
}
