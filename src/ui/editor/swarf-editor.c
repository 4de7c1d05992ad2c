#include <glib/gi18n-lib.h>

#include "ui/editor/swarf-editor-private.h"
#include "ui/editor/swarf-gcode-style.h"
#include "ui/editor/swarf-paging.h"

#define NO_ROW (-1)

G_DEFINE_FINAL_TYPE (SwarfEditor, swarf_editor, ADW_TYPE_BIN)

enum {
  PROP_MODIFIED = 1
};
static GParamSpec *modified_property;
static guint edited_signal;

/* Returns FALSE if the line or the view has no size yet. GTK's own scrolling glides, and so lags behind a fast job. */
static gboolean bring_into_view (SwarfEditor *self) {
  GdkRectangle visible;
  GtkTextIter iter;
  int y, height;

  gtk_text_buffer_get_iter_at_line (self->buffer, &iter, self->wanted_row);
  gtk_text_view_get_line_yrange (self->view, &iter, &y, &height);
  gtk_text_view_get_visible_rect (self->view, &visible);
  if (height == 0 || visible.height <= 1)
    return FALSE;
  if (y < visible.y || y + height > visible.y + visible.height)
    gtk_adjustment_set_value (self->scroll, y - SWARF_LANDING_SHARE * visible.height);
  return TRUE;
}

static gboolean finish_scroll (gpointer data) {
  SwarfEditor *self = data;

  self->scroll_source = 0;
  if (self->wanted_row != NO_ROW && bring_into_view (self))
    self->wanted_row = NO_ROW;
  return G_SOURCE_REMOVE;
}

/* Lines move until all of the text is laid out, which GTK does in idle time. This waits behind that work. */
static void scroll_when_laid_out (SwarfEditor *self) {
  if (self->wanted_row != NO_ROW && self->scroll_source == 0)
    self->scroll_source = g_idle_add_full (GTK_TEXT_VIEW_PRIORITY_VALIDATE + 1, finish_scroll, self, NULL);
}

/* A window that is busy drawing has no idle time. GTK's own scrolling lays out its target without waiting. */
static void glide_to_wanted_row (SwarfEditor *self) {
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_line (self->buffer, &iter, self->wanted_row);
  gtk_text_buffer_move_mark (self->buffer, self->target, &iter);
  gtk_text_view_scroll_to_mark (self->view, self->target, 0.0, TRUE, 0.0, SWARF_LANDING_SHARE);
}

static gboolean was_landed_row_in_view (SwarfEditor *self) {
  GtkTextIter iter;
  int y, height;
  double top = gtk_adjustment_get_value (self->scroll);

  gtk_text_buffer_get_iter_at_line (self->buffer, &iter, self->landed_row);
  gtk_text_view_get_line_yrange (self->view, &iter, &y, &height);
  return y >= top && y + height <= top + self->view_height_px;
}

/* A bar that opens above or below the text must not cover the line that has just been gone to. */
static void on_scroll_changed (SwarfEditor *self) {
  double height_px = gtk_adjustment_get_page_size (self->scroll);
  gboolean has_shrunk = height_px < self->view_height_px;

  if (has_shrunk && self->wanted_row == NO_ROW && self->landed_row != NO_ROW) {
    guint line = self->first_line + (guint)self->landed_row;
    if ((line == self->current_line || line == swarf_editor_get_cursor_line (self)) && was_landed_row_in_view (self))
      self->wanted_row = self->landed_row;
  }
  self->view_height_px = height_px;
  if (has_shrunk && self->wanted_row != NO_ROW)
    glide_to_wanted_row (self);
  scroll_when_laid_out (self);
}

static void scroll_to (SwarfEditor *self, const GtkTextIter *iter) {
  self->wanted_row = self->landed_row = gtk_text_iter_get_line (iter);
  if (!bring_into_view (self))
    glide_to_wanted_row (self);
  scroll_when_laid_out (self);
}

static void follow_modified (SwarfEditor *self) {
  gboolean is_modified = self->list.revisions != NULL ? swarf_revisions_is_modified (self->list.revisions)
                                                      : gtk_text_buffer_get_modified (self->buffer);

  if (self->is_filling || is_modified == self->is_modified)
    return;
  self->is_modified = is_modified;
  g_object_notify_by_pspec (G_OBJECT (self), modified_property);
}

