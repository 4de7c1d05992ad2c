/* The editor as a virtual list, for a program that a text view cannot hold. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/gcode/swarf-source-search.h"
#include "ui/editor/swarf-editor-private.h"
#include "ui/editor/swarf-paging.h"

/* Of a new window, those above the view. Each is laid out before the view can be put in its place. */
#define LEAD_LINES 150U
#define LINES_PER_NOTCH 3.0

/* A place in the program, which outlasts the window. */
typedef struct {
  guint line;
  int offset;
} Spot;

static gboolean is_list (SwarfEditor *self) {
  return self->list.revisions != NULL;
}

static guint go_back (guint line, guint n_lines) {
  return line > n_lines ? line - n_lines : 1;
}

static guint get_last_line (SwarfEditor *self) {
  return self->first_line + (guint)gtk_text_buffer_get_line_count (self->buffer) - 1;
}

static double measure_row_px (SwarfEditor *self) {
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self->view), "X");
  int height_px = 0;
  pango_layout_get_pixel_size (layout, NULL, &height_px);
  return MAX (height_px, 1);
}

static guint count_rows_in_view (SwarfEditor *self) {
  return (guint)MAX (gtk_adjustment_get_page_size (self->list_scroll), 1.0);
}

static guint get_top_line (SwarfEditor *self) {
  return (guint)gtk_adjustment_get_value (self->list_scroll) + 1;
}

/* ---- The window ---- */

static Spot get_spot (SwarfEditor *self, GtkTextMark *mark) {
  GtkTextIter iter;
  gtk_text_buffer_get_iter_at_mark (self->buffer, &iter, mark);
  return (Spot){ self->first_line + (guint)gtk_text_iter_get_line (&iter), gtk_text_iter_get_line_offset (&iter) };
}

static gboolean find_spot (SwarfEditor *self, Spot spot, GtkTextIter *iter) {
  if (spot.line < self->first_line || spot.line > get_last_line (self))
    return FALSE;
  gtk_text_buffer_get_iter_at_line_offset (self->buffer, iter, (int)(spot.line - self->first_line), spot.offset);
  return TRUE;
}

/* The cursor and the selection stay if the new window has them. Otherwise the cursor goes to `top_line`. */
static void load_window (SwarfEditor *self, guint first_line, guint top_line) {
  SwarfEditorList *list = &self->list;
  Spot cursor = get_spot (self, gtk_text_buffer_get_insert (self->buffer));
  Spot bound = get_spot (self, gtk_text_buffer_get_selection_bound (self->buffer));
  guint n_lines = swarf_source_get_n_lines (self->source);
  first_line = MIN (first_line, go_back (n_lines + 1, SWARF_PAGE_LINES));
  list->n_lines = MIN (SWARF_PAGE_LINES, n_lines + 1 - first_line);
  list->reaches_end = first_line + list->n_lines > n_lines;
  g_autofree char *text = swarf_paging_dup_page (self->source, first_line, &list->obstacle);
  swarf_editor_fill (self, text, first_line);
  swarf_editor_show_notice (self, NULL);
  swarf_editor_show_lock (self);

  GtkTextIter cursor_iter, bound_iter;
  if (find_spot (self, cursor, &cursor_iter) && find_spot (self, bound, &bound_iter))
    gtk_text_buffer_select_range (self->buffer, &cursor_iter, &bound_iter);
  else if (find_spot (self, (Spot){ top_line }, &cursor_iter))
    gtk_text_buffer_place_cursor (self->buffer, &cursor_iter);
}

/* For a view of those lines. It reaches to where the selection starts if it can, so that a Shift-click extends that. */
static guint choose_first_line (SwarfEditor *self, guint top_line, guint bottom_line) {
  guint anchor = get_spot (self, gtk_text_buffer_get_selection_bound (self->buffer)).line;
  guint least = go_back (MAX (anchor, bottom_line), SWARF_PAGE_LINES - 1), most = MIN (anchor, top_line);
  guint first_line = go_back (top_line, LEAD_LINES);
  return least <= most ? CLAMP (first_line, least, most) : first_line;
}

/* ---- Scrolling ---- */

/* A new line has no height until GTK lays it out, which it does in idle time, or at once for what is scrolled to. So
 * this scrolls down to the row, a screenful at a time, and no frame shows the view in the wrong place. */
