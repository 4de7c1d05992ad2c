/* The tools around the editor, in the whole window. */
#include <glib/gstdio.h>
#include <math.h>
#include <sys/stat.h>

#include "ui/control/swarf-preferences.h"
#include "ui/dro/swarf-dro-row.h"
#include "ui/editor/swarf-external-editor.h"
#include "ui/editor/swarf-file-menus.h"
#include "ui/editor/swarf-find-bar.h"
#include "ui/editor/swarf-hint-bar.h"
#include "ui/editor/swarf-program-panel.h"
#include "ui/swarf-desk.h"
#include "ui/verdict/swarf-verdict-bar.h"

#define PROGRAM "G21\nG1 X1 F100\ng1 x2 f100\nG0 Z1\nG1 X3 F100\nM2\n"
#define CALLER "G21\no<hole> call\nM2\n"
#define CALLED "(a hole)\no<hole> sub\nG1 X400 F10\no<hole> endsub\n"
#define LARGE_BYTES 30000000

static guint get_line (SwarfDesk *d) {
  return swarf_editor_get_cursor_line (swarf_desk_get_editor (d));
}

static GtkEditable *fill_in (SwarfDesk *d, const char *entry_id, const char *text) {
  GtkEditable *entry = swarf_desk_get_part (d, SWARF_TYPE_FIND_BAR, entry_id);
  gtk_editable_set_text (entry, text);
  return entry;
}

static void wait_for_result (SwarfDesk *d, const char *text) {
  wait_for (g_str_equal (gtk_label_get_text (swarf_desk_get_part (d, SWARF_TYPE_FIND_BAR, "result")), text));
}

static void go_to_line (SwarfDesk *d, const char *text) {
  swarf_desk_activate (d, "edit.go-to-line");
  g_signal_emit_by_name (fill_in (d, "line", text), "activate");
}

/* ---- Finding ---- */

static void test_find (SwarfDesk *d, gconstpointer data) {
  static const struct {
    const char *action, *result;
    guint line;
  } steps[] = {
    { "edit.find-next", "2/3", 3 },
    { "edit.find-next", "3/3", 5 },
    { "edit.find-next", "1/3", 2 },
    { "edit.find-previous", "3/3", 5 },
  };
  swarf_desk_open (d, "job.nc", PROGRAM);
  swarf_desk_activate (d, "edit.find");
  fill_in (d, "text", "F100");
  g_assert_cmpuint (get_line (d), ==, 2);
  for (gsize i = 0; i < G_N_ELEMENTS (steps); i++) {
    swarf_desk_activate (d, steps[i].action);
    g_assert_cmpuint (get_line (d), ==, steps[i].line);
    wait_for_result (d, steps[i].result);
  }
  fill_in (d, "text", "F1.0"); /* Not a pattern. */
  wait_for_result (d, "None");
}

static void test_replace_and_undo (SwarfDesk *d, gconstpointer data) {
  static const char one[] = "G21\nG1 X1 F\\0\ng1 x2 f100\nG0 Z1\nG1 X3 F100\nM2\n";
  static const char all[] = "G21\nG1 X1 F\\0\ng1 x2 F50\nG0 Z1\nG1 X3 F50\nM2\n";
  swarf_desk_open (d, "job.nc", PROGRAM);
  swarf_desk_activate (d, "edit.find-replace");
  fill_in (d, "text", "F100");
  fill_in (d, "replacement", "F\\0");
  swarf_desk_activate (d, "edit.replace");
  swarf_desk_assert_text (d, one);
  g_assert_cmpuint (get_line (d), ==, 3);
  fill_in (d, "replacement", "F50");
  swarf_desk_activate (d, "edit.replace-all");
  swarf_desk_assert_text (d, all);
  swarf_desk_activate (d, "edit.undo");
  swarf_desk_assert_text (d, one);
  swarf_desk_activate (d, "edit.redo");
  swarf_desk_assert_text (d, all);
}

