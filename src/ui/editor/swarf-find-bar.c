#include "ui/editor/swarf-find-bar.h"

#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-source-search.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfFindBar {
  GtkBox parent_instance;
  GtkWidget *text_row, *replace_row, *line_row;
  GtkEditable *text, *replacement, *line;
  GtkLabel *result, *line_range;

  SwarfFindMode mode;
  SwarfEditor *editor;
  GtkTextBuffer *buffer;
  GtkSourceSearchSettings *settings;
  GtkSourceSearchContext *context; /* Of the buffer, which may be just one page. */
  GCancellable *paging;            /* Of a search through the other pages. */
  gboolean is_backward;
};

G_DEFINE_FINAL_TYPE (SwarfFindBar, swarf_find_bar, GTK_TYPE_BOX)

static void show_result (SwarfFindBar *self, const char *text, gboolean is_miss) {
  gtk_label_set_text (self->result, text);
  swarf_widget_set_class (self->text, "error", is_miss);
}

/* The count comes in the background. */
static void show_count (SwarfFindBar *self) {
  GtkTextIter start, end;
  int count = gtk_source_search_context_get_occurrences_count (self->context);
  if (count < 0 || swarf_editor_get_paged_source (self->editor) != NULL ||
      gtk_source_search_settings_get_search_text (self->settings) == NULL)
    return;
  gtk_text_buffer_get_selection_bounds (self->buffer, &start, &end);
  int position = gtk_source_search_context_get_occurrence_position (self->context, &start, &end);
  g_autofree char *text = position > 0 ? g_strdup_printf ("%d/%d", position, count) : g_strdup_printf ("%d", count);
  show_result (self, count > 0 ? text : _ ("None"), count == 0);
}

static gboolean select_match (SwarfFindBar *self, const GtkTextIter *from) {
  GtkTextIter start, end;
  if (!(self->is_backward ? gtk_source_search_context_backward
                          : gtk_source_search_context_forward) (self->context, from, &start, &end, NULL))
    return FALSE;
  swarf_editor_select (self->editor, &start, &end);
  show_result (self, "", FALSE);
  return TRUE;
}

/* ---- The other pages ---- */

typedef struct {
  SwarfSource *source;
  char *text;
  guint line;
  gboolean is_backward;
} PageSearch;

static void free_page_search (gpointer data) {
  PageSearch *search = data;
  swarf_source_unref (search->source);
  g_free (search->text);
  g_free (search);
}

static void cancel_paging (SwarfFindBar *self) {
  g_cancellable_cancel (self->paging);
  g_clear_object (&self->paging);
}

static void search_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable) {
  const PageSearch *search = data;
  g_task_return_int (
      task, swarf_source_search (search->source, search->text, search->line, search->is_backward, cancellable));
}

static void on_page_found (GObject *object, GAsyncResult *result, gpointer data) {
  gssize line = g_task_propagate_int (G_TASK (result), NULL);
  if (line < 0)
    return; /* Cancelled, and the bar may be gone. */
  SwarfFindBar *self = data;
  const PageSearch *search = g_task_get_task_data (G_TASK (result));
  gboolean is_stale = search->source != swarf_editor_get_paged_source (self->editor);
  g_clear_object (&self->paging);
  show_result (self, line == 0 ? _ ("None") : "", line == 0);
  if (line == 0 || is_stale)
    return;
  GtkTextIter iter;
  swarf_editor_show_line (self->editor, (guint)line);
  gtk_text_buffer_get_selection_bounds (self->buffer, &iter, NULL);
  if (self->is_backward)
    gtk_text_iter_forward_line (&iter);
  /* The match may be in the part of a long line that a page leaves out. */
  if (select_match (self, &iter) && swarf_editor_get_cursor_line (self->editor) != line)
    swarf_editor_show_line (self->editor, (guint)line);
}

