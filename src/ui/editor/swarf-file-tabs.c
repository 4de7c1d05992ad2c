#include "ui/editor/swarf-file-tabs.h"

#define MAX_TITLE_CHARS 14

SwarfSheet *swarf_file_tabs_find_sheet (SwarfDocument *document, GtkWidget *page) {
  const GPtrArray *sheets = swarf_document_get_sheets (document);
  for (guint i = 0; i < sheets->len; i++)
    if (GTK_WIDGET (swarf_sheet_get_editor (sheets->pdata[i])) == page)
      return sheets->pdata[i];
  return NULL;
}

static void show_title (GtkLabel *label, SwarfSheet *sheet) {
  g_autofree char *title = swarf_sheet_dup_title (sheet);
  const char *sign = swarf_sheet_get_watch (sheet)->disk != SWARF_DISK_SAME ? "! "
                     : swarf_sheet_is_modified (sheet)                      ? "• "
                                                                            : "";
  g_autofree char *text = g_strconcat (sign, title, NULL);
  const char *path = swarf_sheet_get_path (sheet);
  g_autofree char *tooltip = path != NULL ? g_filename_display_name (path) : NULL;
  if (g_strcmp0 (tooltip, gtk_widget_get_tooltip_text (GTK_WIDGET (label))) != 0)
    gtk_widget_set_tooltip_text (GTK_WIDGET (label), tooltip);
  if (!g_str_equal (text, gtk_label_get_text (label)))
    gtk_label_set_text (label, text);
  gtk_label_set_width_chars (label, (int)MIN (g_utf8_strlen (text, -1), MAX_TITLE_CHARS));
}

void swarf_file_tabs_show (GtkNotebook *notebook, SwarfDocument *document, GMenuModel *context_menu) {
  for (int i = gtk_notebook_get_n_pages (notebook) - 1; i >= 0; i--)
    if (swarf_file_tabs_find_sheet (document, gtk_notebook_get_nth_page (notebook, i)) == NULL)
      gtk_notebook_remove_page (notebook, i);

  const GPtrArray *sheets = swarf_document_get_sheets (document);
  for (guint i = 0; i < sheets->len; i++) {
    SwarfSheet *sheet = sheets->pdata[i];
    SwarfEditor *editor = swarf_sheet_get_editor (sheet);
    if ((int)i == gtk_notebook_get_n_pages (notebook)) {
      gtk_text_view_set_extra_menu (swarf_editor_get_view (editor), context_menu);
      gtk_notebook_append_page (notebook, GTK_WIDGET (editor),
                                g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL));
    }
    show_title (GTK_LABEL (gtk_notebook_get_tab_label (notebook, GTK_WIDGET (editor))), sheet);
    if (sheet == swarf_document_get_shown (document) && gtk_notebook_get_current_page (notebook) != (int)i)
      gtk_notebook_set_current_page (notebook, (int)i);
  }
}