static void test_no_edits_in_a_job (SwarfDesk *d, gconstpointer data) {
  swarf_desk_open (d, "job.nc", "G1 X400 F10\nM2\n");
  swarf_desk_type (d, "G21\n");
  swarf_desk_activate (d, "edit.find-replace");
  fill_in (d, "text", "F10");
  GtkEditable *replacement = fill_in (d, "replacement", "F99");
  swarf_desk_wait_for_verdict (d);
  swarf_desk_perform (d, "run", NULL);
  /* Before the next snapshot has disabled them. */
  gtk_widget_activate_action (GTK_WIDGET (d->window), "edit.replace-all", NULL);
  gtk_widget_activate_action (GTK_WIDGET (d->window), "edit.undo", NULL);
  g_signal_emit_by_name (replacement, "activate");
  swarf_desk_assert_text (d, "G21\nG1 X400 F10\nM2\n");
}

static void test_go_to_line (SwarfDesk *d, gconstpointer data) {
  static const char *const refused[] = { "0", "99", "-1", "2.5", "N2", "" };
  swarf_desk_open (d, "job.nc", PROGRAM);
  go_to_line (d, " 4 ");
  g_assert_cmpuint (get_line (d), ==, 4);
  for (gsize i = 0; i < G_N_ELEMENTS (refused); i++) {
    go_to_line (d, refused[i]);
    g_assert_cmpuint (get_line (d), ==, 4);
    g_assert_true (gtk_widget_has_css_class (swarf_desk_get_part (d, SWARF_TYPE_FIND_BAR, "line_row"), "error"));
  }
}

static void test_find_in_pages (SwarfDesk *d, gconstpointer data) {
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint line = 1; line <= 21000; line++)
    g_string_append (text, line == 700 || line == 20501 ? "(Größe)\n" : "\n");
  swarf_desk_open (d, "job.nc", text->str);
  swarf_desk_activate (d, "edit.find");
  fill_in (d, "text", "GRÖ");
  wait_for (get_line (d) == 700);
  swarf_desk_activate (d, "edit.find-next");
  wait_for (get_line (d) == 20501);
  swarf_desk_activate (d, "edit.find-next");
  wait_for (get_line (d) == 700);
  swarf_desk_activate (d, "edit.find-previous");
  wait_for (get_line (d) == 20501);
  fill_in (d, "text", "M6");
  wait_for_result (d, "None");
  go_to_line (d, "12345");
  g_assert_cmpuint (get_line (d), ==, 12345);
}

static GString *new_large_text (const char *first, const char *feed) {
  GString *text = g_string_new (first);
  for (guint line = 2; line <= 21000; line++)
    if (line % 7000 == 0)
      g_string_append_printf (text, "G1 X1 %s (Gr\xF6\xDF)\n", feed);
    else
      g_string_append (text, "\r\n");
  return g_string_append (text, "M2\r\n\x1A");
}

static void test_replace_and_save_large (SwarfDesk *d, gconstpointer data) {
  g_autoptr (GString) before = new_large_text ("G21\r\n", "f100"), after = new_large_text ("G90\r\nG21\r\n", "F50");
  g_autoptr (GError) error = NULL;
  swarf_desk_open (d, "job.nc", before->str);
  swarf_desk_activate (d, "edit.find-replace");
  fill_in (d, "text", "F100");
  wait_for (get_line (d) == 7000);
  fill_in (d, "replacement", "F50");
  swarf_desk_activate (d, "edit.replace-all");
  g_assert_false (swarf_document_can_run (d->document, &error));
  g_assert_cmpstr (error->message, ==, "Text is still being replaced");
  wait_for (swarf_document_is_modified (d->document));
  go_to_line (d, "1");
  swarf_desk_type (d, "G90\n");
  swarf_desk_wait_for_verdict (d);
  g_assert_cmpuint (swarf_document_get_preview (d->document)->n_lines, ==, 21002);
  swarf_desk_activate (d, "file.save");
  wait_for (!swarf_document_is_modified (d->document));
  swarf_desk_assert_file (d, "job.nc", after->str);
}

static void note_time (SwarfDocument *document, const SwarfPreview *preview, gboolean is_fresh, double *time_s) {
  *time_s = swarf_document_get_time_s (document);
}

