#include <gtksourceview/gtksource.h>

#include "support/swarf-test-support.h"
#include "ui/editor/swarf-editor.h"
#include "ui/swarf-widget-test.h"

typedef struct {
  GtkWindow *window;
  SwarfEditor *editor;
  GtkTextView *view;
  GtkTextBuffer *buffer;
  guint n_edits, n_modified_changes;
} Fixture;

static void set_up (Fixture *f, gconstpointer data) {
  f->editor = g_object_new (SWARF_TYPE_EDITOR, NULL);
  f->window = swarf_widget_test_show (GTK_WIDGET (f->editor));
  f->view = swarf_widget_test_find (f->editor, GTK_TYPE_TEXT_VIEW, NULL);
  f->buffer = gtk_text_view_get_buffer (f->view);
  g_signal_connect_swapped (f->editor, "edited", G_CALLBACK (swarf_widget_test_count), &f->n_edits);
  g_signal_connect_swapped (f->editor, "notify::modified", G_CALLBACK (swarf_widget_test_count),
                            &f->n_modified_changes);
}

static void tear_down (Fixture *f, gconstpointer data) {
  gtk_window_destroy (f->window);
}

static void open_text (Fixture *f, const char *text) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", text);
  swarf_editor_set_source (f->editor, source);
}

/* Line n reads "Xn". */
static char *dup_numbered (guint n_lines) {
  GString *text = g_string_new (NULL);

  for (guint line = 1; line <= n_lines; line++)
    g_string_append_printf (text, "X%u\n", line);
  return g_string_free (text, FALSE);
}

static void open_numbered (Fixture *f, guint n_lines) {
  g_autofree char *text = dup_numbered (n_lines);
  open_text (f, text);
}

static void type (Fixture *f, const char *text) {
  g_signal_emit_by_name (f->view, "insert-at-cursor", text);
}

static void assert_program (Fixture *f, const char *expected) {
  g_autoptr (SwarfSource) source = swarf_editor_dup_source (f->editor, "copy.nc");
  g_autofree char *text = swarf_source_dup_lines (source, 1, swarf_source_get_n_lines (source));

  g_assert_cmpstr (swarf_source_get_name (source), ==, "copy.nc");
  g_assert_cmpstr (text, ==, expected);
}

/* The text of the lines that have such a mark, one after another. */
static void assert_marked (Fixture *f, const char *category, const char *expected) {
  g_autoptr (GString) marked = g_string_new (NULL);

  for (int row = 0; row < gtk_text_buffer_get_line_count (f->buffer); row++) {
    g_autoptr (GSList) marks =
        gtk_source_buffer_get_source_marks_at_line (GTK_SOURCE_BUFFER (f->buffer), row, category);
    GtkTextIter iter;
    gtk_text_buffer_get_iter_at_line (f->buffer, &iter, row);
    for (; marks != NULL && !gtk_text_iter_ends_line (&iter); gtk_text_iter_forward_char (&iter))
      g_string_append_unichar (marked, gtk_text_iter_get_char (&iter));
  }
  g_assert_cmpstr (marked->str, ==, expected);
}

static void test_edit_and_undo (Fixture *f, gconstpointer data) {
  open_text (f, "G0 X1\r\nM2\r\n");
  g_assert_false (gtk_text_buffer_get_can_undo (f->buffer));
  g_assert_cmpuint (f->n_edits + f->n_modified_changes, ==, 0);

  type (f, "(é)");
  assert_program (f, "(é)G0 X1\nM2\n");
  g_assert_true (swarf_editor_get_modified (f->editor));
  g_assert_cmpuint (f->n_edits, ==, 1);

  gtk_widget_activate_action (GTK_WIDGET (f->view), "text.undo", NULL);
  assert_program (f, "G0 X1\nM2\n");
  g_assert_false (swarf_editor_get_modified (f->editor));
  g_assert_cmpuint (f->n_edits, ==, 2);
}

