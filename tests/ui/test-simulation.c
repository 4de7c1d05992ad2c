/* The simulation in the whole window: the timeline, the stock, the findings, and the question before a start. */
#include <glib/gstdio.h>
#include <math.h>

#include "ui/simulation/swarf-simulation-details.h"
#include "ui/simulation/swarf-simulation-panel.h"
#include "ui/swarf-hands.h"
#include "ui/widgets/swarf-widgets.h"

#define shows swarf_widget_test_shows

#define TOOLS "G21 G61.1 G10 L1 P1 R1\nG10 L1 P2 R1\nT1 M6\nG0 Z2\nX5 Y5\nM3 S1000\n"
/* From line 7 on: a slot 2 wide, 1 deep and 10 long at 1 mm/s, and then with tool 2 a hole. */
#define CLEAN TOOLS "G1 Z-1 F60\nX15\nG0 Z2\nT2 M6\nM3 S1000\nG0 X5 Y2\nG1 Z-1\nG0 Z2\nM2\n"
/* Line 8 is a rapid through the stock, and line 10 goes through its bottom. */
#define CRASH TOOLS "G1 Z-1 F60\nG0 X15\nG1 Y2\nZ-9\nM2\n"
#define STOCK "0,0,-3,20,10,0"
#define SLOT_MM3 (10 * 2 + G_PI)
#define PROFILE "[spindle]\nramp-time=0\n"

static SwarfSimulationPanel *get_panel (SwarfDesk *d) {
  return swarf_widget_test_find (d->window, SWARF_TYPE_SIMULATION_PANEL, NULL);
}

static const SwarfSimulationState *get_state (SwarfDesk *d) {
  return swarf_simulation_get_state (swarf_simulation_panel_get_simulation (get_panel (d)));
}

static SwarfGateState get_gate (SwarfDesk *d) {
  return swarf_gate_get_state (swarf_machine_actions_get_gate (d->actions));
}

static SwarfOutturn *get_outturn (SwarfDesk *d) {
  return swarf_inspector_get_outturn (get_state (d)->inspector);
}

static void settle (SwarfDesk *d) {
  wait_for (swarf_inspector_is_settled (get_state (d)->inspector) && get_state (d)->playhead.timeline != NULL);
  swarf_desk_refresh (d);
}

static void open_job (SwarfDesk *d, const char *text) {
  swarf_hands_set_up (d, PROFILE, NULL);
  swarf_desk_open (d, "job.nc", text);
  swarf_desk_perform (d, "stock", STOCK);
  settle (d);
}

static void act (SwarfDesk *d, const char *name) {
  g_autofree char *action = g_strconcat ("simulation.", name, NULL);
  swarf_desk_activate (d, action);
  swarf_desk_refresh (d);
}

static guint get_marked_line (SwarfDesk *d) {
  return swarf_editor_get_current_line (swarf_desk_get_editor (d));
}

static gboolean has_mark (SwarfDesk *d, guint line, const char *category) {
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (swarf_editor_get_view (swarf_desk_get_editor (d)));
  g_autoptr (GSList) marks =
      gtk_source_buffer_get_source_marks_at_line (GTK_SOURCE_BUFFER (buffer), (int)line - 1, category);
  return marks != NULL;
}

/* Within 3%, or a thousandth of the stock. */
static gboolean has_removed (SwarfDesk *d, double volume_mm3) {
  const SwarfSurface *surface = get_state (d)->surface;
  return surface != NULL && fabs (swarf_surface_measure_removed_mm3 (surface) - volume_mm3) <= 0.03 * volume_mm3 + 0.01;
}

/* GTK 4.8 looks for the pointer in a popover that was destroyed while it was up. */
static void close_details (SwarfDesk *d) {
  gtk_popover_popdown (swarf_widget_test_find (d->window, SWARF_TYPE_SIMULATION_DETAILS, NULL));
  swarf_widget_test_run_frame (GTK_WIDGET (d->window));
  swarf_desk_refresh (d);
}

static void assert_nothing_started (SwarfDesk *d) {
  swarf_desk_refresh (d);
  g_assert_null (swarf_station_get_job_source (d->station));
}

/* ---- The timeline ---- */

