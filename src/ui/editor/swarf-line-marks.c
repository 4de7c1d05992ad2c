#include "ui/editor/swarf-line-marks.h"

#define MESSAGE_KEY "swarf-message"
#define MIN_DIGITS 3

typedef enum {
  KIND_CURRENT,
  KIND_SIMULATED,
  KIND_ERROR,
  KIND_WARNING,
  N_KINDS,
} Kind;

/* The first that a line has is the one that shows. */
static const struct {
  const char *category; /* Also the name of its style in the schemes. */
  const char *sign;
} kinds[N_KINDS] = {
  [KIND_CURRENT] = { "mark:current", "▶" },
  [KIND_SIMULATED] = { "mark:simulated", "◆" },
  [KIND_ERROR] = { "mark:error", "✕" },
  [KIND_WARNING] = { "mark:warning", "!" },
};

struct _SwarfLineMarks {
  GtkSourceGutterRendererText parent_instance;
  GtkSourceView *view; /* Both outlive this. */
  GtkSourceBuffer *buffer;
  char *colours[N_KINDS];
  GtkTextTag *underlines[N_KINDS]; /* The buffer's. NULL for the machine's line. */
  int n_digits;

  guint first_line, current_line;
  gboolean is_simulated;
  GPtrArray *diagnostics;
};

G_DEFINE_FINAL_TYPE (SwarfLineMarks, swarf_line_marks, GTK_SOURCE_TYPE_GUTTER_RENDERER_TEXT)

static void remove_marks (SwarfLineMarks *self, Kind kind) {
  GtkTextIter start, end;

  gtk_text_buffer_get_bounds (GTK_TEXT_BUFFER (self->buffer), &start, &end);
  gtk_source_buffer_remove_source_marks (self->buffer, &start, &end, kinds[kind].category);
  if (self->underlines[kind] != NULL)
    gtk_text_buffer_remove_tag (GTK_TEXT_BUFFER (self->buffer), self->underlines[kind], &start, &end);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

/* NULL if the buffer does not hold that line. */
static GtkSourceMark *add_mark (SwarfLineMarks *self, Kind kind, guint line) {
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self->buffer);
  GtkTextIter iter;

  if (line < self->first_line || line - self->first_line >= (guint)gtk_text_buffer_get_line_count (buffer))
    return NULL;
  gtk_text_buffer_get_iter_at_line (buffer, &iter, (int)(line - self->first_line));
  GtkTextIter end = iter;
  if (self->underlines[kind] != NULL && !gtk_text_iter_ends_line (&end)) {
    gtk_text_iter_forward_to_line_end (&end);
    gtk_text_buffer_apply_tag (buffer, self->underlines[kind], &iter, &end);
  }
  return gtk_source_buffer_create_source_mark (self->buffer, NULL, kinds[kind].category, &iter);
}

static void place_current (SwarfLineMarks *self) {
  remove_marks (self, KIND_CURRENT);
  remove_marks (self, KIND_SIMULATED);
  add_mark (self, self->is_simulated ? KIND_SIMULATED : KIND_CURRENT, self->current_line);
}

static void place_diagnostics (SwarfLineMarks *self) {
  remove_marks (self, KIND_ERROR);
  remove_marks (self, KIND_WARNING);
  for (guint i = 0; i < self->diagnostics->len; i++) {
    const SwarfDiagnostic *diagnostic = self->diagnostics->pdata[i];
    Kind kind = diagnostic->severity == SWARF_SEVERITY_ERROR ? KIND_ERROR : KIND_WARNING;
    GtkSourceMark *mark = add_mark (self, kind, diagnostic->place.line);
    if (mark != NULL)
      g_object_set_data (G_OBJECT (mark), MESSAGE_KEY, diagnostic->message);
  }
}