static void test_save (Fixture *f, gconstpointer data) {
  type (f, "M2\n");
  swarf_editor_mark_saved (f->editor);
  g_assert_false (swarf_editor_get_modified (f->editor));
  g_assert_cmpuint (f->n_modified_changes, ==, 2);
  gtk_widget_activate_action (GTK_WIDGET (f->view), "text.undo", NULL);
  g_assert_true (swarf_editor_get_modified (f->editor));

  type (f, "M3\n");
  swarf_editor_set_source (f->editor, NULL);
  g_assert_false (swarf_editor_get_modified (f->editor));
  assert_program (f, "");
}

static void test_read_only (Fixture *f, gconstpointer data) {
  type (f, "5\nX2\n");
  swarf_editor_show_line (f->editor, 1);
  swarf_editor_set_read_only (f->editor, TRUE);
  type (f, "G0");
  g_signal_emit_by_name (f->view, "change-number", 1);
  g_signal_emit_by_name (f->view, "move-lines", TRUE);
  g_signal_emit_by_name (f->view, "join-lines");
  gtk_widget_activate_action (GTK_WIDGET (f->view), "text.undo", NULL);
  assert_program (f, "5\nX2\n");

  swarf_editor_set_read_only (f->editor, FALSE);
  swarf_editor_show_line (f->editor, 1);
  type (f, "X");
  assert_program (f, "X5\nX2\n");
}

static gboolean is_in_view (Fixture *f, int row) {
  GdkRectangle visible;
  GtkTextIter iter;
  int y, height;

  gtk_text_buffer_get_iter_at_line (f->buffer, &iter, row);
  gtk_text_view_get_line_yrange (f->view, &iter, &y, &height);
  gtk_text_view_get_visible_rect (f->view, &visible);
  return height > 0 && y >= visible.y && y + height <= visible.y + visible.height;
}

static gboolean note_idle (gpointer n_idles) {
  swarf_widget_test_count (n_idles);
  return G_SOURCE_REMOVE;
}

/* A line can be in view for a moment and then be pushed out, as those above it are laid out. */
static void settle (Fixture *f) {
  guint n_idles = 0;

  swarf_widget_test_run_frame (GTK_WIDGET (f->view));
  g_idle_add_full (G_PRIORITY_LOW, note_idle, &n_idles, NULL);
  swarf_widget_test_wait_for (n_idles > 0);
}

static void test_shown_later (Fixture *f, gconstpointer data) {
  Fixture hidden = { .editor = g_object_new (SWARF_TYPE_EDITOR, NULL) };

  hidden.view = swarf_widget_test_find (hidden.editor, GTK_TYPE_TEXT_VIEW, NULL);
  hidden.buffer = gtk_text_view_get_buffer (hidden.view);
  open_numbered (&hidden, 900);
  swarf_editor_show_line (hidden.editor, 700);
  settle (f);
  gtk_window_set_child (f->window, GTK_WIDGET (hidden.editor));
  settle (&hidden);
  g_assert_true (is_in_view (&hidden, 699));
}

static void test_line_stays_in_a_smaller_view (Fixture *f, gconstpointer data) {
  open_numbered (f, 100);
  swarf_editor_show_line (f->editor, 100); /* At the bottom, as nothing follows it. */
  settle (f);
  gtk_widget_set_margin_bottom (GTK_WIDGET (f->editor), 150);
  settle (f);
  g_assert_true (is_in_view (f, 99));
}

static gboolean take_idle_time (gpointer data) {
  return G_SOURCE_CONTINUE;
}

static void test_line_is_shown_in_a_busy_window (Fixture *f, gconstpointer data) {
  guint busy_id = g_idle_add_full (GDK_PRIORITY_REDRAW, take_idle_time, NULL, NULL);
  open_numbered (f, 500);
  swarf_editor_show_line (f->editor, 450);
  swarf_widget_test_wait_for (is_in_view (f, 449));
  g_source_remove (busy_id);
  settle (f);
  g_assert_true (is_in_view (f, 449));
}