static void test_play (SwarfDesk *d, gconstpointer data) {
  open_job (d, CLEAN);
  const SwarfSimulationState *state = get_state (d);
  g_assert_true (!state->is_open && state->surface == NULL);
  act (d, "toggle");
  wait_for (has_removed (d, SLOT_MM3 + G_PI));

  gtk_widget_activate_action (GTK_WIDGET (d->window), "simulation.speed", "i", 2);
  act (d, "play");
  g_assert_cmpfloat (state->playhead.time_s, ==, 0);
  swarf_desk_pass_time (d, 3.0);
  g_assert_cmpfloat_with_epsilon (state->playhead.time_s, 6.0, 1e-9);
  g_assert_true (get_marked_line (d) == 8 && has_mark (d, 8, "mark:simulated") && !has_mark (d, 8, "mark:current"));
  act (d, "play");
  swarf_desk_pass_time (d, 1.0);
  g_assert_cmpfloat_with_epsilon (state->playhead.time_s, 6.0, 1e-9);

  /* The fourth move is the slot. */
  double half_s = swarf_timeline_find_time_s (state->playhead.timeline, 3.5);
  gtk_widget_activate_action (GTK_WIDGET (d->window), "simulation.seek", "d", half_s);
  wait_for (has_removed (d, 5 * 2 + G_PI));
  gtk_widget_activate_action (GTK_WIDGET (d->window), "simulation.seek", "d", 0.0);
  wait_for (has_removed (d, 0));

  for (int i = 0; i < 9; i++)
    gtk_widget_activate_action (GTK_WIDGET (d->window), "simulation.faster", NULL);
  g_assert_cmpuint (state->speed, ==, 1000);
  act (d, "play");
  swarf_desk_pass_time (d, 0.5);
  g_assert_true (!state->is_playing && state->playhead.time_s == state->playhead.timeline->time_s);
  act (d, "toggle");
  g_assert_true (state->surface == NULL && get_marked_line (d) == 0);
}

static void test_steps (SwarfDesk *d, gconstpointer data) {
  static const struct {
    const char *action;
    guint line;
  } steps[] = {
    { "start", 0 },         { "next", 3 },       { "next-line", 4 }, { "next-line", 5 },      { "next-line", 7 },
    { "previous-line", 5 }, { "next-tool", 10 }, { "next-tool", 3 }, { "previous-tool", 10 }, { "next", 14 },
    { "previous", 10 },     { "back", 8 },       { "end", 14 },
  };
  open_job (d, CLEAN);
  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++) {
    act (d, steps[i].action);
    g_assert_cmpuint (get_marked_line (d), ==, steps[i].line);
  }
}

