#include "ui/console/swarf-console.h"

#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-widgets.h"

#define MAX_LOG_LINES 500
#define MAX_MESSAGE_CHARACTERS 1000

struct _SwarfConsole {
  AdwBin parent_instance;
  GtkTextView *log;
  GtkEditable *entry;
  GtkWidget *send_button;
  GtkLabel *units_label;
  GPtrArray *history;
  guint recalled; /* An index into the history; its length while the draft is shown. */
  char *draft;
};

G_DEFINE_FINAL_TYPE (SwarfConsole, swarf_console, ADW_TYPE_BIN)

/* ---- The log ---- */

static char *dup_message_line (const SwarfDiagnostic *message) {
  GString *line = g_string_new (NULL);
  if (message->place.file != NULL) {
    g_autofree char *file = g_filename_display_basename (message->place.file);
    g_string_append (line, file);
    if (message->place.line > 0)
      g_string_append_printf (line, ":%u", message->place.line);
    g_string_append (line, ": ");
  }
  gboolean is_long = g_utf8_strlen (message->message, -1) > MAX_MESSAGE_CHARACTERS;
  g_autofree char *start = is_long ? g_utf8_substring (message->message, 0, MAX_MESSAGE_CHARACTERS) : NULL;
  g_string_append_printf (line, is_long ? "%s…" : "%s", is_long ? start : message->message);
  return g_strdelimit (g_string_free (line, FALSE), "\r\n", ' ');
}

/* Once the text is laid out. The view's own scrolling can happen as it is painted, too late for the scroll bar. */
static gboolean scroll_to_end (GtkScrollable *log) {
  GtkAdjustment *adjustment = gtk_scrollable_get_vadjustment (log);
  /* Until it has a size, its end lies below all of its text. */
  if (gtk_adjustment_get_page_size (adjustment) > 0.0)
    gtk_adjustment_set_value (adjustment, gtk_adjustment_get_upper (adjustment));
  return G_SOURCE_REMOVE;
}

void swarf_console_add_message (SwarfConsole *self, const SwarfDiagnostic *message) {
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (self->log);
  GtkTextIter start;
  GtkTextIter end;
  if (gtk_text_buffer_get_line_count (buffer) >= MAX_LOG_LINES) {
    gtk_text_buffer_get_start_iter (buffer, &start);
    gtk_text_buffer_get_iter_at_line (buffer, &end, 1);
    gtk_text_buffer_delete (buffer, &start, &end);
  }
  gtk_text_buffer_get_end_iter (buffer, &end);
  if (!gtk_text_iter_is_start (&end))
    gtk_text_buffer_insert (buffer, &end, "\n", 1);
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *time = g_date_time_format (now, "%H:%M ");
  gtk_text_buffer_insert_with_tags_by_name (buffer, &end, time, -1, "time", NULL);
  if (message->severity != SWARF_SEVERITY_INFO) {
    const char *word = message->severity == SWARF_SEVERITY_ERROR ? _ ("Error") : _ ("Warning");
    g_autofree char *badge = g_strdup_printf ("\u00A0%s\u00A0", word);
    gtk_text_buffer_insert_with_tags_by_name (buffer, &end, badge, -1, swarf_severity_to_string (message->severity),
                                              NULL);
    gtk_text_buffer_insert (buffer, &end, " ", 1);
  }
  g_autofree char *line = dup_message_line (message);
  gtk_text_buffer_insert (buffer, &end, line, -1);
  /* A closure of the view's, so that it goes when the view does. */
  g_autoptr (GSource) idle = g_idle_source_new ();
  g_source_set_closure (idle, g_cclosure_new_object (G_CALLBACK (scroll_to_end), G_OBJECT (self->log)));
  g_source_attach (idle, NULL);
}

/* ---- The MDI line ---- */

/* G-code has units of its own. Whenever inches are about, the line says which. */
static void show_units (SwarfConsole *self, gboolean line_is_in_inches, gboolean shows_inches) {
  gtk_widget_set_visible (GTK_WIDGET (self->units_label), line_is_in_inches || shows_inches);
  gtk_label_set_text (self->units_label, line_is_in_inches ? _ ("G20 inch") : _ ("G21 mm"));
  swarf_widget_set_class (self->units_label, "differs", !line_is_in_inches != !shows_inches);
}