static void test_current_line (Fixture *f, gconstpointer data) {
  open_numbered (f, 5000);
  swarf_editor_set_current_line (f->editor, 4321);
  assert_marked (f, "mark:current", "X4321");
  settle (f);
  g_assert_true (is_in_view (f, 4320));
  swarf_editor_set_current_line (f->editor, 2);
  assert_marked (f, "mark:current", "X2");
  settle (f);
  g_assert_true (is_in_view (f, 1));
  swarf_editor_set_current_line (f->editor, G_MAXUINT);
  assert_marked (f, "mark:current", "");
}

static void set_diagnostics (Fixture *f, guint error_line) {
  g_autoptr (GPtrArray) list = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);

  g_ptr_array_add (list, swarf_diagnostic_new (SWARF_SEVERITY_WARNING, (SwarfPlace){ "job.nc", 0 }, "whole file"));
  g_ptr_array_add (list, swarf_diagnostic_new (SWARF_SEVERITY_WARNING, (SwarfPlace){ "job.nc", 1 }, "odd"));
  g_ptr_array_add (list, swarf_diagnostic_new (SWARF_SEVERITY_INFO, (SwarfPlace){ "job.nc", 2 }, "note"));
  g_ptr_array_add (list, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, (SwarfPlace){ "macro.nc", 2 }, "elsewhere"));
  g_ptr_array_add (list, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, (SwarfPlace){ "job.nc", error_line }, "#<b> & c"));
  swarf_editor_set_diagnostics (f->editor, list, "job.nc");
}

static gboolean has_tooltip (Fixture *f, guint line) {
  g_autoptr (GtkTooltip) tooltip = g_object_new (GTK_TYPE_TOOLTIP, NULL);
  gboolean shown = FALSE;

  swarf_editor_show_line (f->editor, line);
  /* As markup, the error's message would raise a warning, which is fatal here. */
  g_signal_emit_by_name (f->view, "query-tooltip", 0, 0, TRUE, tooltip, &shown);
  return shown;
}

static void test_diagnostics (Fixture *f, gconstpointer data) {
  open_numbered (f, 4);
  set_diagnostics (f, 3);
  assert_marked (f, "mark:warning", "X1");
  assert_marked (f, "mark:error", "X3");
  g_assert_true (has_tooltip (f, 3));
  g_assert_false (has_tooltip (f, 2));

  type (f, "X1.5\n");
  assert_marked (f, "mark:error", "X3");
  open_numbered (f, 4);
  assert_marked (f, NULL, "");
}

/* ---- A large program ---- */

#define LARGE_LINES 100001

static GtkAdjustment *get_list_scroll (Fixture *f) {
  return GTK_ADJUSTMENT (gtk_widget_get_template_child (GTK_WIDGET (f->editor), SWARF_TYPE_EDITOR, "list_scroll"));
}

static gboolean shows_line (Fixture *f, guint line) {
  return is_in_view (f, (int)(line - swarf_editor_get_first_line (f->editor)));
}

/* By the text that is there. */
static void assert_top_line (Fixture *f, guint line) {
  GdkRectangle visible;
  GtkTextIter start, end;
  gtk_text_view_get_visible_rect (f->view, &visible);
  gtk_text_view_get_line_at_y (f->view, &start, visible.y, NULL);
  end = start;
  gtk_text_iter_forward_to_line_end (&end);
  g_autofree char *text = gtk_text_iter_get_text (&start, &end), *expected = g_strdup_printf ("X%u", line);
  g_assert_cmpstr (text, ==, expected);
}

