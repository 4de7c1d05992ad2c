#include "ui/setup/swarf-keypad.h"

#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-widgets.h"

struct _SwarfKeypad {
  GtkGrid parent_instance;
};

G_DEFINE_FINAL_TYPE (SwarfKeypad, swarf_keypad, GTK_TYPE_GRID)

/* A key is as wide as its character is repeated. "<" deletes one character, and "C" all. */
static const char *const rows[] = { "789<", "456C", "123-", "00.." };

static void on_key (GtkWidget *button, gpointer data) {
  const char *key = data;
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (button));
  if (!GTK_IS_TEXT (focus) || gtk_widget_get_native (focus) != gtk_widget_get_native (button))
    return;
  if (*key == '<') {
    g_signal_emit_by_name (focus, "backspace");
  } else if (*key == 'C') {
    gtk_editable_set_text (GTK_EDITABLE (focus), "");
  } else {
    gtk_editable_delete_selection (GTK_EDITABLE (focus));
    g_signal_emit_by_name (focus, "insert-at-cursor", (char[]){ *key, '\0' });
  }
}

static GtkWidget *new_key (const char *key) {
  GtkWidget *button = *key == '<' ? gtk_button_new_from_icon_name ("edit-clear-symbolic")
                                  : gtk_button_new_with_label (*key == '-' ? "−" : (char[]){ *key, '\0' });
  if (*key == '<' || *key == 'C')
    swarf_widget_set_description (button, *key == '<' ? _ ("Delete the last character") : _ ("Clear"));
  gtk_widget_set_can_focus (button, FALSE);
  gtk_widget_set_focus_on_click (button, FALSE);
  g_signal_connect (button, "clicked", G_CALLBACK (on_key), (gpointer)key);
  return button;
}

static void swarf_keypad_class_init (SwarfKeypadClass *klass) {
}

static void swarf_keypad_init (SwarfKeypad *self) {
  g_object_set (self, "row-spacing", 4, "column-spacing", 4, "row-homogeneous", TRUE, "column-homogeneous", TRUE, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "keypad");
  for (int row = 0; row < (int)G_N_ELEMENTS (rows); row++)
    for (int column = 0, width = 0; rows[row][column] != '\0'; column += width) {
      const char *key = &rows[row][column];
      width = key[1] == key[0] ? 2 : 1;
      gtk_grid_attach (GTK_GRID (self), new_key (key), column, row, width, 1);
    }
}