static void search_pages (SwarfFindBar *self, SwarfSource *source) {
  guint first_line = swarf_editor_get_first_line (self->editor);
  guint n_rows = (guint)gtk_text_buffer_get_line_count (self->buffer);
  PageSearch *search = g_new (PageSearch, 1);
  *search = (PageSearch){ swarf_source_ref (source), g_strdup (gtk_editable_get_text (self->text)),
                          self->is_backward ? first_line - 1 : first_line + n_rows, self->is_backward };
  show_result (self, "…", FALSE);
  self->paging = g_cancellable_new ();
  g_autoptr (GTask) task = g_task_new (NULL, self->paging, on_page_found, self);
  g_task_set_task_data (task, search, free_page_search);
  g_task_run_in_thread (task, search_in_thread);
}

/* ---- Finding ---- */

/* While the text is being typed, the match that is selected may still be the one. */
static void find (SwarfFindBar *self, gboolean backward, gboolean may_stay) {
  SwarfSource *paged = swarf_editor_get_paged_source (self->editor);
  const char *text = gtk_editable_get_text (self->text);
  GtkTextIter start, end;

  cancel_paging (self);
  show_result (self, "", FALSE);
  self->is_backward = backward;
  gtk_source_search_settings_set_search_text (self->settings, text);
  gtk_source_search_settings_set_wrap_around (self->settings, paged == NULL);
  if (*text == '\0')
    return;
  gtk_text_buffer_get_selection_bounds (self->buffer, &start, &end);
  if (!select_match (self, backward || may_stay ? &start : &end) && paged != NULL)
    search_pages (self, paged);
  show_count (self);
}

static void on_text_changed (SwarfFindBar *self) {
  find (self, FALSE, TRUE);
}

void swarf_find_bar_step (SwarfFindBar *self, gboolean backward) {
  if (self->mode == SWARF_FIND_CLOSED || self->mode == SWARF_FIND_LINE)
    swarf_find_bar_set_mode (self, SWARF_FIND_TEXT);
  find (self, backward, FALSE);
}

static gboolean can_replace (SwarfFindBar *self) {
  return gtk_source_search_settings_get_search_text (self->settings) != NULL &&
         gtk_text_view_get_editable (swarf_editor_get_view (self->editor));
}

void swarf_find_bar_replace (SwarfFindBar *self) {
  GtkTextIter start, end;
  gtk_text_buffer_get_selection_bounds (self->buffer, &start, &end);
  if (can_replace (self) && gtk_source_search_context_replace (self->context, &start, &end,
                                                               gtk_editable_get_text (self->replacement), -1, NULL))
    gtk_text_buffer_place_cursor (self->buffer, &end);
  find (self, FALSE, FALSE);
}

void swarf_find_bar_replace_all (SwarfFindBar *self) {
  const char *replacement = gtk_editable_get_text (self->replacement);
  if (!can_replace (self))
    return;
  if (swarf_editor_get_paged_source (self->editor) != NULL)
    swarf_editor_replace_in_list (self->editor, gtk_editable_get_text (self->text), replacement);
  else
    gtk_source_search_context_replace_all (self->context, replacement, -1, NULL);
}

static void go_to_line (SwarfFindBar *self) {
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (self->line)));
  guint64 line = 0;
  gboolean is_line = g_ascii_string_to_unsigned (text, 10, 1, swarf_editor_count_lines (self->editor), &line, NULL);
  swarf_widget_set_class (self->line_row, "error", !is_line);
  if (!is_line)
    return;
  swarf_editor_show_line (self->editor, (guint)line);
  swarf_find_bar_set_mode (self, SWARF_FIND_CLOSED);
}

/* ---- Opening ---- */

static void offer_selection (SwarfFindBar *self) {
  GtkTextIter start, end;
  if (!gtk_text_buffer_get_selection_bounds (self->buffer, &start, &end) ||
      gtk_text_iter_get_line (&start) != gtk_text_iter_get_line (&end))
    return;
  g_autofree char *text = gtk_text_iter_get_text (&start, &end);
  g_signal_handlers_block_by_func (self->text, on_text_changed, self);
  gtk_editable_set_text (self->text, text);
  g_signal_handlers_unblock_by_func (self->text, on_text_changed, self);
}