static void test_keys_and_buttons (SwarfDesk *d, gconstpointer data) {
  open_job (d, CLEAN);
  gtk_window_unmaximize (GTK_WINDOW (d->window));
  gtk_window_set_default_size (GTK_WINDOW (d->window), 1024, 600);
  swarf_hands_focus (d->window);
  g_assert_false (shows (d->window, "SIMULATION"));
  swarf_desk_press (d, "Simulate");
  wait_for (shows (d->window, "SIMULATION"));
  swarf_hands_do ("key alt+9 alt+period");
  g_assert_cmpuint (get_state (d)->playhead.place.line, ==, 4);
  swarf_hands_do ("key ctrl+p");
  g_assert_true (get_state (d)->is_playing);
  swarf_desk_press (d, "Pause");
  swarf_desk_press (d, "On by one line");
  wait_for (shows (d->window, "Line 5: Rapid with tool 1"));

  int width = 0, height = 0;
  GtkWidget *content = adw_application_window_get_content (ADW_APPLICATION_WINDOW (d->window));
  gtk_widget_measure (content, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  gtk_widget_measure (content, GTK_ORIENTATION_VERTICAL, 1024, &height, NULL, NULL, NULL);
  g_assert_cmpint (width, <=, 1024);
  g_assert_cmpint (height, <=, 600);

  /* Tool 1 feeds 3 mm down and 10 mm along, and tool 2 feeds 3 mm down. */
  gtk_widget_activate_action (GTK_WIDGET (get_panel (d)), "simulation-panel.details", "s", "tools");
  wait_for (shows (d->window, "13 mm") && shows (d->window, "3 mm") && shows (d->window, "16 mm"));
  close_details (d);
  assert_nothing_started (d);
}

/* ---- The real machine ---- */

static void test_leaves_a_card_alone (SwarfDesk *d, gconstpointer data) {
  g_autofree char *cli = g_test_build_filename (G_TEST_BUILT, "../src/cli/swarf-cli", NULL);
  open_job (d, "G10 L2 P2 X7\n#5000=3\n" CLEAN);
  g_autoptr (GSubprocess) card = g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, cli, "emulate", "grbl",
                                                   "--profile", swarf_station_get_profile_path (d->station), NULL);
  g_autoptr (GDataInputStream) output = g_data_input_stream_new (g_subprocess_get_stdout_pipe (card));
  g_autoptr (SwarfProfile) profile = swarf_station_dup_profile (d->station);
  g_free (profile->device);
  profile->device = g_data_input_stream_read_line (output, NULL, NULL, NULL);
  g_assert_true (swarf_station_apply_profile (d->station, profile, NULL));
  wait_for (swarf_desk_get_status (d)->is_linked && strstr (swarf_desk_get_status (d)->device.name, "Grbl") != NULL);
  settle (d);

  g_autoptr (SwarfStatus) before = swarf_status_ref (swarf_station_get_status (d->station));
  act (d, "play");
  swarf_desk_pass_time (d, 3.0);
  wait_for (!get_state (d)->is_playing && has_removed (d, SLOT_MM3 + G_PI));
  const SwarfStatus *after = swarf_desk_get_status (d);
  g_assert_cmpuint (swarf_station_count_requests (d->station), ==, before->n_requests);
  g_assert_true (after->work == before->work && after->is_linked && after->elapsed_s == 0.0);
  g_assert_true (swarf_point_equal (&after->machine_position, &before->machine_position));
  g_subprocess_send_signal (card, SIGTERM);
  g_subprocess_wait (card, NULL, NULL);
  /* The next test must not look for this card. */
  g_remove (swarf_station_get_profile_path (d->station));
}

/* The job waits at line 10 for tool 2, with the slot cut and the hole not. */
static void test_gives_way_to_the_job (SwarfDesk *d, gconstpointer data) {
  open_job (d, TOOLS "G1 Z-1 F2400\nX15\nG0 Z2\nT2 M6\nM3 S1000\nG0 X5 Y2\nG1 Z-1\nG0 Z2\nM2\n");
  act (d, "toggle");
  swarf_desk_activate (d, "machine.run");
  g_assert_cmpint (get_gate (d), ==, SWARF_GATE_SIMULATING);
  assert_nothing_started (d);
  swarf_desk_activate (d, "machine.run-confirm");
  wait_for (swarf_desk_get_status (d)->state == SWARF_STATE_HOLDING && has_removed (d, 0));
  g_assert_false (get_state (d)->is_open);
  act (d, "toggle");
  g_assert_false (get_state (d)->is_open);
  swarf_desk_perform (d, "resume", NULL);
  wait_for (swarf_desk_get_status (d)->wanted_tool == 2 && has_removed (d, SLOT_MM3));
  g_assert_true (has_mark (d, 10, "mark:current"));
}

static void move (SwarfDesk *d, const char *line) {
  swarf_desk_perform (d, "mdi", line);
  swarf_hands_settle (d);
  settle (d);
}

static void test_jogs (SwarfDesk *d, gconstpointer data) {
  open_job (d, "G21 G10 L1 P1 R1\nM61 Q1\nG0 X5 Y5\nM3 S1000\nG1 Z-1 F60\nM2\n");
  SwarfOutturn *outturn = swarf_outturn_ref (get_outturn (d));
  act (d, "toggle");
  move (d, "G0 X-5 Z1");
  g_assert_false (get_state (d)->is_open);
  swarf_outturn_unref (outturn);

  /* The plunge now starts higher, but from here on only the first rapid changes. */
  outturn = swarf_outturn_ref (get_outturn (d));
  move (d, "G0 X-6");
  g_assert_true (get_outturn (d) == outturn);
  swarf_outturn_unref (outturn);

  swarf_desk_perform (d, "mdi", "G0 Z-1");
  swarf_hands_settle (d);
  swarf_desk_perform (d, "run", NULL);
  wait_for (get_gate (d) == SWARF_GATE_FINDINGS);
  assert_nothing_started (d);
}