void swarf_editor_fill (SwarfEditor *self, const char *text, guint first_line) {
  GtkTextIter start;

  self->is_filling = TRUE;
  swarf_gcode_style_set_highlighted (GTK_SOURCE_BUFFER (self->buffer), swarf_paging_can_highlight (text));
  gtk_text_buffer_set_text (self->buffer, text, -1);
  gtk_text_buffer_set_modified (self->buffer, FALSE);
  self->is_filling = FALSE;
  self->first_line = first_line;
  swarf_line_marks_set_first_line (self->marks, first_line);
  gtk_text_buffer_get_start_iter (self->buffer, &start);
  gtk_text_buffer_place_cursor (self->buffer, &start);
  self->wanted_row = self->landed_row = NO_ROW;
  gtk_adjustment_set_value (self->scroll, 0.0);
}

void swarf_editor_show_notice (SwarfEditor *self, const char *text) {
  if (text == NULL)
    text = swarf_editor_is_busy (self) ? _ ("Replacing…") : self->list.obstacle;
  gtk_label_set_text (self->notice, text != NULL ? text : "");
  gtk_widget_set_visible (GTK_WIDGET (self->notice), text != NULL);
}

static void turn_page (GtkWidget *widget, const char *action, GVariant *unused) {
  guint line = swarf_editor_get_cursor_line (SWARF_EDITOR (widget));
  swarf_editor_show_line (SWARF_EDITOR (widget), g_str_equal (action, "editor.next-page")
                                                     ? line + SWARF_PAGE_LINES
                                                     : line - MIN (line, SWARF_PAGE_LINES));
}

/* A line past the end gives the last. */
static GtkTextIter reveal_line (SwarfEditor *self, guint line) {
  GtkTextIter iter;

  if (self->list.revisions != NULL)
    swarf_editor_list_reveal (self, line);
  gtk_text_buffer_get_iter_at_line (self->buffer, &iter, (int)MIN (line - self->first_line, (guint)G_MAXINT));
  scroll_to (self, &iter);
  return iter;
}

static gboolean is_locked (SwarfEditor *self) {
  return self->is_read_only || self->list.obstacle != NULL || swarf_editor_is_busy (self);
}

void swarf_editor_show_lock (SwarfEditor *self) {
  gtk_text_view_set_editable (self->view, !is_locked (self));
}

/* Some of the view's shortcuts change the buffer even when it is not editable, so the buffer has guards too. */
static void guard_deletion (SwarfEditor *self) {
  if (!self->is_filling && is_locked (self))
    g_signal_stop_emission_by_name (self->buffer, "delete-range");
}

static void begin_input (SwarfEditor *self) {
  self->is_new_input = TRUE;
}

static void guard_insertion (SwarfEditor *self, GtkTextIter *iter, const char *text, int n_bytes) {
  if (self->is_filling)
    return;

  const char *obstacle = self->is_new_input ? swarf_paging_find_obstacle (text, (gsize)n_bytes) : NULL;
  if (obstacle != NULL) {
    /* Translators: %s is a sentence that says why. */
    g_autofree char *notice = g_strdup_printf (_ ("Not pasted. %s Open it as a file instead."), obstacle);
    swarf_editor_show_notice (self, notice);
  }
  if (obstacle != NULL || is_locked (self))
    g_signal_stop_emission_by_name (self->buffer, "insert-text");
}

void swarf_editor_report_edit (SwarfEditor *self) {
  if (self->list.revisions != NULL)
    follow_modified (self);
  swarf_editor_show_notice (self, NULL);
  g_signal_emit (self, edited_signal, 0);
}

/* A list takes each action whole, such as the deletion and insertion that replace a word. */
static void on_buffer_changed (SwarfEditor *self) {
  if (self->is_filling)
    return;
  self->is_ahead = TRUE;
  if (self->list.revisions != NULL && self->is_new_input)
    return;
  if (self->list.revisions != NULL)
    swarf_editor_list_take_edit (self);
  swarf_editor_report_edit (self);
}

static void end_input (SwarfEditor *self) {
  self->is_new_input = FALSE;
  if (self->list.revisions != NULL && self->is_ahead)
    on_buffer_changed (self);
}