void swarf_find_bar_set_mode (SwarfFindBar *self, SwarfFindMode mode) {
  gboolean seeks_text = mode == SWARF_FIND_TEXT || mode == SWARF_FIND_AND_REPLACE;
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));
  GtkWidget *focus = root != NULL ? gtk_root_get_focus (root) : NULL;
  if (focus != NULL && gtk_widget_is_ancestor (focus, GTK_WIDGET (self)))
    gtk_widget_grab_focus (GTK_WIDGET (self->editor));
  if (seeks_text && !gtk_widget_get_visible (self->text_row))
    offer_selection (self);
  self->mode = mode;
  cancel_paging (self);
  gtk_source_search_settings_set_search_text (self->settings, seeks_text ? gtk_editable_get_text (self->text) : NULL);
  gtk_widget_set_visible (GTK_WIDGET (self), mode != SWARF_FIND_CLOSED);
  gtk_widget_set_visible (self->text_row, seeks_text);
  gtk_widget_set_visible (self->replace_row, mode == SWARF_FIND_AND_REPLACE);
  gtk_widget_set_visible (self->line_row, mode == SWARF_FIND_LINE);
  gtk_widget_remove_css_class (self->line_row, "error");
  swarf_label_printf (self->line_range, _ ("1 to %u"), swarf_editor_count_lines (self->editor));
  if (mode == SWARF_FIND_CLOSED)
    return;
  GtkEditable *entry = seeks_text ? self->text : self->line;
  gtk_widget_grab_focus (GTK_WIDGET (entry));
  gtk_editable_select_region (entry, 0, -1);
}

SwarfFindMode swarf_find_bar_get_mode (SwarfFindBar *self) {
  return self->mode;
}

void swarf_find_bar_set_editor (SwarfFindBar *self, SwarfEditor *editor) {
  if (editor == self->editor)
    return;
  cancel_paging (self);
  if (self->context != NULL)
    g_signal_handlers_disconnect_by_data (self->context, self);
  g_clear_object (&self->context);
  g_set_object (&self->editor, editor);
  if (editor == NULL)
    return;
  self->buffer = gtk_text_view_get_buffer (swarf_editor_get_view (editor));
  self->context = gtk_source_search_context_new (GTK_SOURCE_BUFFER (self->buffer), self->settings);
  g_signal_connect_swapped (self->context, "notify::occurrences-count", G_CALLBACK (show_count), self);
  show_result (self, "", FALSE);
}

/* ---- Life ---- */

static void on_text_activated (GtkWidget *self) {
  gtk_widget_activate_action (self, "edit.find-next", NULL);
}

static void swarf_find_bar_dispose (GObject *object) {
  SwarfFindBar *self = SWARF_FIND_BAR (object);
  swarf_find_bar_set_editor (self, NULL);
  g_clear_object (&self->settings);
  G_OBJECT_CLASS (swarf_find_bar_parent_class)->dispose (object);
}

static void swarf_find_bar_class_init (SwarfFindBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = swarf_find_bar_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("editor/swarf-find-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfFindBar, text_row);
  gtk_widget_class_bind_template_child (widget_class, SwarfFindBar, replace_row);
  gtk_widget_class_bind_template_child (widget_class, SwarfFindBar, line_row);
  gtk_widget_class_bind_template_child (widget_class, SwarfFindBar, text);
  gtk_widget_class_bind_template_child (widget_class, SwarfFindBar, replacement);
  gtk_widget_class_bind_template_child (widget_class, SwarfFindBar, line);
  gtk_widget_class_bind_template_child (widget_class, SwarfFindBar, result);
  gtk_widget_class_bind_template_child (widget_class, SwarfFindBar, line_range);
  gtk_widget_class_bind_template_callback (widget_class, on_text_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_text_activated);
  gtk_widget_class_bind_template_callback (widget_class, go_to_line);
  gtk_widget_class_bind_template_callback (widget_class, swarf_find_bar_replace);
}

static void swarf_find_bar_init (SwarfFindBar *self) {
  self->settings = gtk_source_search_settings_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