/* ---- The stock ---- */

static void test_stock_form (SwarfDesk *d, gconstpointer data) {
  swarf_hands_set_up (d, PROFILE, NULL);
  swarf_desk_perform (d, "touch-off", "X-30");
  swarf_desk_open (d, "job.nc", CLEAN);
  swarf_desk_show (d);
  settle (d);
  gtk_widget_activate_action (GTK_WIDGET (get_panel (d)), "simulation-panel.details", "s", "stock");
  wait_for (shows (d->window, "This size is a guess from the cuts. Give the true one to find more crashes."));
  swarf_desk_enter (d, "<b>");
  g_assert_true (shows (d->window, "X from: “<b>” is no number"));
  swarf_desk_enter (d, "99");
  g_assert_true (shows (d->window, "The stock has no size in X: its end must be past its start"));
  swarf_desk_enter (d, "-2,5");
  settle (d);
  g_assert_true (shows (d->window, "You gave this size. It goes with the work zero of the first cut."));
  g_assert_cmpfloat_with_epsilon (get_outturn (d)->finished->blank.min_mm[0], 27.5, 1e-6);
  close_details (d);

  swarf_desk_restart (d);
  swarf_desk_open (d, "job.nc", CLEAN);
  g_assert_cmpint (get_outturn (d)->finished->blank.source, ==, SWARF_BLANK_FROM_OPERATOR);
  swarf_desk_open (d, "other.nc", CLEAN);
  g_assert_cmpint (get_outturn (d)->finished->blank.source, ==, SWARF_BLANK_FROM_EXTENTS);
}

static void test_bar (SwarfDesk *d, gconstpointer data) {
  g_autoptr (GError) error = NULL;
  swarf_hands_set_up (d, PROFILE "[gcode]\nlathe=true\n", NULL);
  swarf_desk_open (d, "job.nc", "G21 G18 G0 Z2\nX4\nM3 S500\nG1 Z-10 F60\nX7\nM2\n");
  g_assert_false (swarf_machine_actions_perform (d->actions, "stock", STOCK, &error));
  swarf_assert_contains (error->message, "DIAMETER,Z0,Z1");
  swarf_desk_perform (d, "stock", "10,-20,0");
  settle (d);
  const SwarfBlank *blank = &get_outturn (d)->finished->blank;
  g_assert_true (blank->shape == SWARF_BLANK_BAR && blank->max_mm[0] - blank->min_mm[0] == 10 &&
                 blank->min_mm[2] == -20);
}

static void test_export (SwarfDesk *d, gconstpointer data) {
  g_autofree char *path = swarf_desk_dup_path (d, "part.stl"), *bad_path = swarf_desk_dup_path (d, "no/part.stl");
  open_job (d, CLEAN);
  gtk_widget_activate_action (GTK_WIDGET (d->window), "simulation.save-stock", "^ay", bad_path);
  wait_for (strstr (d->messages->str, "was not saved") != NULL);
  gtk_widget_activate_action (GTK_WIDGET (d->window), "simulation.save-stock", "^ay", path);
  wait_for (strstr (d->messages->str, "is saved as") != NULL);
  g_autofree char *bytes = NULL;
  gsize n_bytes = 0;
  guint32 n_triangles = 0;
  g_assert_true (g_file_get_contents (path, &bytes, &n_bytes, NULL));
  memcpy (&n_triangles, bytes + 80, sizeof n_triangles);
  g_assert_true (n_triangles > 12 && n_bytes == 84 + 50 * (gsize)n_triangles);
}

/* ---- Findings ---- */