gboolean swarf_editor_can_undo (SwarfEditor *self, gboolean backward) {
  if (self->is_read_only || swarf_editor_is_busy (self))
    return FALSE;
  if (self->list.revisions != NULL)
    return swarf_revisions_can_step (self->list.revisions, backward);
  return (backward ? gtk_text_buffer_get_can_undo : gtk_text_buffer_get_can_redo) (self->buffer);
}

void swarf_editor_undo (SwarfEditor *self, gboolean backward) {
  if (!swarf_editor_can_undo (self, backward))
    return;
  if (self->list.revisions != NULL) {
    swarf_editor_list_undo (self, backward);
    return;
  }
  (backward ? gtk_text_buffer_undo : gtk_text_buffer_redo) (self->buffer);
  gtk_text_view_scroll_mark_onscreen (self->view, gtk_text_buffer_get_insert (self->buffer));
}

/* The view's own keys for these do nothing in a list, whose buffer keeps no history. */
static void activate_undo (GtkWidget *widget, const char *action, GVariant *unused) {
  swarf_editor_undo (SWARF_EDITOR (widget), g_str_equal (action, "editor.undo"));
}

void swarf_editor_set_source (SwarfEditor *self, SwarfSource *source) {
  g_return_if_fail (SWARF_IS_EDITOR (self));
  g_autoptr (SwarfSource) previous = self->source;
  self->source = source != NULL ? swarf_source_ref (source) : swarf_source_new ("", "");
  self->is_ahead = FALSE;
  g_autofree char *text = swarf_paging_dup_whole (self->source);
  gboolean is_list = text == NULL;

  swarf_editor_list_clear (&self->list);
  swarf_editor_set_current_line (self, 0);
  swarf_editor_set_diagnostics (self, NULL, NULL);
  gtk_text_buffer_set_enable_undo (self->buffer, !is_list);
  gtk_widget_set_visible (self->list_scrollbar, is_list);
  gtk_scrolled_window_set_policy (self->scroller, GTK_POLICY_AUTOMATIC,
                                  is_list ? GTK_POLICY_EXTERNAL : GTK_POLICY_AUTOMATIC);
  if (is_list)
    swarf_editor_list_open (self);
  else
    swarf_editor_fill (self, text, 1);
  swarf_editor_show_notice (self, NULL);
  swarf_editor_show_lock (self);
  follow_modified (self);
}

SwarfSource *swarf_editor_dup_source (SwarfEditor *self, const char *name) {
  g_return_val_if_fail (SWARF_IS_EDITOR (self), NULL);
  if (self->is_ahead && self->list.revisions == NULL) {
    g_autoptr (SwarfSource) previous = self->source;
    g_autofree char *text = NULL;
    g_object_get (self->buffer, "text", &text, NULL);
    self->source = swarf_source_revise (previous, 1, G_MAXUINT, text);
    self->is_ahead = FALSE;
  }
  return swarf_source_rename (self->source, name);
}

gboolean swarf_editor_is_busy (SwarfEditor *self) {
  return self->list.replacing != NULL;
}

gboolean swarf_editor_get_modified (SwarfEditor *self) {
  g_return_val_if_fail (SWARF_IS_EDITOR (self), FALSE);
  return self->is_modified;
}

void swarf_editor_mark_saved (SwarfEditor *self) {
  g_return_if_fail (SWARF_IS_EDITOR (self));
  if (self->list.revisions != NULL)
    swarf_revisions_mark_saved (self->list.revisions);
  gtk_text_buffer_set_modified (self->buffer, FALSE);
  follow_modified (self);
}

void swarf_editor_set_read_only (SwarfEditor *self, gboolean read_only) {
  g_return_if_fail (SWARF_IS_EDITOR (self));
  self->is_read_only = read_only;
  swarf_editor_show_lock (self);
}

void swarf_editor_set_current_line (SwarfEditor *self, guint line) {
  g_return_if_fail (SWARF_IS_EDITOR (self));
  if (line == self->current_line)
    return;
  self->current_line = line;
  swarf_line_marks_set_current (self->marks, line);
  if (line > 0 && self->follows)
    reveal_line (self, line);
}

