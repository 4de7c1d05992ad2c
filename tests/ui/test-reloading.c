/* What the window does, and above all does not do, when another program writes the open file. */
#include <glib/gstdio.h>

#include "ui/editor/swarf-file-notice.h"
#include "ui/editor/swarf-program-panel.h"
#include "ui/pages/swarf-pages.h"
#include "ui/swarf-desk.h"

#define OLD "G0 X0.1\nM2\n"
#define NEW "G0 Y0.1\nM2\n"
/* The first look sees the change, and it must then last for 2 s. */
#define QUIET_S 2.5

static const char *read_notice (SwarfDesk *d) {
  GtkWidget *notice = swarf_widget_test_find (d->window, SWARF_TYPE_FILE_NOTICE, NULL);
  return gtk_widget_get_visible (notice) ? gtk_label_get_text (swarf_widget_test_find (notice, GTK_TYPE_LABEL, NULL))
                                         : "";
}

static gboolean is_armed (SwarfDesk *d) {
  swarf_desk_refresh (d);
  return gtk_widget_get_visible (swarf_desk_get_part (d, SWARF_TYPE_PROGRAM_PANEL, "armed_bar"));
}

/* Until all that may follow from a change has had its time. */
static void let_settle (SwarfDesk *d) {
  swarf_desk_pass_time (d, QUIET_S);
  swarf_desk_wait_for_verdict (d);
  swarf_desk_pass_time (d, 1.5);
}

/* Writes the file, and returns whether the window then asked anything of the machine. */
static gboolean change (SwarfDesk *d, const char *text) {
  guint64 n_requests = swarf_station_count_requests (d->station);
  swarf_desk_write (d, "job.nc", text);
  let_settle (d);
  return swarf_station_count_requests (d->station) != n_requests;
}

static void open_and_arm (SwarfDesk *d, const char *text) {
  swarf_desk_open (d, "job.nc", text);
  swarf_desk_activate (d, "auto.run");
  swarf_desk_pass_time (d, 1.0);
  g_assert_true (is_armed (d));
}

/* ---- By default ---- */

static void test_notice (SwarfDesk *d, gconstpointer data) {
  g_autofree char *path = swarf_desk_dup_path (d, "job.nc");
  swarf_desk_open (d, "job.nc", OLD);
  g_assert_false (change (d, NEW));
  g_assert_cmpstr (read_notice (d), ==, "The file has changed on disk");
  swarf_desk_assert_text (d, OLD);
  swarf_desk_activate (d, "file.reload");
  swarf_desk_wait_for_verdict (d);
  swarf_desk_assert_text (d, NEW);
  g_assert_cmpstr (read_notice (d), ==, "");

  g_assert_no_errno (g_remove (path));
  swarf_desk_pass_time (d, QUIET_S);
  g_assert_cmpstr (read_notice (d), ==, "The file is gone from the disk");
}

static void save (SwarfDesk *d) {
  swarf_desk_activate (d, "file.save");
  wait_for (!swarf_document_is_locked (d->document));
}

static void test_saving_spares_a_change (SwarfDesk *d, gconstpointer data) {
  swarf_desk_open (d, "job.nc", OLD);
  swarf_desk_type (d, "(mine)\n");
  swarf_desk_write (d, "job.nc", NEW);
  save (d); /* Before any look has seen it. */
  swarf_assert_contains (d->messages->str, "It has changed on disk");
  swarf_desk_assert_file (d, "job.nc", NEW);

  swarf_desk_pass_time (d, QUIET_S);
  swarf_desk_activate (d, "file.keep");
  save (d);
  swarf_desk_assert_file (d, "job.nc", "(mine)\n" OLD);
  swarf_desk_pass_time (d, 0.5);
  g_assert_cmpstr (read_notice (d), ==, "");
}

static void test_reloading_spares_unsaved_text (SwarfDesk *d, gconstpointer data) {
  static const char said[] = "The unsaved text is in ";
  swarf_desk_open (d, "job.nc", OLD);
  swarf_desk_activate (d, "auto.reload");
  swarf_desk_type (d, "(mine)\n");
  change (d, NEW);
  swarf_desk_assert_text (d, "(mine)\n" OLD);

  swarf_desk_activate (d, "file.reload");
  swarf_desk_wait_for_verdict (d);
  swarf_desk_assert_text (d, NEW);
  swarf_assert_contains (d->messages->str, said);
  const char *start = strstr (d->messages->str, said) + strlen (said);
  g_autofree char *path = g_strndup (start, strcspn (start, "\n"));
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "(mine)\n" OLD);
}

/* ---- The options ---- */

static void test_only_reloading_is_remembered (SwarfDesk *d, gconstpointer data) {
  open_and_arm (d, OLD);
  swarf_desk_activate (d, "auto.reload");
  swarf_desk_restart (d);
  swarf_desk_open (d, "job.nc", OLD);
  swarf_desk_pass_time (d, 1.0);
  g_assert_false (is_armed (d));
  g_assert_false (change (d, NEW));
  swarf_desk_assert_text (d, NEW);
}