static void put_row_at_top (SwarfEditor *self, double row) {
  double page_px = gtk_adjustment_get_page_size (self->scroll);
  GtkTextIter iter;
  int y = 0, height = 0, last_y = -1;
  gtk_text_buffer_get_iter_at_line (self->buffer, &iter, (int)row);
  g_signal_emit_by_name (self->scroll, "value-changed");
  for (;; last_y = y) {
    gtk_text_view_get_line_yrange (self->view, &iter, &y, &height);
    if (y == last_y)
      return;
    double top_px = height > 0 ? y + floor ((row - floor (row)) * height) : y - 1;
    gtk_adjustment_set_upper (self->scroll, MAX (gtk_adjustment_get_upper (self->scroll), top_px + page_px));
    gtk_adjustment_set_value (self->scroll, top_px);
  }
}

static void fit_scrollbar (SwarfEditor *self, double n_above) {
  double n_rows = gtk_adjustment_get_page_size (self->scroll) / measure_row_px (self);
  double n_lines = swarf_source_get_n_lines (self->source) + 1.0; /* The cursor can stand after the last line end. */
  gboolean was_scrolling = self->list.is_scrolling;
  self->list.is_scrolling = TRUE;
  gtk_adjustment_configure (self->list_scroll, n_above, 0.0, MAX (n_lines, n_rows), 1.0, n_rows, n_rows);
  self->list.is_scrolling = was_scrolling;
}

/* Left to idle time, each new window would first show in black. */
static void colour_lines (SwarfEditor *self, guint top_line, guint bottom_line) {
  GtkTextIter start, end;
  gtk_text_buffer_get_iter_at_line (self->buffer, &start, (int)(top_line - self->first_line));
  gtk_text_buffer_get_iter_at_line (self->buffer, &end, (int)(bottom_line + 1 - self->first_line));
  gtk_source_buffer_ensure_highlight (GTK_SOURCE_BUFFER (self->buffer), &start, &end);
}

static void scroll_list (SwarfEditor *self, double n_above, gboolean needs_window) {
  self->list.is_scrolling = TRUE;
  fit_scrollbar (self, n_above);
  guint top_line = get_top_line (self), bottom_line = top_line + count_rows_in_view (self) + 1;
  if (needs_window || top_line < self->first_line || (bottom_line > get_last_line (self) && !self->list.reaches_end))
    load_window (self, needs_window ? go_back (top_line, LEAD_LINES) : choose_first_line (self, top_line, bottom_line),
                 top_line + 1);
  colour_lines (self, top_line, bottom_line);
  if (gtk_adjustment_get_page_size (self->scroll) > 1.0)
    put_row_at_top (self, gtk_adjustment_get_value (self->list_scroll) + 1.0 - self->first_line);
  self->list.is_scrolling = FALSE;
}

static void on_list_scrolled (SwarfEditor *self) {
  if (is_list (self) && !self->list.is_scrolling)
    scroll_list (self, gtk_adjustment_get_value (self->list_scroll), FALSE);
}

/* The view scrolls by itself after its cursor, and changes its size. */
static void on_view_scrolled (SwarfEditor *self) {
  if (!is_list (self) || self->list.is_scrolling || self->is_filling)
    return;
  GtkTextIter iter;
  int top_px = (int)gtk_adjustment_get_value (self->scroll), y = 0, height = 0;
  gtk_text_view_get_line_at_y (self->view, &iter, top_px, NULL);
  gtk_text_view_get_line_yrange (self->view, &iter, &y, &height);
  if (height > 0)
    fit_scrollbar (self, self->first_line - 1.0 + gtk_text_iter_get_line (&iter) + (double)(top_px - y) / height);
}

static void reveal (SwarfEditor *self, guint line, gboolean needs_window) {
  double n_above = gtk_adjustment_get_value (self->list_scroll);
  fit_scrollbar (self, n_above);
  double n_rows = gtk_adjustment_get_page_size (self->list_scroll);
  gboolean is_in_view = line - 1.0 >= n_above && line <= n_above + n_rows;
  scroll_list (self, is_in_view ? n_above : ceil (line - 1.0 - SWARF_LANDING_SHARE * n_rows), needs_window);
}

void swarf_editor_list_reveal (SwarfEditor *self, guint line) {
  reveal (self, line, FALSE);
}

/* GTK would scroll only as far as the window goes. */
static gboolean on_wheel (SwarfEditor *self, double dx, double dy, GtkEventControllerScroll *wheel) {
  GdkModifierType held = gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (wheel));
  if (!is_list (self) || fabs (dx) > fabs (dy) || (held & GDK_SHIFT_MASK) != 0)
    return GDK_EVENT_PROPAGATE;
  gboolean has_notches = gtk_event_controller_scroll_get_unit (wheel) == GDK_SCROLL_UNIT_WHEEL;
  double n_lines = has_notches ? LINES_PER_NOTCH * dy : dy / measure_row_px (self);
  gtk_adjustment_set_value (self->list_scroll, gtk_adjustment_get_value (self->list_scroll) + n_lines);
  return GDK_EVENT_STOP;
}

