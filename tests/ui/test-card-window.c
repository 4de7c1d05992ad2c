/* The card console, on a simulator that has been given tasks and talks. */
#include "devices/sim/swarf-sim.h"
#include "support/swarf-test-support.h"
#include "ui/card/swarf-card-window.h"
#include "ui/card/swarf-traffic-view.h"
#include "ui/control/swarf-card-profile.h"
#include "ui/swarf-widget-test.h"

#define wait_for swarf_widget_test_wait_for
#define PROFILE "[axis.x]\nsteps-per-unit=400\n[axis.y]\nsteps-per-unit=400\n"

typedef struct {
  char *path;
  SwarfStation *station;
  SwarfDocument *document;
  SwarfMachineActions *actions;
  GtkWindow *window;
} Fixture;

/* It answers with its argument, and fails if that is "bad". */
static void start_task (SwarfDevice *device, const char *id, const char *argument) {
  swarf_device_log (device, SWARF_TRAFFIC_TO_CARD, argument, strlen (argument));
  swarf_device_log (device, SWARF_TRAFFIC_FROM_CARD | SWARF_TRAFFIC_ROUTINE, "idle", 4);
  swarf_device_set_answer (device, !g_str_equal (argument, "bad"),
                           g_str_equal (id, SWARF_TASK_PROFILE)
                               ? "[axis.x]\nsteps-per-unit=80\n[axis.y]\nsteps-per-unit=400.0\n"
                               : argument);
}

static SwarfDevice *create_card (void) {
  static const SwarfCardTask tasks[] = {
    { SWARF_TASK_SEND, "Send", "?", "" },
    { "echo", "Echo", "word", "" },
    { SWARF_TASK_PROFILE, "Read", NULL, "" },
    { NULL },
  };
  static SwarfDeviceClass class;
  SwarfDevice *device = swarf_sim_new ();
  swarf_sim_get_world (device)->inputs.digital = 4;
  class = *device->class;
  class.start_task = start_task;
  device->class = &class;
  device->info.tasks = tasks;
  device->info.abilities = SWARF_CAN_READ_INPUTS;
  device->info.missing_pins = (SwarfPins){ .digital_in = ~G_GUINT64_CONSTANT (6), .analog_in = G_MAXUINT64 };
  swarf_device_set_identity (device, "<b>R&D 1.0");
  return device;
}

static void settle (Fixture *f) {
  wait_for (swarf_station_get_status (f->station)->n_requests == swarf_station_count_requests (f->station) &&
            swarf_station_can_start_task (f->station, NULL));
}

static void set_up (Fixture *f, gconstpointer data) {
  f->path = g_build_filename (g_get_user_runtime_dir (), "card-console.ini", NULL);
  g_assert_true (g_file_set_contents (f->path, PROFILE, -1, NULL));
  f->station = swarf_station_new (f->path, NULL);
  f->document = swarf_document_new (f->station);
  f->actions = swarf_machine_actions_new (f->station, f->document);
  swarf_station_connect (f->station);
  settle (f);
  const SwarfStatus *status = swarf_station_get_status (f->station);
  swarf_station_send (f->station, &(SwarfRequest){ SWARF_REQUEST_CONNECT,
                                                   .connect = { create_card (), swarf_profile_ref (status->profile),
                                                                swarf_work_state_ref (status->work) } });
  settle (f);
  f->window = GTK_WINDOW (swarf_card_window_new (NULL, f->station, f->actions));
  gtk_window_present (f->window);
  swarf_widget_test_run_frame (GTK_WIDGET (f->window));
}

static void tear_down (Fixture *f, gconstpointer data) {
  gtk_window_destroy (f->window);
  g_object_unref (f->actions);
  g_object_unref (f->document);
  swarf_station_shut_down (f->station);
  g_object_unref (f->station);
  g_free (f->path);
}