static void test_list_marks (Fixture *f, gconstpointer data) {
  open_numbered (f, LARGE_LINES);
  set_diagnostics (f, 71000);
  g_assert_cmpint (gtk_text_buffer_get_line_count (f->buffer), ==, 500);
  swarf_editor_set_current_line (f->editor, 70500);
  assert_marked (f, NULL, "X70500");
  settle (f);
  g_assert_true (shows_line (f, 70500));
  swarf_editor_show_line (f->editor, 70500);
  gtk_widget_activate_action (GTK_WIDGET (f->editor), "editor.next-page", NULL);
  assert_marked (f, NULL, "X71000");
  swarf_editor_set_current_line (f->editor, LARGE_LINES);
  assert_marked (f, NULL, "X100001");
  settle (f);
  g_assert_true (shows_line (f, LARGE_LINES));
  g_assert_cmpuint (f->n_edits + f->n_modified_changes, ==, 0);
}

/* The view is in its place at once, and stays there. */
static void test_list_scrolling (Fixture *f, gconstpointer data) {
  static const guint tops[] = { 2, 300, 499, 500, 501, 54321, 54320, 54100, 99900, 1 };
  open_numbered (f, LARGE_LINES);
  settle (f);
  for (gsize i = 0; i < G_N_ELEMENTS (tops); i++) {
    gtk_adjustment_set_value (get_list_scroll (f), tops[i] - 1);
    assert_top_line (f, tops[i]);
    settle (f);
    assert_top_line (f, tops[i]);
    g_assert_cmpfloat (gtk_adjustment_get_value (get_list_scroll (f)), ==, tops[i] - 1);
  }
}

static void move_cursor (Fixture *f, GtkMovementStep step, int count, guint n_times, guint expected_line) {
  for (guint i = 0; i < n_times; i++)
    g_signal_emit_by_name (f->view, "move-cursor", step, count, FALSE);
  g_assert_cmpuint (swarf_editor_get_cursor_line (f->editor), ==, expected_line);
}

static void test_list_keys (Fixture *f, gconstpointer data) {
  open_numbered (f, LARGE_LINES);
  settle (f);
  move_cursor (f, GTK_MOVEMENT_DISPLAY_LINES, 1, 600, 601);
  guint n_rows = (guint)gtk_adjustment_get_page_size (get_list_scroll (f));
  move_cursor (f, GTK_MOVEMENT_PAGES, 1, 50, 601 + 50 * n_rows);
  move_cursor (f, GTK_MOVEMENT_PAGES, -1, 50, 601);
  move_cursor (f, GTK_MOVEMENT_BUFFER_ENDS, 1, 1, LARGE_LINES + 1);
  move_cursor (f, GTK_MOVEMENT_DISPLAY_LINES, -1, 600, LARGE_LINES + 1 - 600);
  swarf_widget_test_wait_for (shows_line (f, LARGE_LINES + 1 - 600));
  move_cursor (f, GTK_MOVEMENT_BUFFER_ENDS, -1, 1, 1);
  g_signal_emit_by_name (f->view, "select-all", TRUE);
  g_assert_true (swarf_widget_test_shows (f->editor, "In a large program a selection stays within lines 1 to 500."));
}

static void test_list_editing (Fixture *f, gconstpointer data) {
  g_autofree char *text = dup_numbered (LARGE_LINES);
  g_autoptr (GString) expected = g_string_new (text);
  open_text (f, text);
  swarf_editor_show_line (f->editor, 70000);
  type (f, "G");
  type (f, "0");
  swarf_editor_show_line (f->editor, 500);
  g_signal_emit_by_name (f->view, "backspace");
  swarf_editor_show_line (f->editor, G_MAXUINT);
  type (f, "M5\nM2");
  g_string_replace (expected, "X70000\n", "G0X70000\n", 1);
  g_string_replace (expected, "X499\n", "X499", 1);
  assert_program (f, g_string_append (expected, "M5\nM2")->str);
  g_assert_cmpuint (f->n_edits, ==, 4);

  swarf_editor_set_read_only (f->editor, TRUE);
  type (f, "G0");
  swarf_editor_undo (f->editor, TRUE);
  assert_program (f, expected->str);
  swarf_editor_set_read_only (f->editor, FALSE);
  for (int i = 0; i < 3; i++) {
    g_assert_true (swarf_editor_get_modified (f->editor));
    swarf_editor_undo (f->editor, TRUE);
  }
  assert_program (f, text);
  g_assert_false (swarf_editor_get_modified (f->editor));
  g_assert_cmpuint (swarf_editor_get_cursor_line (f->editor), ==, 70000);
  for (int i = 0; i < 3; i++)
    swarf_editor_undo (f->editor, FALSE);
  assert_program (f, expected->str);

  open_numbered (f, 1);
  type (f, "G0");
  assert_program (f, "G0X1\n");
}