static void test_verdict_before_time (SwarfDesk *d, gconstpointer data) {
  double time_at_verdict_s = 0.0;
  g_signal_connect (d->document, "previewed", G_CALLBACK (note_time), &time_at_verdict_s);
  swarf_desk_open (d, "job.nc", "G4 P90\nM2\n");
  g_signal_handlers_disconnect_by_data (d->document, &time_at_verdict_s);
  g_assert_true (isnan (time_at_verdict_s));
  g_assert_true (swarf_document_get_job (d->document)->source == swarf_document_get_source (d->document));
  wait_for (!isnan (swarf_document_get_time_s (d->document)));
  g_assert_cmpfloat_with_epsilon (swarf_document_get_time_s (d->document), 90.0, 0.01);
}

/* ---- Errors and help ---- */

static const char *read_hint (SwarfDesk *d) {
  swarf_desk_refresh (d);
  return gtk_label_get_text (swarf_desk_get_part (d, SWARF_TYPE_HINT_BAR, "label"));
}

static void test_errors_and_help (SwarfDesk *d, gconstpointer data) {
  swarf_desk_open (d, "job.nc", PROGRAM);
  swarf_desk_activate (d, "edit.help");
  go_to_line (d, "4");
  swarf_assert_contains (read_hint (d), "Rapid");

  swarf_desk_type (d, "X#<b> "); /* As markup, its message would raise a warning, which is fatal here. */
  g_assert_false (swarf_machine_actions_is_allowed (d->actions, "run"));
  swarf_desk_wait_for_verdict (d);
  swarf_assert_contains (swarf_desk_get_verdict (d), "Line 4: ");
  swarf_assert_contains (read_hint (d), "<b>");
  go_to_line (d, "1");
  swarf_desk_activate (d, "edit.show-finding");
  g_assert_cmpuint (get_line (d), ==, 4);

  swarf_desk_activate (d, "edit.undo");
  swarf_desk_wait_for_verdict (d);
  g_assert_true (swarf_machine_actions_is_allowed (d->actions, "run"));
  g_assert_null (strstr (read_hint (d), "<b>"));
}

/* ---- Called files ---- */

static gboolean shows_program (SwarfDesk *d) {
  return swarf_document_get_shown (d->document) == swarf_document_get_program (d->document);
}

static void open_call (SwarfDesk *d) {
  swarf_desk_write (d, "hole.ngc", CALLED);
  swarf_desk_open (d, "job.nc", CALLER);
  go_to_line (d, "2");
  swarf_desk_activate (d, "edit.open-call");
  wait_for (!shows_program (d));
}

static void test_called_file (SwarfDesk *d, gconstpointer data) {
  open_call (d);
  swarf_desk_assert_text (d, CALLED);
  g_assert_cmpuint (get_line (d), ==, 2);
  go_to_line (d, "3");
  g_assert_cmpuint (swarf_document_get_program_line (d->document), ==, 2);
  swarf_desk_type (d, "G0 X9999\n");
  swarf_desk_wait_for_verdict (d);
  swarf_assert_contains (swarf_desk_get_verdict (d), "hole.ngc, line 3: ");

  swarf_desk_activate (d, "edit.undo");
  swarf_desk_type (d, "G0 Y1\n");
  swarf_desk_wait_for_verdict (d);
  g_assert_cmpstr (swarf_desk_get_verdict (d), ==, "Save or close hole.ngc before running");
  g_assert_false (swarf_machine_actions_is_allowed (d->actions, "run"));
  swarf_desk_activate (d, "file.save");
  wait_for (swarf_machine_actions_is_allowed (d->actions, "run"));
  swarf_desk_assert_file (d, "hole.ngc", "(a hole)\no<hole> sub\nG0 Y1\nG1 X400 F10\no<hole> endsub\n");
  swarf_desk_assert_file (d, "job.nc", CALLER);

  swarf_desk_write (d, "hole.ngc", CALLED);
  swarf_desk_pass_time (d, 3.0);
  wait_for (swarf_machine_actions_is_allowed (d->actions, "run"));
  swarf_desk_assert_text (d, CALLED);
  swarf_desk_activate (d, "file.close");
  g_assert_cmpuint (swarf_document_get_sheets (d->document)->len, ==, 1);
}