static void test_runs_once_written (SwarfDesk *d, gconstpointer data) {
  open_and_arm (d, OLD);
  guint64 n_requests = swarf_station_count_requests (d->station);
  for (guint piece = 0; piece < 2; piece++) {
    swarf_desk_write (d, "job.nc", piece == 0 ? "G0 Z0.1\nM2\n" : "G0 Z0.25\nM2\n");
    swarf_desk_pass_time (d, QUIET_S - 0.5);
    g_assert_cmpstr (read_notice (d), ==, "The file is being written…");
  }
  g_assert_cmpuint (swarf_station_count_requests (d->station), ==, n_requests);
  g_assert_true (change (d, NEW));
  wait_for (swarf_desk_get_status (d)->outcome == SWARF_OUTCOME_FINISHED);
  g_assert_true (swarf_point_equal (&swarf_desk_get_status (d)->machine_position, &(SwarfPoint){ { 0, 0.1, 0 } }));
  g_assert_true (is_armed (d));
  let_settle (d);
  g_assert_cmpuint (swarf_station_count_requests (d->station), ==, n_requests + 1);
}

static void test_doubtful_program_does_not_run (SwarfDesk *d, gconstpointer text) {
  open_and_arm (d, OLD);
  g_assert_false (change (d, text));
  swarf_desk_assert_text (d, text);
  swarf_assert_contains (d->messages->str, "was not started");
}

static void test_use_of_the_machine_cancels_the_start (SwarfDesk *d, gconstpointer data) {
  open_and_arm (d, OLD);
  swarf_desk_write (d, "job.nc", NEW);
  swarf_desk_pass_time (d, 1.0);
  swarf_desk_perform (d, "flood", "on");
  guint64 n_requests = swarf_station_count_requests (d->station);
  let_settle (d);
  swarf_assert_contains (d->messages->str, "was not started");
  g_assert_cmpuint (swarf_station_count_requests (d->station), ==, n_requests);
}

/* The last part is still on the table. */
static void test_change_in_a_job_does_not_run (SwarfDesk *d, gconstpointer data) {
  open_and_arm (d, "M0\nM2\n");
  swarf_desk_perform (d, "run", NULL);
  wait_for (swarf_desk_get_status (d)->state == SWARF_STATE_HOLDING);
  swarf_desk_write (d, "job.nc", NEW);
  swarf_desk_pass_time (d, QUIET_S);
  swarf_desk_assert_text (d, "M0\nM2\n");
  swarf_desk_perform (d, "resume", NULL);
  guint64 n_requests = swarf_station_count_requests (d->station);
  wait_for (strstr (d->messages->str, "was not started") != NULL);
  let_settle (d);
  swarf_desk_assert_text (d, NEW);
  g_assert_cmpuint (swarf_station_count_requests (d->station), ==, n_requests);
}

static void test_disarming (SwarfDesk *d, gconstpointer data) {
  open_and_arm (d, OLD);
  swarf_desk_perform (d, "stop", NULL);
  g_assert_false (is_armed (d));
  open_and_arm (d, OLD);
  swarf_desk_open (d, "job.nc", NEW);
  g_assert_false (is_armed (d));
  open_and_arm (d, OLD);
  swarf_station_send (d->station, &(SwarfRequest){ .kind = SWARF_REQUEST_DISCONNECT });
  g_assert_false (is_armed (d));
  swarf_desk_perform (d, "reconnect", NULL);
  open_and_arm (d, OLD);
  swarf_desk_activate (d, "auto.disarm");
  g_assert_false (change (d, NEW));
  swarf_desk_assert_text (d, OLD);
}

static void test_armed_only_in_sight (SwarfDesk *d, gconstpointer data) {
  GtkStack *pages = swarf_desk_get_part (d, SWARF_TYPE_WINDOW, "pages");
  gtk_stack_add_named (pages, gtk_label_new (NULL), "other");
  gtk_stack_set_visible_child_name (pages, "other");
  open_and_arm (d, OLD);
  g_assert_cmpstr (gtk_stack_get_visible_child_name (pages), ==, SWARF_PAGE_JOB);
  gtk_stack_set_visible_child_name (pages, "other");
  g_assert_false (is_armed (d));
  swarf_desk_activate (d, "edit.find");
  g_assert_cmpstr (gtk_stack_get_visible_child_name (pages), ==, SWARF_PAGE_JOB);
}

static const struct {
  const char *path;
  SwarfDeskTest run;
  const char *text;
} tests[] = {
  { "/reloading/notice", test_notice },
  { "/reloading/saving", test_saving_spares_a_change },
  { "/reloading/unsaved-text", test_reloading_spares_unsaved_text },
  { "/reloading/restart", test_only_reloading_is_remembered },
  { "/reloading/run/once-written", test_runs_once_written },
  { "/reloading/run/cut-short", test_doubtful_program_does_not_run, "G0 Y0.1\n" },
  { "/reloading/run/fault", test_doubtful_program_does_not_run, "G0 Y9999\nM2\n" },
  { "/reloading/run/machine-in-use", test_use_of_the_machine_cancels_the_start },
  { "/reloading/run/in-a-job", test_change_in_a_job_does_not_run },
  { "/reloading/run/disarming", test_disarming },
  { "/reloading/run/in-sight", test_armed_only_in_sight },
};

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (tests); i++)
    swarf_desk_add_test (tests[i].path, tests[i].run, tests[i].text);
  return g_test_run ();
}