void swarf_console_show_status (SwarfConsole *self, const SwarfStatus *status) {
  show_units (self, status->modes.inches, status->profile->interface.shows_inches);
  /* The entry stays sensitive: if it lost the focus, the next Up for its history would jog. */
  gtk_widget_set_sensitive (self->send_button, swarf_status_accepts (status, SWARF_REQUEST_MDI, NULL));
}

void swarf_console_focus_line (SwarfConsole *self) {
  gtk_widget_grab_focus (GTK_WIDGET (self->entry));
}

static void on_send (SwarfConsole *self) {
  g_autofree char *line = g_strstrip (g_strdup (gtk_editable_get_text (self->entry)));
  if (line[0] == '\0')
    return;
  if (!gtk_widget_get_sensitive (self->send_button)) {
    swarf_console_add_message (
        self, &(SwarfDiagnostic){ SWARF_SEVERITY_WARNING, .message = _ ("Not sent: the machine must be idle, "
                                                                        "with a trusted position") });
    return;
  }
  gtk_widget_activate_action (GTK_WIDGET (self), "machine.mdi", "s", line);
  if (self->history->len == 0 || !g_str_equal (line, self->history->pdata[self->history->len - 1]))
    g_ptr_array_add (self->history, g_steal_pointer (&line));
  self->recalled = self->history->len;
  gtk_editable_set_text (self->entry, "");
}

static void recall (SwarfConsole *self, guint index) {
  if (self->recalled == self->history->len) {
    g_free (self->draft);
    self->draft = g_strdup (gtk_editable_get_text (self->entry));
  }
  self->recalled = index;
  gtk_editable_set_text (self->entry, index < self->history->len ? self->history->pdata[index] : self->draft);
  gtk_editable_set_position (self->entry, -1);
}

static void on_earlier (SwarfConsole *self) {
  if (self->recalled > 0)
    recall (self, self->recalled - 1);
}

/* Up and Down never leave the line, or the press after would jog. */
static gboolean on_key_pressed (SwarfConsole *self, guint keyval) {
  if (keyval == GDK_KEY_Up)
    on_earlier (self);
  else if (keyval == GDK_KEY_Down && self->recalled < self->history->len)
    recall (self, self->recalled + 1);
  return keyval == GDK_KEY_Up || keyval == GDK_KEY_Down;
}

static void swarf_console_finalize (GObject *object) {
  SwarfConsole *self = SWARF_CONSOLE (object);
  g_ptr_array_unref (self->history);
  g_free (self->draft);
  G_OBJECT_CLASS (swarf_console_parent_class)->finalize (object);
}

static void swarf_console_class_init (SwarfConsoleClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_console_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("console/swarf-console.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfConsole, log);
  gtk_widget_class_bind_template_child (widget_class, SwarfConsole, entry);
  gtk_widget_class_bind_template_child (widget_class, SwarfConsole, send_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfConsole, units_label);
  gtk_widget_class_bind_template_callback (widget_class, on_send);
  gtk_widget_class_bind_template_callback (widget_class, on_earlier);
  gtk_widget_class_bind_template_callback (widget_class, on_key_pressed);
}

static void swarf_console_init (SwarfConsole *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  self->history = g_ptr_array_new_with_free_func (g_free);
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (self->log);
  gtk_text_buffer_set_enable_undo (buffer, FALSE);
  /* These read well on light and on dark. */
  gtk_text_buffer_create_tag (buffer, "time", "foreground", "#88878c", NULL);
  gtk_text_buffer_create_tag (buffer, "warning", "weight", PANGO_WEIGHT_BOLD, "foreground", "black", "background",
                              "#f6d32d", NULL);
  gtk_text_buffer_create_tag (buffer, "error", "weight", PANGO_WEIGHT_BOLD, "foreground", "white", "background",
                              "#c01c28", NULL);
}
