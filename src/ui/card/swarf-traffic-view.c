#include "ui/card/swarf-traffic-view.h"

#include "ui/widgets/swarf-widgets.h"

struct _SwarfTrafficView {
  AdwBin parent_instance;
  GtkTextView *text;
  GtkToggleButton *polls_button, *pause_button;
  GtkTextMark *last_line;
  guint64 shown; /* The number of the last message. */
};

G_DEFINE_FINAL_TYPE (SwarfTrafficView, swarf_traffic_view, ADW_TYPE_BIN)

static void append (GtkTextBuffer *buffer, const SwarfTrafficLine *line) {
  gboolean is_reply = (line->flags & SWARF_TRAFFIC_FROM_CARD) != 0;
  GtkTextIter end;
  gtk_text_buffer_get_end_iter (buffer, &end);
  g_autofree char *text =
      g_strconcat (gtk_text_iter_is_start (&end) ? "" : "\n", is_reply ? "< " : "> ", line->text, NULL);
  gtk_text_buffer_insert_with_tags_by_name (buffer, &end, text, -1, is_reply ? NULL : "sent", NULL);
}

void swarf_traffic_view_show (SwarfTrafficView *self, SwarfTraffic *traffic) {
  if (gtk_toggle_button_get_active (self->pause_button))
    return;
  g_autoptr (GArray) lines =
      swarf_traffic_dup_lines (traffic, self->shown, gtk_toggle_button_get_active (self->polls_button));
  if (lines->len == 0)
    return;
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (self->text);
  for (guint i = lines->len - MIN (lines->len, SWARF_TRAFFIC_VIEW_MAX_LINES); i < lines->len; i++)
    append (buffer, &g_array_index (lines, SwarfTrafficLine, i));
  self->shown = g_array_index (lines, SwarfTrafficLine, lines->len - 1).number;

  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_start_iter (buffer, &start);
  gtk_text_buffer_get_iter_at_line (buffer, &end,
                                    MAX (gtk_text_buffer_get_line_count (buffer) - SWARF_TRAFFIC_VIEW_MAX_LINES, 0));
  gtk_text_buffer_delete (buffer, &start, &end);
  gtk_text_buffer_get_end_iter (buffer, &end);
  gtk_text_buffer_move_mark (buffer, self->last_line, &end);
  gtk_text_view_scroll_to_mark (self->text, self->last_line, 0.0, TRUE, 0.0, 1.0);
}

/* Starts afresh from all that the machine has kept. */
static void on_polls_toggled (SwarfTrafficView *self) {
  gtk_text_buffer_set_text (gtk_text_view_get_buffer (self->text), "", 0);
  gtk_toggle_button_set_active (self->pause_button, FALSE);
  self->shown = 0;
}

static void on_copy (SwarfTrafficView *self) {
  g_autofree char *text = NULL;
  g_object_get (gtk_text_view_get_buffer (self->text), "text", &text, NULL);
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)), text);
}

static void swarf_traffic_view_class_init (SwarfTrafficViewClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("card/swarf-traffic-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfTrafficView, text);
  gtk_widget_class_bind_template_child (widget_class, SwarfTrafficView, polls_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTrafficView, pause_button);
  gtk_widget_class_bind_template_callback (widget_class, on_polls_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_copy);
}

static void swarf_traffic_view_init (SwarfTrafficView *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (self->text);
  GtkTextIter end;
  gtk_text_buffer_set_enable_undo (buffer, FALSE);
  gtk_text_buffer_create_tag (buffer, "sent", "weight", PANGO_WEIGHT_BOLD, NULL);
  gtk_text_buffer_get_end_iter (buffer, &end);
  self->last_line = gtk_text_buffer_create_mark (buffer, NULL, &end, FALSE);
}