/* What a window shows of a long line is not the line, so it must never be written back. */
static void test_list_with_a_long_line (Fixture *f, gconstpointer data) {
  g_autofree char *lines = dup_numbered (1000), *comment = g_strnfill (3000, ';');
  g_autofree char *text = g_strconcat (lines, comment, NULL), *expected = g_strconcat ("G0", text, NULL);
  open_text (f, text);
  type (f, "G0");
  swarf_editor_show_line (f->editor, 1000);
  type (f, "G1");
  g_assert_true (swarf_widget_test_shows (f->editor, "A line is too long to edit."));
  assert_program (f, expected);
}

static void test_long_line (Fixture *f, gconstpointer data) {
  g_autoptr (GString) text = g_string_new ("(");

  for (guint i = 0; i < 100000; i++)
    g_string_append (text, "é");
  g_string_append (text, ")\nM2\n");
  open_text (f, text->str);
  g_assert_true (swarf_widget_test_shows (f->editor, "A line is too long to edit."));
  g_assert_null (gtk_source_buffer_get_language (GTK_SOURCE_BUFFER (f->buffer)));
  g_assert_cmpint (gtk_text_buffer_get_char_count (f->buffer), <, 1000);
  assert_program (f, text->str);
}

static void test_paragraph_separator (Fixture *f, gconstpointer data) {
  open_text (f, "(a\u2029b)\nX2\n");
  swarf_editor_set_current_line (f->editor, 2);
  assert_marked (f, "mark:current", "X2");
  assert_program (f, "(a\u2029b)\nX2\n");
}

static void test_huge_paste (Fixture *f, gconstpointer data) {
  g_autofree char *text = dup_numbered (30000);
  guint n_pastes = 0;

  open_text (f, "M2\n");
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (f->view)), text);
  g_signal_connect_swapped (f->buffer, "paste-done", G_CALLBACK (swarf_widget_test_count), &n_pastes);
  g_signal_emit_by_name (f->view, "paste-clipboard");
  swarf_widget_test_wait_for (n_pastes > 0);
  assert_program (f, "M2\n");
  g_assert_true (swarf_widget_test_shows (f->editor, "Not pasted. Too large to edit. Open it as a file instead."));
}

static void test_undo_of_grown_text (Fixture *f, gconstpointer data) {
  g_autofree char *half = g_strnfill (1500, 'a');
  g_autofree char *whole = g_strconcat (half, half, NULL);

  type (f, half);
  type (f, half);
  g_signal_emit_by_name (f->view, "select-all", TRUE);
  gtk_text_buffer_delete_selection (f->buffer, TRUE, TRUE);
  assert_program (f, "");
  gtk_widget_activate_action (GTK_WIDGET (f->view), "text.undo", NULL);
  assert_program (f, whole);
}

/* Under each character is the first letter of its style, or a capital for the second style with that letter. */
static const char *const highlighted[][2] = {
  { "N10 G00 X1.5 (G1 go) z-2 F300", "lll rrr a    ccccccc ddd RRRR" },
  { "g01x1y2m3t12;rest", "ggga a mmmmmccccc" },
  { "o100 if [#<a> GT #2]", "kkkk kk  pppp kk pp " },
  { "G0.1 (open", "gggg ccccc" },
  { "G0 S#1", "rr Rpp" },
};