static gpointer find (Fixture *f, const char *name) {
  gpointer widget = swarf_widget_test_find (f->window, GTK_TYPE_WIDGET, name);
  g_assert_nonnull (widget);
  return widget;
}

static void click (Fixture *f, const char *name) {
  g_assert_true (gtk_widget_is_visible (find (f, name)));
  g_signal_emit_by_name (find (f, name), "clicked");
}

static void enter (Fixture *f, const char *name, const char *text) {
  gtk_editable_set_text (find (f, name), text);
  g_signal_emit_by_name (find (f, name), "activate");
  settle (f);
}

static gboolean reads (Fixture *f, const char *name, const char *start) {
  g_autofree char *text = NULL;
  g_object_get (gtk_text_view_get_buffer (find (f, name)), "text", &text, NULL);
  return g_str_has_suffix (start, "…") ? strncmp (text, start, strlen (start) - strlen ("…")) == 0
                                       : g_str_equal (text, start);
}

static void on_pasted (GObject *clipboard, GAsyncResult *result, gpointer text) {
  *(char **)text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
}

static void test_traffic (Fixture *f, gconstpointer data) {
  g_assert_true (swarf_widget_test_shows (f->window, "<b>R&D 1.0"));
  enter (f, "raw", " <i>$$ ");
  g_assert_true (reads (f, "text", "> <i>$$"));
  g_assert_true (reads (f, "answer", "<i>$$"));
  click (f, "pause");
  enter (f, "raw", "two");
  g_assert_true (reads (f, "text", "> <i>$$"));
  click (f, "pause");
  wait_for (reads (f, "text", "> <i>$$\n> two"));
  click (f, "polls");
  wait_for (reads (f, "text", "> <i>$$\n< idle\n> two\n< idle"));

  g_autofree char *pasted = NULL;
  click (f, "copy");
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (GTK_WIDGET (f->window)), NULL, on_pasted, &pasted);
  wait_for (pasted != NULL);
  g_assert_cmpstr (pasted, ==, "> <i>$$\n< idle\n> two\n< idle");
}

static void test_bounds (Fixture *f, gconstpointer data) {
  SwarfTraffic *traffic = swarf_station_get_status (f->station)->traffic;
  for (guint i = 1; i <= 900; i++) {
    g_autofree char *text = g_strdup_printf ("%u", i);
    swarf_traffic_add (traffic, SWARF_TRAFFIC_TO_CARD, text, strlen (text));
    if (i % 300 == 0)
      swarf_traffic_view_show (swarf_widget_test_find (f->window, SWARF_TYPE_TRAFFIC_VIEW, NULL), traffic);
  }
  g_assert_true (reads (f, "text", "> 401\n…"));
  g_autofree char *long_text = g_strnfill (3000, 'w');
  enter (f, "raw", long_text);
  swarf_station_say (f->station, SWARF_SEVERITY_ERROR, "%s", long_text);
  wait_for (swarf_widget_test_shows (f->window, long_text));
  swarf_widget_test_run_frame (GTK_WIDGET (f->window));
  swarf_widget_test_run_frame (GTK_WIDGET (f->window));
  g_assert_cmpint (gtk_widget_get_width (GTK_WIDGET (f->window)), <=, 1024);
  g_assert_cmpint (gtk_widget_get_height (GTK_WIDGET (f->window)), <=, 600);
}

static void test_raw_needs_rest (Fixture *f, gconstpointer data) {
  g_assert_true (swarf_machine_actions_perform (f->actions, "mdi", "G4 P1000", NULL));
  wait_for (swarf_station_get_status (f->station)->state == SWARF_STATE_RUNNING);
  gtk_editable_set_text (find (f, "raw"), "kept");
  g_signal_emit_by_name (find (f, "raw"), "activate");
  wait_for (swarf_widget_test_shows (f->window, "That cannot be done while a job is running"));
  click (f, "stop");
  settle (f);
  g_assert_cmpstr (gtk_editable_get_text (find (f, "raw")), ==, "kept");
  g_assert_true (reads (f, "text", ""));
}

