#include "ui/editor/swarf-hint-bar.h"

#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-dialect.h"
#include "core/gcode/swarf-help.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfHintBar {
  AdwBin parent_instance;
  GtkLabel *label;
};

G_DEFINE_FINAL_TYPE (SwarfHintBar, swarf_hint_bar, ADW_TYPE_BIN)

static char *dup_help_markup (const SwarfHelp *help) {
  if (help == NULL)
    return g_markup_escape_text (_ ("Put the cursor on a code to see what it does."), -1);
  if (help->dialect == SWARF_DIALECT_AUTO)
    return g_markup_printf_escaped ("<b>%s</b>  %s", help->form, _ (help->text));
  return g_markup_printf_escaped ("<b>%s</b> (%s)  %s", help->form, swarf_dialect_get_title (help->dialect),
                                  _ (help->text));
}

void swarf_hint_bar_show (SwarfHintBar *self, SwarfEditor *editor, SwarfDialect dialect, gboolean is_whole) {
  gsize index = 0;
  g_autofree char *line = swarf_editor_dup_cursor_text (editor, &index);
  g_autofree char *messages = swarf_editor_dup_cursor_messages (editor);
  g_autofree char *escaped = g_markup_escape_text (messages, -1);
  const SwarfHelp *help = swarf_help_find_at (line, index, dialect);
  g_autoptr (GString) markup = g_string_new (escaped);
  if (*messages == '\0' || (is_whole && help != NULL)) {
    g_autofree char *help_markup = dup_help_markup (help);
    g_string_append_printf (markup, "%s%s", markup->len > 0 ? "\n" : "", help_markup);
  }
  gtk_label_set_markup (self->label, markup->str);
  gtk_label_set_ellipsize (self->label, is_whole ? PANGO_ELLIPSIZE_NONE : PANGO_ELLIPSIZE_END);
  swarf_widget_set_class (self, "finding", *messages != '\0');
}

static GtkSizeRequestMode get_request_mode (GtkWidget *widget) {
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

/* Asked for its width at a given height, a label wants room for all of its text: the column would jump as the cursor
 * moves. */
static void measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
                     int *minimum_baseline, int *natural_baseline) {
  gtk_widget_measure (gtk_widget_get_first_child (widget), orientation,
                      orientation == GTK_ORIENTATION_VERTICAL ? for_size : -1, minimum, natural, NULL, NULL);
}

static void allocate (GtkWidget *widget, int width, int height, int baseline) {
  gtk_widget_allocate (gtk_widget_get_first_child (widget), width, height, baseline, NULL);
}

static void swarf_hint_bar_class_init (SwarfHintBarClass *klass) {
  gtk_widget_class_set_template_from_resource (GTK_WIDGET_CLASS (klass), SWARF_RESOURCE ("editor/swarf-hint-bar.ui"));
  gtk_widget_class_bind_template_child (GTK_WIDGET_CLASS (klass), SwarfHintBar, label);
}

static void swarf_hint_bar_init (SwarfHintBar *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_set_layout_manager (GTK_WIDGET (self), gtk_custom_layout_new (get_request_mode, measure, allocate));
}