static void test_findings (SwarfDesk *d, gconstpointer data) {
  open_job (d, CRASH);
  swarf_desk_show (d);
  g_assert_cmpstr (swarf_desk_get_verdict (d), ==, "The simulation has 2 findings");
  g_assert_true (has_mark (d, 8, "mark:warning") && has_mark (d, 10, "mark:warning"));
  act (d, "play");
  swarf_desk_pass_time (d, 5.0);
  g_assert_true (!get_state (d)->is_playing && get_marked_line (d) == 8);

  gtk_widget_activate_action (GTK_WIDGET (get_panel (d)), "simulation-panel.details", "s", "findings");
  GtkListBox *list = swarf_desk_get_part (d, SWARF_TYPE_SIMULATION_DETAILS, "findings");
  wait_for (shows (list, "Line 10: The tool goes 6 mm below the stock"));
  gtk_widget_activate (GTK_WIDGET (gtk_list_box_get_row_at_index (list, 1)));
  wait_for (get_marked_line (d) == 10);

  /* The finding that is selected has gone before the next snapshot. */
  swarf_desk_perform (d, "stock", "0,0,-30,20,10,-2");
  gtk_widget_activate_action (GTK_WIDGET (d->window), "simulation.faster", NULL);
  g_assert_cmpint (get_state (d)->milestone, ==, -1);
  settle (d);
  g_assert_false (has_mark (d, 8, "mark:warning") || has_mark (d, 10, "mark:warning"));
}

static void test_travel (SwarfDesk *d, gconstpointer data) {
  open_job (d, TOOLS "G1 Z-1 F60\nX15\nG0 Z9001\nM2\n");
  const GPtrArray *messages = swarf_inspector_get_messages (get_state (d)->inspector);
  g_assert_cmpuint (messages->len, ==, 1);
  swarf_assert_contains (((SwarfDiagnostic *)messages->pdata[0])->message, "past the end of its travel");
  g_assert_cmpfloat (g_array_index (swarf_inspector_get_findings (get_state (d)->inspector), SwarfFinding, 0).tip_mm[0],
                     ==, 15);
  act (d, "next-finding");
  g_assert_cmpuint (get_marked_line (d), ==, 9);
  wait_for (has_removed (d, SLOT_MM3));
}

/* ---- The gate ---- */

static void test_asks (SwarfDesk *d, gconstpointer action) {
  open_job (d, CRASH);
  if (strstr (action, "run-from") != NULL) {
    swarf_desk_perform (d, "run-from", "3");
    wait_for (swarf_machine_actions_is_allowed (d->actions, "run-from-start"));
  }
  /* A second press is no answer. */
  for (int i = 0; i < 2; i++) {
    swarf_desk_activate (d, action);
    g_assert_cmpint (get_gate (d), ==, SWARF_GATE_FINDINGS);
  }
  assert_nothing_started (d);
  g_assert_false (swarf_has_modal_dialog ());
  swarf_desk_activate (d, "machine.run-confirm");
  wait_for (swarf_desk_get_status (d)->state == SWARF_STATE_HOLDING);
}

static void test_question_by_key (SwarfDesk *d, gconstpointer data) {
  open_job (d, CRASH);
  swarf_hands_focus (d->window);
  swarf_hands_do ("key F5");
  wait_for (shows (d->window, "Run a job that may crash?"));
  swarf_hands_do ("key Escape shift+F5");
  assert_nothing_started (d);
  swarf_hands_do ("key F5");
  wait_for (shows (d->window, "Run a job that may crash?"));
  swarf_hands_do ("key shift+F5");
  wait_for (swarf_station_has_job (d->station));
}

/* Giving the stock again leaves the findings unknown until the main loop next runs. */
static void press_run_early (SwarfDesk *d, const char *argument) {
  swarf_desk_perform (d, "stock", STOCK);
  swarf_desk_perform (d, "run", argument);
  g_assert_cmpint (get_gate (d), ==, SWARF_GATE_WAITING);
}

static void test_waits (SwarfDesk *d, gconstpointer data) {
  static const char *const interruptions[][2] = { { "stop" }, { "hold" }, { "run-cancel" }, { "touch-off", "Y0" } };
  open_job (d, CLEAN);
  for (gsize i = 0; i < G_N_ELEMENTS (interruptions); i++) {
    press_run_early (d, NULL);
    swarf_desk_perform (d, interruptions[i][0], interruptions[i][1]);
    settle (d);
    assert_nothing_started (d);
  }
  press_run_early (d, NULL);
  wait_for (swarf_station_has_job (d->station));
}