static void test_job_is_followed_into_a_call (SwarfDesk *d, gconstpointer data) {
  swarf_desk_write (d, "hole.ngc", CALLED);
  swarf_desk_open (d, "job.nc", CALLER);
  swarf_desk_perform (d, "run", NULL);
  wait_for (!shows_program (d));
  swarf_desk_assert_text (d, CALLED);
  swarf_desk_activate (d, "edit.previous-tab");
  swarf_desk_refresh (d);
  g_assert_true (shows_program (d));
  swarf_desk_activate (d, "edit.follow");
  wait_for (!shows_program (d));
}

static void test_quitting_asks_about_each_tab (SwarfDesk *d, gconstpointer data) {
  open_call (d);
  swarf_desk_type (d, "(mine)\n");
  gboolean stays = FALSE;
  g_signal_emit_by_name (d->window, "close-request", &stays);
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  const GList *link = windows;
  while (link != NULL && !ADW_IS_MESSAGE_DIALOG (link->data))
    link = link->next;
  g_assert_nonnull (link);
  swarf_assert_contains (adw_message_dialog_get_body (link->data), "hole.ngc");
  swarf_widget_test_run_frame (link->data);
  gtk_window_close (link->data);
  g_assert_true (swarf_document_has_unsaved_text (d->document));
}

/* ---- Menus ---- */

static void test_escape_in_a_menu_stops (SwarfDesk *d, gconstpointer data) {
  GtkPopover *menu = gtk_menu_button_get_popover (swarf_desk_get_part (d, SWARF_TYPE_PROGRAM_PANEL, "menu_button"));
  swarf_desk_open (d, "job.nc", "G1 X400 F10\nM2\n");
  swarf_desk_show (d);
  swarf_desk_perform (d, "run", NULL);
  wait_for (swarf_desk_get_status (d)->state == SWARF_STATE_RUNNING);
  swarf_desk_activate (d, "edit.menu");
  swarf_widget_test_run_frame (GTK_WIDGET (menu));
  g_assert_true (g_spawn_command_line_sync ("xdotool mousemove 500 300 key Escape", NULL, NULL, NULL, NULL));
  wait_for (!gtk_widget_get_visible (GTK_WIDGET (menu)));
  swarf_desk_refresh (d);
  wait_for (swarf_desk_get_status (d)->state == SWARF_STATE_IDLE);
  g_assert_cmpint (swarf_desk_get_status (d)->outcome, ==, SWARF_OUTCOME_STOPPED);
}

/* ---- Other ways to a file ---- */

static void test_recent (SwarfDesk *d, gconstpointer data) {
  for (guint i = 0; i < 11; i++) {
    g_autofree char *path = g_strdup_printf ("/jobs/%u.nc", i);
    g_assert_true (swarf_file_menus_add_recent (path, NULL));
  }
  swarf_desk_open (d, "a b_c;.nc", PROGRAM);
  g_assert_true (swarf_file_menus_add_recent ("/jobs/7.nc", NULL));
  swarf_desk_restart (d);

  g_autoptr (GMenu) menu = g_menu_new ();
  g_autofree char *label = NULL;
  g_autofree char *action = NULL;
  swarf_file_menus_fill_recent (menu);
  g_assert_cmpint (g_menu_model_get_n_items (G_MENU_MODEL (menu)), ==, 10);
  g_menu_model_get_item_attribute (G_MENU_MODEL (menu), 1, "label", "s", &label);
  g_menu_model_get_item_attribute (G_MENU_MODEL (menu), 1, "action", "s", &action);
  g_autoptr (GVariant) target = g_menu_model_get_item_attribute_value (G_MENU_MODEL (menu), 1, "target", NULL);
  swarf_assert_contains (label, "a b__c;.nc");
  g_assert_true (gtk_widget_activate_action_variant (GTK_WIDGET (d->window), action, target));
  swarf_desk_wait_for_verdict (d);
  swarf_desk_assert_text (d, PROGRAM);
}