guint swarf_editor_get_current_line (SwarfEditor *self) {
  return self->current_line;
}

void swarf_editor_set_simulated (SwarfEditor *self, gboolean is_simulated) {
  swarf_line_marks_set_simulated (self->marks, is_simulated);
}

void swarf_editor_set_follows (SwarfEditor *self, gboolean follows) {
  if (follows && !self->follows && self->current_line > 0)
    reveal_line (self, self->current_line);
  self->follows = follows;
}

void swarf_editor_set_diagnostics (SwarfEditor *self, GPtrArray *diagnostics, const char *file) {
  g_return_if_fail (SWARF_IS_EDITOR (self));
  swarf_line_marks_set_diagnostics (self->marks, diagnostics, file);
}

void swarf_editor_show_line (SwarfEditor *self, guint line) {
  g_return_if_fail (SWARF_IS_EDITOR (self));
  GtkTextIter iter = reveal_line (self, MAX (line, 1));
  gtk_text_buffer_place_cursor (self->buffer, &iter);
}

void swarf_editor_select (SwarfEditor *self, const GtkTextIter *start, const GtkTextIter *end) {
  gtk_text_buffer_select_range (self->buffer, start, end);
  scroll_to (self, start);
  gtk_text_view_scroll_mark_onscreen (self->view, gtk_text_buffer_get_selection_bound (self->buffer));
}

/* ---- Reading ---- */

static GtkTextIter get_cursor (SwarfEditor *self) {
  GtkTextIter iter;
  gtk_text_buffer_get_iter_at_mark (self->buffer, &iter, gtk_text_buffer_get_insert (self->buffer));
  return iter;
}

guint swarf_editor_get_cursor_line (SwarfEditor *self) {
  GtkTextIter cursor = get_cursor (self);
  return self->first_line + (guint)gtk_text_iter_get_line (&cursor);
}

char *swarf_editor_dup_cursor_text (SwarfEditor *self, gsize *index) {
  GtkTextIter start = get_cursor (self);
  GtkTextIter end = start;
  *index = (gsize)gtk_text_iter_get_line_index (&start);
  gtk_text_iter_set_line_offset (&start, 0);
  if (!gtk_text_iter_ends_line (&end))
    gtk_text_iter_forward_to_line_end (&end);
  return gtk_text_iter_get_text (&start, &end);
}

char *swarf_editor_dup_cursor_messages (SwarfEditor *self) {
  GtkTextIter cursor = get_cursor (self);
  return swarf_line_marks_dup_messages (self->marks, &cursor);
}

gboolean swarf_editor_is_empty (SwarfEditor *self) {
  return self->list.revisions == NULL && gtk_text_buffer_get_char_count (self->buffer) == 0;
}

guint swarf_editor_count_lines (SwarfEditor *self) {
  return self->list.revisions != NULL ? swarf_source_get_n_lines (self->source)
                                      : (guint)gtk_text_buffer_get_line_count (self->buffer);
}

GtkTextView *swarf_editor_get_view (SwarfEditor *self) {
  return self->view;
}

guint swarf_editor_get_first_line (SwarfEditor *self) {
  return self->first_line;
}

SwarfSource *swarf_editor_get_paged_source (SwarfEditor *self) {
  return self->list.revisions != NULL ? self->source : NULL;
}

/* ---- Life ---- */

/* The menu's actions are about the cursor's line, which must be the one under the pointer. */
static void place_cursor_for_menu (SwarfEditor *self, int n_presses, double x, double y) {
  GtkTextIter iter, start, end;
  int buffer_x, buffer_y;

  gtk_text_view_window_to_buffer_coords (self->view, GTK_TEXT_WINDOW_WIDGET, (int)x, (int)y, &buffer_x, &buffer_y);
  if (!gtk_text_view_get_iter_at_location (self->view, &iter, buffer_x, buffer_y))
    gtk_text_view_get_line_at_y (self->view, &iter, buffer_y, NULL);
  gtk_text_buffer_get_selection_bounds (self->buffer, &start, &end);
  if (!gtk_text_iter_in_range (&iter, &start, &end))
    gtk_text_buffer_place_cursor (self->buffer, &iter);
}