static gint64 slow_clock_us;

static gint64 read_slow_clock (void) {
  return slow_clock_us;
}

static void test_never_starts_late (SwarfDesk *d, gconstpointer data) {
  open_job (d, CLEAN);
  swarf_document_set_clock (d->document, read_slow_clock);
  press_run_early (d, NULL);
  slow_clock_us += 4 * (gint64)G_USEC_PER_SEC;
  wait_for (get_gate (d) == SWARF_GATE_CLEAR);
  assert_nothing_started (d);

  swarf_desk_perform (d, "stock", STOCK);
  swarf_inspector_set_cancelled (get_state (d)->inspector, TRUE);
  swarf_desk_perform (d, "run", NULL);
  g_assert_cmpint (get_gate (d), ==, SWARF_GATE_UNFINISHED);
  assert_nothing_started (d);
  act (d, "cut-stock");

  press_run_early (d, SWARF_START_IF_CLEAR);
  slow_clock_us += 60 * (gint64)G_USEC_PER_SEC;
  wait_for (swarf_station_has_job (d->station));
}

static void test_script_is_refused (SwarfDesk *d, gconstpointer data) {
  open_job (d, CRASH);
  press_run_early (d, SWARF_START_IF_CLEAR);
  wait_for (strstr (d->messages->str, "The simulation has 2 findings; “run anyway”") != NULL);
  g_assert_cmpint (get_gate (d), ==, SWARF_GATE_IDLE);
  assert_nothing_started (d);
}

/* Half a million moves in the air make the job huge. */
static void test_draft (SwarfDesk *d, gconstpointer data) {
  swarf_hands_set_up (d, PROFILE, NULL);
  swarf_desk_open (d, "job.nc", TOOLS "G1 Z-1 F60\nX15\nG0 Z2\no1 repeat [250000]\nX14\nX15\no1 endrepeat\nM2\n");
  wait_for (swarf_inspector_is_settled (get_state (d)->inspector));
  g_assert_true (get_outturn (d)->is_draft);
  act (d, "show-stock");
  wait_for (!get_outturn (d)->is_draft);
  g_assert_cmpfloat_with_epsilon (swarf_surface_measure_removed_mm3 (get_outturn (d)->finished), SLOT_MM3,
                                  0.02 * SLOT_MM3);
  act (d, "show-stock");
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  swarf_widget_test_load_style ();
  swarf_desk_add_test ("/simulation/play", test_play, NULL);
  swarf_desk_add_test ("/simulation/steps", test_steps, NULL);
  swarf_desk_add_test ("/simulation/keys-and-buttons", test_keys_and_buttons, NULL);
  swarf_desk_add_test ("/simulation/gives-way-to-the-job", test_gives_way_to_the_job, NULL);
  swarf_desk_add_test ("/simulation/jogs", test_jogs, NULL);
  swarf_desk_add_test ("/simulation/export", test_export, NULL);
  swarf_desk_add_test ("/simulation/findings", test_findings, NULL);
  swarf_desk_add_test ("/simulation/travel", test_travel, NULL);
  swarf_desk_add_test ("/simulation/gate/button", test_asks, "machine.run");
  swarf_desk_add_test ("/simulation/gate/pendant", test_asks, "pendant.start");
  swarf_desk_add_test ("/simulation/gate/from-a-line", test_asks, "machine.run-from-start");
  swarf_desk_add_test ("/simulation/gate/key", test_question_by_key, NULL);
  swarf_desk_add_test ("/simulation/gate/waits", test_waits, NULL);
  swarf_desk_add_test ("/simulation/gate/never-starts-late", test_never_starts_late, NULL);
  swarf_desk_add_test ("/simulation/gate/script", test_script_is_refused, NULL);
  swarf_desk_add_test ("/simulation/stock/form", test_stock_form, NULL);
  swarf_desk_add_test ("/simulation/stock/bar", test_bar, NULL);
  swarf_desk_add_test ("/simulation/stock/leaves-a-card-alone", test_leaves_a_card_alone, NULL);
  swarf_desk_add_test ("/simulation/stock/draft", test_draft, NULL);
  return g_test_run ();
}