static char *dup_markup (SwarfLineMarks *self, guint row) {
  guint line = self->first_line + row;

  for (Kind kind = 0; kind < N_KINDS; kind++) {
    g_autoptr (GSList) marks =
        gtk_source_buffer_get_source_marks_at_line (self->buffer, (int)row, kinds[kind].category);
    if (marks != NULL && self->colours[kind] != NULL)
      return g_strdup_printf ("<span color='%s' weight='bold'>%s %*u</span>", self->colours[kind], kinds[kind].sign,
                              self->n_digits, line);
  }
  return g_strdup_printf ("%u", line);
}

static void swarf_line_marks_query_data (GtkSourceGutterRenderer *renderer, GtkSourceGutterLines *lines, guint row) {
  g_autofree char *markup = dup_markup (SWARF_LINE_MARKS (renderer), row);
  gtk_source_gutter_renderer_text_set_markup (GTK_SOURCE_GUTTER_RENDERER_TEXT (renderer), markup, -1);
}

static void swarf_line_marks_measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                                      int *natural, int *minimum_baseline, int *natural_baseline) {
  SwarfLineMarks *self = SWARF_LINE_MARKS (widget);
  g_autofree char *widest = g_strdup_printf ("%s %0*d", kinds[KIND_CURRENT].sign, self->n_digits, 0);
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, widest);

  *minimum = 0;
  if (orientation == GTK_ORIENTATION_HORIZONTAL) {
    pango_layout_get_pixel_size (layout, minimum, NULL);
    *minimum += 2 * gtk_source_gutter_renderer_get_xpad (GTK_SOURCE_GUTTER_RENDERER (self));
  }
  *natural = *minimum;
}

static void count_digits (SwarfLineMarks *self) {
  guint last_line = self->first_line + (guint)gtk_text_buffer_get_line_count (GTK_TEXT_BUFFER (self->buffer)) - 1;
  int n_digits = g_snprintf (NULL, 0, "%*u", MIN_DIGITS, last_line);

  if (n_digits != self->n_digits)
    gtk_widget_queue_resize (GTK_WIDGET (self));
  self->n_digits = n_digits;
}

char *swarf_line_marks_dup_messages (SwarfLineMarks *self, const GtkTextIter *iter) {
  GString *text = g_string_new (NULL);
  g_autoptr (GSList) marks =
      gtk_source_buffer_get_source_marks_at_line (self->buffer, gtk_text_iter_get_line (iter), NULL);

  for (const GSList *link = marks; link != NULL; link = link->next) {
    const char *message = g_object_get_data (link->data, MESSAGE_KEY);
    if (message != NULL)
      g_string_append_printf (text, "%s%s", text->len > 0 ? "\n" : "", message);
  }
  return g_string_free (text, FALSE);
}

static gboolean query_tooltip (SwarfLineMarks *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip) {
  GtkTextView *view = GTK_TEXT_VIEW (self->view);
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self->buffer);
  GtkTextIter iter;

  gtk_text_view_window_to_buffer_coords (view, GTK_TEXT_WINDOW_WIDGET, x, y, NULL, &y);
  if (by_keyboard)
    gtk_text_buffer_get_iter_at_mark (buffer, &iter, gtk_text_buffer_get_insert (buffer));
  else
    gtk_text_view_get_line_at_y (view, &iter, y, NULL);

  g_autofree char *text = swarf_line_marks_dup_messages (self, &iter);
  gtk_tooltip_set_text (tooltip, text);
  return *text != '\0';
}

static void follow_scheme (SwarfLineMarks *self) {
  GtkSourceStyleScheme *scheme = gtk_source_buffer_get_style_scheme (self->buffer);

  for (Kind kind = 0; scheme != NULL && kind < N_KINDS; kind++) {
    g_autoptr (GtkSourceMarkAttributes) attributes = gtk_source_mark_attributes_new ();
    g_autofree char *background = NULL;
    GdkRGBA rgba;

    g_free (self->colours[kind]);
    g_object_get (gtk_source_style_scheme_get_style (scheme, kinds[kind].category), "foreground", &self->colours[kind],
                  "line-background", &background, NULL);
    gdk_rgba_parse (&rgba, self->colours[kind]);
    if (self->underlines[kind] != NULL)
      g_object_set (self->underlines[kind], "underline-rgba", &rgba, NULL);
    gdk_rgba_parse (&rgba, background);
    gtk_source_mark_attributes_set_background (attributes, &rgba);
    gtk_source_view_set_mark_attributes (self->view, kinds[kind].category, attributes, (int)(N_KINDS - kind));
  }
}