/* A slip of the finger would move text, and a dropped file, which is the window's, would leave a false cursor. */
static void refuse_drops (GtkWidget *view) {
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (view);
  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);
    if (GTK_IS_DROP_TARGET (controller))
      gtk_drop_target_set_actions (GTK_DROP_TARGET (controller), 0);
  }
}

static gboolean swarf_editor_grab_focus (GtkWidget *widget) {
  return gtk_widget_grab_focus (GTK_WIDGET (SWARF_EDITOR (widget)->view));
}

static void swarf_editor_get_property (GObject *object, guint id, GValue *value, GParamSpec *property) {
  if (id == PROP_MODIFIED)
    g_value_set_boolean (value, SWARF_EDITOR (object)->is_modified);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, property);
}

static void swarf_editor_dispose (GObject *object) {
  SwarfEditor *self = SWARF_EDITOR (object);

  self->wanted_row = self->landed_row = NO_ROW;
  g_clear_handle_id (&self->scroll_source, g_source_remove);
  swarf_editor_list_clear (&self->list);
  g_clear_pointer (&self->source, swarf_source_unref);
  G_OBJECT_CLASS (swarf_editor_parent_class)->dispose (object);
}

static void swarf_editor_class_init (SwarfEditorClass *klass) {
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = swarf_editor_get_property;
  object_class->dispose = swarf_editor_dispose;
  widget_class->grab_focus = swarf_editor_grab_focus;
  modified_property = g_param_spec_boolean ("modified", NULL, NULL, FALSE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (object_class, PROP_MODIFIED, modified_property);
  edited_signal = g_signal_new ("edited", SWARF_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  gtk_source_init ();
  g_type_ensure (GTK_SOURCE_TYPE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, "/org/swarfcnc/Swarf/editor/swarf-editor.ui");
  gtk_widget_class_bind_template_child (widget_class, SwarfEditor, view);
  gtk_widget_class_bind_template_child (widget_class, SwarfEditor, scroll);
  gtk_widget_class_bind_template_child (widget_class, SwarfEditor, notice);
  gtk_widget_class_bind_template_child (widget_class, SwarfEditor, scroller);
  gtk_widget_class_bind_template_child (widget_class, SwarfEditor, list_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfEditor, list_scrollbar);
  gtk_widget_class_bind_template_child (widget_class, SwarfEditor, list_scroll);
  gtk_widget_class_bind_template_callback (widget_class, on_scroll_changed);
  gtk_widget_class_bind_template_callback (widget_class, place_cursor_for_menu);
  gtk_widget_class_install_action (widget_class, "editor.previous-page", NULL, turn_page);
  gtk_widget_class_install_action (widget_class, "editor.next-page", NULL, turn_page);
  gtk_widget_class_install_action (widget_class, "editor.undo", NULL, activate_undo);
  gtk_widget_class_install_action (widget_class, "editor.redo", NULL, activate_undo);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "editor.undo", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK | GDK_SHIFT_MASK, "editor.redo", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_y, GDK_CONTROL_MASK, "editor.redo", NULL);
}

static void swarf_editor_init (SwarfEditor *self) {
  self->wanted_row = self->landed_row = NO_ROW;
  self->follows = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
  refuse_drops (GTK_WIDGET (self->view));
  self->first_line = 1;
  self->source = swarf_source_new ("", "");
  self->buffer = gtk_text_view_get_buffer (self->view);
  GtkTextIter start = get_cursor (self);
  self->target = gtk_text_buffer_create_mark (self->buffer, NULL, &start, TRUE);
  swarf_gcode_style_attach (GTK_SOURCE_BUFFER (self->buffer));
  self->marks = swarf_line_marks_attach (GTK_SOURCE_VIEW (self->view));
  swarf_editor_list_attach (self);
  g_signal_connect_object (self->buffer, "begin-user-action", G_CALLBACK (begin_input), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->buffer, "end-user-action", G_CALLBACK (end_input), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->buffer, "insert-text", G_CALLBACK (guard_insertion), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->buffer, "delete-range", G_CALLBACK (guard_deletion), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->buffer, "changed", G_CALLBACK (on_buffer_changed), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (self->buffer, "modified-changed", G_CALLBACK (follow_modified), self, G_CONNECT_SWAPPED);
}