static void on_finger_down (SwarfEditor *self) {
  self->list.drag_start = NAN;
}

static void on_finger_moved (SwarfEditor *self, double dx, double dy, GtkGesture *drag) {
  if (isnan (self->list.drag_start)) {
    if (!is_list (self) || fabs (dx) > fabs (dy) ||
        !gtk_drag_check_threshold (self->list_box, 0, 0, 0, (int)ceil (fabs (dy))))
      return;
    self->list.drag_start = gtk_adjustment_get_value (self->list_scroll);
    gtk_gesture_set_state (drag, GTK_EVENT_SEQUENCE_CLAIMED);
  }
  gtk_adjustment_set_value (self->list_scroll, self->list.drag_start - dy / measure_row_px (self));
}

/* ---- Keys ---- */

static void say_what_is_selected (SwarfEditor *self) {
  g_autofree char *text = g_strdup_printf (_ ("In a large program a selection stays within lines %u to %u."),
                                           self->first_line, self->first_line + self->list.n_lines - 1);
  swarf_editor_show_notice (self, text);
}

static void on_select_all (SwarfEditor *self, gboolean selects) {
  if (is_list (self) && selects)
    say_what_is_selected (self);
}

/* The view would count its page in pixels, and lines that it has not laid out have none. */
static void move_by_rows (SwarfEditor *self, int n_rows) {
  Spot cursor = get_spot (self, gtk_text_buffer_get_insert (self->buffer));
  guint last_line = swarf_source_get_n_lines (self->source) + 1;
  cursor.line = n_rows < 0 ? go_back (cursor.line, (guint)-n_rows) : MIN (cursor.line + (guint)n_rows, last_line);
  scroll_list (self, gtk_adjustment_get_value (self->list_scroll) + n_rows, FALSE);
  swarf_editor_show_line (self, cursor.line);
  GtkTextIter iter;
  if (find_spot (self, cursor, &iter))
    gtk_text_buffer_place_cursor (self->buffer, &iter);
  g_signal_stop_emission_by_name (self->view, "move-cursor");
}

/* Before the view moves its cursor, the window is put where that has room. */
static void on_move_cursor (SwarfEditor *self, GtkMovementStep step, int count, gboolean extends) {
  if (!is_list (self))
    return;
  guint line = swarf_editor_get_cursor_line (self), n_rows = count_rows_in_view (self);
  gboolean is_near_edge = count < 0 ? self->first_line > 1 && line <= self->first_line + n_rows + 1
                                    : !self->list.reaches_end && line + n_rows + 1 >= get_last_line (self);
  if (extends && (is_near_edge || step == GTK_MOVEMENT_BUFFER_ENDS))
    say_what_is_selected (self);
  else if (step == GTK_MOVEMENT_BUFFER_ENDS)
    swarf_editor_show_line (self, count < 0 ? 1 : G_MAXUINT);
  else if (step == GTK_MOVEMENT_PAGES && !extends)
    move_by_rows (self, count * (int)n_rows);
  else if (is_near_edge)
    scroll_list (self, CLAMP (get_top_line (self), go_back (line, n_rows - 1), line) - 1.0, TRUE);
}

/* ---- Editing ---- */

static void follow_revisions (SwarfEditor *self) {
  swarf_source_unref (self->source);
  self->source = swarf_source_ref (swarf_revisions_get_source (self->list.revisions));
}

void swarf_editor_list_take_edit (SwarfEditor *self) {
  SwarfEditorList *list = &self->list;
  g_autofree char *shown = NULL;
  g_object_get (self->buffer, "text", &shown, NULL);
  g_autofree char *text = g_strconcat (shown, list->reaches_end ? "" : "\n", NULL);
  g_autoptr (SwarfSource) revised = swarf_source_revise (self->source, self->first_line, list->n_lines, text);
  self->is_ahead = FALSE;
  if (revised == self->source)
    return;
  guint line = swarf_editor_get_cursor_line (self);
  guint n_outside = swarf_source_get_n_lines (self->source) - list->n_lines;
  guint n_inside = swarf_source_get_n_lines (revised) - n_outside;
  gboolean keeps_lines = n_inside == list->n_lines;
  swarf_revisions_add (list->revisions, revised, line, keeps_lines && line == list->edited_line);
  list->edited_line = keeps_lines ? line : 0;
  list->n_lines = n_inside;
  follow_revisions (self);
  on_view_scrolled (self);
}