SwarfLineMarks *swarf_line_marks_attach (GtkSourceView *view) {
  SwarfLineMarks *self = g_object_new (SWARF_TYPE_LINE_MARKS, "xalign", 1.0, "yalign", 0.5, "xpad", 5, NULL);

  self->view = view;
  self->buffer = GTK_SOURCE_BUFFER (gtk_text_view_get_buffer (GTK_TEXT_VIEW (view)));
  for (Kind kind = KIND_ERROR; kind < N_KINDS; kind++)
    self->underlines[kind] = gtk_text_buffer_create_tag (GTK_TEXT_BUFFER (self->buffer), kinds[kind].category,
                                                         "underline", PANGO_UNDERLINE_ERROR, NULL);
  follow_scheme (self);
  g_signal_connect_object (self->buffer, "notify::style-scheme", G_CALLBACK (follow_scheme), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->buffer, "changed", G_CALLBACK (count_digits), self, G_CONNECT_SWAPPED);
  /* The cursor's number is bold. */
  g_signal_connect_object (self->buffer, "cursor-moved", G_CALLBACK (gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (view, "query-tooltip", G_CALLBACK (query_tooltip), self, G_CONNECT_SWAPPED);
  gtk_widget_set_has_tooltip (GTK_WIDGET (view), TRUE);
  gtk_source_gutter_insert (gtk_source_view_get_gutter (view, GTK_TEXT_WINDOW_LEFT), GTK_SOURCE_GUTTER_RENDERER (self),
                            0);
  return self;
}

void swarf_line_marks_set_first_line (SwarfLineMarks *self, guint line) {
  self->first_line = line;
  count_digits (self);
  place_current (self);
  place_diagnostics (self);
}

void swarf_line_marks_set_current (SwarfLineMarks *self, guint line) {
  self->current_line = line;
  place_current (self);
}

void swarf_line_marks_set_simulated (SwarfLineMarks *self, gboolean is_simulated) {
  if (is_simulated == self->is_simulated)
    return;
  self->is_simulated = is_simulated;
  place_current (self);
}

void swarf_line_marks_set_diagnostics (SwarfLineMarks *self, GPtrArray *diagnostics, const char *file) {
  g_ptr_array_set_size (self->diagnostics, 0);
  for (guint i = 0; diagnostics != NULL && i < diagnostics->len; i++) {
    const SwarfDiagnostic *found = diagnostics->pdata[i];
    if (found->severity != SWARF_SEVERITY_INFO && swarf_place_is_in (found->place, file))
      g_ptr_array_add (self->diagnostics, swarf_diagnostic_new (found->severity, found->place, found->message));
  }
  place_diagnostics (self);
}

static void swarf_line_marks_finalize (GObject *object) {
  SwarfLineMarks *self = SWARF_LINE_MARKS (object);

  for (Kind kind = 0; kind < N_KINDS; kind++)
    g_free (self->colours[kind]);
  g_ptr_array_unref (self->diagnostics);
  G_OBJECT_CLASS (swarf_line_marks_parent_class)->finalize (object);
}

static void swarf_line_marks_class_init (SwarfLineMarksClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_line_marks_finalize;
  GTK_WIDGET_CLASS (klass)->measure = swarf_line_marks_measure;
  GTK_SOURCE_GUTTER_RENDERER_CLASS (klass)->query_data = swarf_line_marks_query_data;
}

static void swarf_line_marks_init (SwarfLineMarks *self) {
  self->first_line = 1;
  self->n_digits = MIN_DIGITS;
  self->diagnostics = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);
}
