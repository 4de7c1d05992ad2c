/* swarf-widgets.h: small things that several panels need. */
#pragma once

#include <gtk/gtk.h>

#define SWARF_RESOURCE(path) "/org/swarfcnc/Swarf/" path

void swarf_widget_set_class (gpointer widget, const char *css_class, gboolean is_set);
/* Of `classes`, which ends in NULL, the widget gets only `chosen`. That may be NULL. */
void swarf_widget_choose_class (gpointer widget, const char *const *classes, const char *chosen);
/* For a screen reader, and as the tooltip. */
void swarf_widget_set_description (gpointer widget, const char *text);
/* Makes a widget ignore the pointer for a moment. Call it when a button changes its meaning, so that the second half
 * of a double click cannot do what nobody has yet seen on offer. */
void swarf_widget_shield (gpointer widget);
/* Pops it up with the focus on `first`. When it closes the focus goes back, so keys that jogged before do so again. */
void swarf_popover_open (GtkPopover *popover, GtkWidget *first);
/* Plain text, never markup. */
void swarf_label_printf (GtkLabel *label, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* "4:05" or "1:04:05" */
char *swarf_duration_to_string (double time_s);
/* Without a window manager a dialog leaves the window active, so that alone does not tell. */
gboolean swarf_has_modal_dialog (void);
/* The open window of that type that belongs to `parent`, or NULL. */
gpointer swarf_window_find_dialog (GtkWindow *parent, GType type);
/* Makes it a dialog of `parent` whose own questions do not block that window, which has the Stop button. */
void swarf_window_put_beside (GtkWindow *dialog, GtkWindow *parent);
/* Gives a dialog the main window's "machine" actions until it is destroyed. The pointer may keep the dialog itself
 * alive for longer than that window keeps its actions. */
void swarf_window_lend_machine_actions (GtkWindow *dialog, GActionGroup *actions);