static void show_revision (SwarfEditor *self, guint line) {
  self->list.edited_line = 0;
  follow_revisions (self);
  reveal (self, line, TRUE);
  if (swarf_editor_get_cursor_line (self) != line)
    swarf_editor_show_line (self, line);
  swarf_editor_report_edit (self);
}

void swarf_editor_list_undo (SwarfEditor *self, gboolean backward) {
  show_revision (self, swarf_revisions_step (self->list.revisions, backward));
}

typedef struct {
  SwarfSource *source;
  char *text, *replacement;
} Order;

static void free_order (gpointer data) {
  Order *order = data;
  swarf_source_unref (order->source);
  g_free (order->text);
  g_free (order->replacement);
  g_free (order);
}

static void replace_in_thread (GTask *task, gpointer object, gpointer data, GCancellable *cancellable) {
  const Order *order = data;
  GError *error = NULL;
  SwarfSource *source = swarf_source_replace_all (order->source, order->text, order->replacement, cancellable, &error);
  if (source != NULL)
    g_task_return_pointer (task, source, (GDestroyNotify)swarf_source_unref);
  else
    g_task_return_error (task, error);
}

static void on_replaced (GObject *object, GAsyncResult *result, gpointer data) {
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfSource) source = g_task_propagate_pointer (G_TASK (result), &error);
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return; /* The editor may be gone. */
  SwarfEditor *self = data;
  g_clear_object (&self->list.replacing);
  swarf_editor_show_notice (self, error != NULL ? error->message : NULL);
  swarf_editor_show_lock (self);
  if (source == NULL || source == self->source)
    return;
  guint line = swarf_editor_get_cursor_line (self);
  swarf_revisions_add (self->list.revisions, source, line, FALSE);
  show_revision (self, line);
}

void swarf_editor_replace_in_list (SwarfEditor *self, const char *text, const char *replacement) {
  g_return_if_fail (is_list (self) && gtk_text_view_get_editable (self->view));
  Order *order = g_new (Order, 1);
  *order = (Order){ swarf_source_ref (self->source), g_strdup (text), g_strdup (replacement) };
  self->list.replacing = g_cancellable_new ();
  swarf_editor_show_notice (self, NULL);
  swarf_editor_show_lock (self);
  g_autoptr (GTask) task = g_task_new (NULL, self->list.replacing, on_replaced, self);
  g_task_set_task_data (task, order, free_order);
  g_task_run_in_thread (task, replace_in_thread);
}

/* ---- Life ---- */

void swarf_editor_list_open (SwarfEditor *self) {
  self->list.revisions = swarf_revisions_new (self->source);
  swarf_editor_fill (self, "", 1);
  scroll_list (self, 0.0, TRUE);
}

void swarf_editor_list_clear (SwarfEditorList *list) {
  g_cancellable_cancel (list->replacing);
  g_clear_object (&list->replacing);
  g_clear_pointer (&list->revisions, swarf_revisions_free);
  *list = (SwarfEditorList){ .drag_start = NAN };
}

void swarf_editor_list_attach (SwarfEditor *self) {
  GtkEventController *wheel = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());
  gtk_gesture_single_set_touch_only (GTK_GESTURE_SINGLE (drag), TRUE);
  gtk_event_controller_set_propagation_phase (wheel, GTK_PHASE_CAPTURE);
  gtk_event_controller_set_propagation_phase (drag, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (self->list_box, wheel);
  gtk_widget_add_controller (self->list_box, drag);
  const struct {
    gpointer object;
    const char *signal;
    GCallback handler;
  } handlers[] = {
    { wheel, "scroll", G_CALLBACK (on_wheel) },
    { drag, "drag-begin", G_CALLBACK (on_finger_down) },
    { drag, "drag-update", G_CALLBACK (on_finger_moved) },
    { self->list_scroll, "value-changed", G_CALLBACK (on_list_scrolled) },
    { self->scroll, "value-changed", G_CALLBACK (on_view_scrolled) },
    { self->scroll, "changed", G_CALLBACK (on_view_scrolled) },
    { self->view, "move-cursor", G_CALLBACK (on_move_cursor) },
    { self->view, "select-all", G_CALLBACK (on_select_all) },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (handlers); i++)
    g_signal_connect_object (handlers[i].object, handlers[i].signal, handlers[i].handler, self, G_CONNECT_SWAPPED);
}