static void drop (SwarfDesk *d, GFile **files, gsize n_files) {
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (d->window));
  g_auto (GValue) value = G_VALUE_INIT;
  g_value_take_boxed (g_value_init (&value, GDK_TYPE_FILE_LIST), gdk_file_list_new_from_array (files, n_files));
  gboolean is_taken = FALSE;
  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);
    if (GTK_IS_DROP_TARGET (controller))
      g_signal_emit_by_name (controller, "drop", &value, 0.0, 0.0, &is_taken);
  }
  g_assert_true (is_taken);
}

static void test_drop (SwarfDesk *d, gconstpointer data) {
  g_autoptr (GFile) file = g_file_new_build_filename (d->folder, "job.nc", NULL);
  g_autoptr (GFile) pathless = g_file_new_for_uri ("resource:///job.nc");
  swarf_desk_write (d, "job.nc", PROGRAM);
  drop (d, (GFile *[]){ file, file }, 2);
  swarf_assert_contains (d->messages->str, "one program at a time");
  drop (d, &pathless, 1);
  swarf_assert_contains (d->messages->str, "on this computer");
  g_assert_cmpint (swarf_document_get_phase (d->document), ==, SWARF_DOCUMENT_EMPTY);
  drop (d, &file, 1);
  swarf_desk_wait_for_verdict (d);
  swarf_desk_assert_text (d, PROGRAM);
}

static void test_external_arguments (void) {
  static const char *const cases[][2] = {
    { "gedit", "gedit|/a b/%l;$x.nc" },
    { "gedit +%l %f", "gedit|+12|/a b/%l;$x.nc" },
    { "'my editor' -g %f:%l 5%% %q", "my editor|-g|/a b/%l;$x.nc:12|5%|%q" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_auto (GStrv) arguments = swarf_external_editor_build_arguments (cases[i][0], "/a b/%l;$x.nc", 12, NULL);
    g_autofree char *joined = g_strjoinv ("|", arguments);
    g_assert_cmpstr (joined, ==, cases[i][1]);
  }
  g_assert_null (swarf_external_editor_build_arguments ("gedit 'open", "a.nc", 1, NULL));
}

static void test_external_editor (SwarfDesk *d, gconstpointer data) {
  g_autofree char *copy = swarf_desk_dup_path (d, "job.nc.4");
  swarf_desk_open (d, "job.nc", PROGRAM);
  go_to_line (d, "4");
  swarf_preferences_set ("editor-command", "swarf-no-such-editor", NULL);
  swarf_desk_activate (d, "edit.external");
  swarf_assert_contains (d->messages->str, "swarf-no-such-editor");
  swarf_preferences_set ("editor-command", "ln %f %f.%l", NULL);
  swarf_desk_activate (d, "edit.external");
  wait_for (g_file_test (copy, G_FILE_TEST_EXISTS));
  swarf_desk_type (d, "(mine)");
  swarf_desk_activate (d, "edit.external");
  swarf_assert_contains (d->messages->str, "Save the text first");
}

/* ---- A program of 30 MB ---- */

/* The readout follows a move, and Stop ends it, all before the phase is over. */
static void assert_live (SwarfDesk *d, SwarfDocumentPhase phase) {
  GtkLabel *readout = swarf_desk_get_part (d, SWARF_TYPE_DRO_ROW, "work_label");
  g_autofree char *before = g_strdup (gtk_label_get_text (readout));
  swarf_desk_perform (d, "mdi", "G1 X500 F60");
  wait_for (!g_str_equal (gtk_label_get_text (readout), before));
  swarf_widget_test_run_frame (GTK_WIDGET (d->window));
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (d->window), "machine.stop", NULL));
  wait_for (swarf_desk_get_status (d)->state == SWARF_STATE_IDLE);
  g_assert_cmpint (swarf_desk_get_status (d)->outcome, ==, SWARF_OUTCOME_STOPPED);
  g_assert_cmpint (swarf_document_get_phase (d->document), ==, phase);
}