static void test_failed_task (Fixture *f, gconstpointer data) {
  enter (f, "argument", "bad");
  g_assert_true (swarf_widget_test_shows (f->window, "Failed"));
  g_assert_true (reads (f, "answer", "bad"));
}

static void test_applies_profile (Fixture *f, gconstpointer data) {
  /* An answer that only looks like a profile is not one. */
  enter (f, "argument", "[axis.x]");
  g_assert_false (swarf_machine_actions_perform (f->actions, "apply-card-profile", NULL, NULL));

  gtk_drop_down_set_selected (swarf_widget_test_find (f->window, GTK_TYPE_DROP_DOWN, NULL), 1);
  click (f, "start");
  settle (f);
  g_assert_true (reads (f, "answer", "X: Resolution, 400 → 80 steps/mm\n\n…"));
  g_assert_cmpfloat (swarf_station_get_status (f->station)->profile->axes[0].steps_per_unit, ==, 400.0);
  click (f, "apply");
  settle (f);
  g_autoptr (SwarfProfile) saved = swarf_profile_load (f->path, NULL);
  g_assert_cmpfloat (saved->axes[0].steps_per_unit, ==, 80.0);
  g_assert_cmpfloat (swarf_station_get_status (f->station)->profile->axes[0].steps_per_unit, ==, 80.0);
  g_assert_false (gtk_widget_is_visible (find (f, "apply")));
}

static void test_inputs (Fixture *f, gconstpointer data) {
  gtk_stack_set_visible_child_name (find (f, "pages"), "inputs");
  wait_for (swarf_widget_test_shows (f->window, "● 2"));
  g_assert_true (swarf_widget_test_shows (f->window, "○ 1"));
  g_assert_false (swarf_widget_test_shows (f->window, "○ 0"));
  g_assert_false (swarf_widget_test_shows (f->window, "Probe"));
  g_assert_false (swarf_widget_test_shows (f->window, "Analogue inputs"));
}

static void test_bad_profiles (void) {
  static const char *const answers[] = { "ok", "[axis.x]\nsteps-per-unit=0\n", "[axis.x]\nmin=9000\n" };
  for (gsize i = 0; i < G_N_ELEMENTS (answers); i++) {
    g_autoptr (SwarfProfile) draft = swarf_profile_new ();
    g_autoptr (GError) error = NULL;
    g_assert_null (swarf_card_profile_merge (draft, answers[i], &error));
    g_assert_nonnull (error);
  }
  g_autoptr (SwarfProfile) draft = swarf_profile_new ();
  g_autoptr (SwarfProfile) swapped = swarf_test_profile_new ("[axis.x]\nport=y\n[axis.y]\nport=x\n");
  g_strfreev (swarf_card_profile_merge (swapped, "[axis.x]\nsteps-per-unit=80\n", NULL));
  g_assert_true (swapped->axes[SWARF_AXIS_X].steps_per_unit == 400 && swapped->axes[SWARF_AXIS_Y].steps_per_unit == 80);
  g_auto (GStrv) changes = swarf_card_profile_merge (draft, "[machine]\ndevice=grbl:x\nunheard-of=1\n", NULL);
  g_assert_null (changes[0]);
  g_assert_cmpstr (draft->device, ==, "sim");
}

static const struct {
  const char *path;
  void (*run) (Fixture *f, gconstpointer data);
} tests[] = {
  { "/card/traffic", test_traffic },
  { "/card/bounds", test_bounds },
  { "/card/raw-needs-rest", test_raw_needs_rest },
  { "/card/failed-task", test_failed_task },
  { "/card/applies-profile", test_applies_profile },
  { "/card/inputs", test_inputs },
};

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  g_test_add_func ("/card/bad-profiles", test_bad_profiles);
  for (gsize i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].run, tear_down);
  return g_test_run ();
}