static gboolean has_style (Fixture *f, GtkTextTag *tag, const char *name) {
  g_autofree char *id = g_strconcat ("swarf-gcode:", name, NULL);
  g_autoptr (GtkTextTag) model = gtk_text_tag_new (NULL);
  g_autoptr (GdkRGBA) colour = NULL;
  g_autoptr (GdkRGBA) model_colour = NULL;
  int weight, model_weight;

  gtk_source_style_apply (
      gtk_source_style_scheme_get_style (gtk_source_buffer_get_style_scheme (GTK_SOURCE_BUFFER (f->buffer)), id),
      model);
  g_object_get (tag, "foreground-rgba", &colour, "weight", &weight, NULL);
  g_object_get (model, "foreground-rgba", &model_colour, "weight", &model_weight, NULL);
  return colour != NULL && gdk_rgba_equal (colour, model_colour) && weight == model_weight;
}

static char classify (Fixture *f, const GtkTextIter *iter) {
  static const char *const styles[] = { "llabel", "rrapid",     "aaxis",    "ccomment", "ddepth",
                                        "Rrate",  "pparameter", "kkeyword", "gg-code",  "mm-code" };
  g_autoptr (GSList) tags = gtk_text_iter_get_tags (iter);

  for (gsize i = 0; tags != NULL && i < G_N_ELEMENTS (styles); i++)
    if (has_style (f, tags->data, styles[i] + 1))
      return styles[i][0];
  return ' ';
}

static void test_highlighting (Fixture *f, gconstpointer data) {
  for (gsize i = 0; i < G_N_ELEMENTS (highlighted); i++) {
    g_autoptr (GString) styles = g_string_new (NULL);
    GtkTextIter iter, end;

    open_text (f, highlighted[i][0]);
    gtk_text_buffer_get_bounds (f->buffer, &iter, &end);
    gtk_source_buffer_ensure_highlight (GTK_SOURCE_BUFFER (f->buffer), &iter, &end);
    for (; !gtk_text_iter_ends_line (&iter); gtk_text_iter_forward_char (&iter))
      g_string_append_c (styles, classify (f, &iter));
    g_assert_cmpstr (styles->str, ==, highlighted[i][1]);
  }
}

static void test_dark (Fixture *f, gconstpointer data) {
  GtkSourceBuffer *buffer = GTK_SOURCE_BUFFER (f->buffer);

  adw_style_manager_set_color_scheme (adw_style_manager_get_default (), ADW_COLOR_SCHEME_FORCE_DARK);
  g_assert_cmpstr (gtk_source_style_scheme_get_id (gtk_source_buffer_get_style_scheme (buffer)), ==, "swarf-dark");
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (), ADW_COLOR_SCHEME_FORCE_LIGHT);
  g_assert_cmpstr (gtk_source_style_scheme_get_id (gtk_source_buffer_get_style_scheme (buffer)), ==, "swarf-light");
}

static const struct {
  const char *path;
  void (*run) (Fixture *f, gconstpointer data);
} tests[] = {
  { "/editor/edit-and-undo", test_edit_and_undo },
  { "/editor/save", test_save },
  { "/editor/read-only", test_read_only },
  { "/editor/current-line", test_current_line },
  { "/editor/shown-later", test_shown_later },
  { "/editor/smaller-view", test_line_stays_in_a_smaller_view },
  { "/editor/busy-window", test_line_is_shown_in_a_busy_window },
  { "/editor/diagnostics", test_diagnostics },
  { "/editor/list/marks", test_list_marks },
  { "/editor/list/scrolling", test_list_scrolling },
  { "/editor/list/keys", test_list_keys },
  { "/editor/list/editing", test_list_editing },
  { "/editor/list/long-line", test_list_with_a_long_line },
  { "/editor/long-line", test_long_line },
  { "/editor/paragraph-separator", test_paragraph_separator },
  { "/editor/huge-paste", test_huge_paste },
  { "/editor/undo-of-grown-text", test_undo_of_grown_text },
  { "/editor/highlighting", test_highlighting },
  { "/editor/dark", test_dark },
};

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].run, tear_down);
  return g_test_run ();
}