static guint64 read_percentage (SwarfDesk *d) {
  const char *verdict = swarf_desk_get_verdict (d);
  gboolean has_figure = g_str_has_prefix (verdict, "Checking… ") && g_str_has_suffix (verdict, "%");
  return has_figure ? g_ascii_strtoull (verdict + strlen ("Checking… "), NULL, 10) : 0;
}

static void press_cancel (SwarfDesk *d) {
  GtkWidget *button = swarf_desk_get_part (d, SWARF_TYPE_VERDICT_BAR, "cancel_button");
  g_assert_true (gtk_widget_get_mapped (button));
  g_signal_emit_by_name (button, "clicked");
}

static void test_large_program (SwarfDesk *d, gconstpointer data) {
  g_autoptr (GString) text = g_string_new ("G21 G1 F900\n");
  while (text->len < LARGE_BYTES)
    g_string_append (text, "X1Y0\nX2Y1\nX1Y2\nX0Y1\n");
  swarf_desk_write (d, "large.nc", g_string_append (text, "M2\n")->str);
  g_autofree char *path = swarf_desk_dup_path (d, "large.nc");
  swarf_desk_show (d);

  swarf_window_open (d->window, path);
  wait_for (read_percentage (d) >= 1);
  guint64 percentage = read_percentage (d);
  wait_for (read_percentage (d) > percentage);
  assert_live (d, SWARF_DOCUMENT_CHECKING);
  press_cancel (d);
  swarf_desk_refresh (d);
  g_assert_cmpstr (swarf_desk_get_verdict (d), ==, "Not checked, so it cannot run");
  g_assert_false (swarf_machine_actions_is_allowed (d->actions, "run"));
  g_assert_cmpuint (swarf_editor_count_lines (swarf_desk_get_editor (d)), ==, 2 + 4 * (LARGE_BYTES / 20));
}

/* A pipe that stays open stands for a share on which the read does not end. */
static void test_slow_disk (SwarfDesk *d, gconstpointer data) {
  g_autofree char *path = swarf_desk_dup_path (d, "slow.nc");
  g_assert_no_errno (mkfifo (path, 0600));
  swarf_desk_open (d, "job.nc", PROGRAM);
  swarf_desk_show (d);
  swarf_window_open (d->window, path);
  FILE *writer = fopen (path, "we");
  g_assert_nonnull (writer);
  assert_live (d, SWARF_DOCUMENT_LOADING);
  g_assert_cmpstr (swarf_desk_get_verdict (d), ==, "Opening…");
  press_cancel (d);
  wait_for (swarf_machine_actions_is_allowed (d->actions, "run"));
  g_assert_no_errno (fclose (writer));
  swarf_desk_refresh (d);
  swarf_desk_assert_text (d, PROGRAM);
}

static const struct {
  const char *path;
  SwarfDeskTest run;
} tests[] = {
  { "/panel/large/slow-disk", test_slow_disk },
  { "/panel/large/30-mb", test_large_program },
  { "/panel/large/replace-and-save", test_replace_and_save_large },
  { "/panel/large/verdict-before-time", test_verdict_before_time },
  { "/panel/find/text", test_find },
  { "/panel/find/replace-and-undo", test_replace_and_undo },
  { "/panel/find/no-edits-in-a-job", test_no_edits_in_a_job },
  { "/panel/find/line", test_go_to_line },
  { "/panel/find/pages", test_find_in_pages },
  { "/panel/errors-and-help", test_errors_and_help },
  { "/panel/tabs/called-file", test_called_file },
  { "/panel/tabs/job", test_job_is_followed_into_a_call },
  { "/panel/tabs/quitting", test_quitting_asks_about_each_tab },
  { "/panel/escape-in-a-menu", test_escape_in_a_menu_stops },
  { "/panel/files/recent", test_recent },
  { "/panel/files/drop", test_drop },
  { "/panel/files/external", test_external_editor },
};

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  swarf_widget_test_load_style ();
  for (gsize i = 0; i < G_N_ELEMENTS (tests); i++)
    swarf_desk_add_test (tests[i].path, tests[i].run, NULL);
  g_test_add_func ("/panel/files/external-arguments", test_external_arguments);
  return g_test_run ();
}
