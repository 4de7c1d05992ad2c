#include "ui/setup/swarf-undo-button.h"

#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-widgets.h"

/* Fixed, so that the buttons beside it stay where they are. */
#define WIDTH_PX 128

struct _SwarfUndoButton {
  GtkButton parent_instance;
  GtkLabel *label;
};

G_DEFINE_FINAL_TYPE (SwarfUndoButton, swarf_undo_button, GTK_TYPE_BUTTON)

void swarf_undo_button_show_status (SwarfUndoButton *self, const SwarfStatus *status) {
  if (status->undoable == NULL)
    gtk_label_set_text (self->label, _ ("Undo"));
  else /* Translators: %s is such as "G54" or "T3". */
    swarf_label_printf (self->label, _ ("Undo %s"), status->undoable);
}

static void swarf_undo_button_class_init (SwarfUndoButtonClass *klass) {
}

static void swarf_undo_button_init (SwarfUndoButton *self) {
  self->label = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
  g_object_set (self, "child", self->label, "action-name", "machine.undo-setup", "focus-on-click", FALSE,
                "width-request", WIDTH_PX, "tooltip-text",
                _ ("Take back the last change of offsets, tools or parameters"), NULL);
}
