#include "ui/pages/swarf-pages.h"

#include <glib/gi18n-lib.h>

#define DATA_KEY "swarf-pages"
#define WARNING_TIMEOUT_S 10
#define MAX_TOAST_LINES 4

typedef struct {
  SwarfStation *station;
  GSimpleAction *action;
  AdwToast *toasts[SWARF_SEVERITY_ERROR + 1]; /* Weak: the latest of each severity. */
} Pages;

static Pages *get_pages (GtkStack *stack) {
  return g_object_get_data (G_OBJECT (stack), DATA_KEY);
}

static void free_pages (gpointer data) {
  Pages *pages = data;
  for (gsize i = 0; i < G_N_ELEMENTS (pages->toasts); i++)
    g_clear_weak_pointer (&pages->toasts[i]);
  g_object_unref (pages->action);
  g_object_unref (pages->station);
  g_free (pages);
}

static gboolean shows_console (GtkStack *stack) {
  return g_strcmp0 (gtk_stack_get_visible_child_name (stack), SWARF_PAGE_JOB) == 0;
}

/* ---- Toasts ---- */

static void dismiss (AdwToast **slot) {
  AdwToast *toast = *slot;
  g_clear_weak_pointer (slot);
  if (toast != NULL)
    adw_toast_dismiss (toast);
}

static void forget_toast (GtkStack *stack, AdwToast *toast) {
  Pages *pages = get_pages (stack);
  for (gsize i = 0; i < G_N_ELEMENTS (pages->toasts); i++)
    if (pages->toasts[i] == toast)
      g_clear_weak_pointer (&pages->toasts[i]);
}

/* A toast's own title is one line of markup; a message is plain text, and its cause may come last. */
static GtkWidget *new_title (const SwarfDiagnostic *message) {
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *badge = gtk_label_new (message->severity == SWARF_SEVERITY_ERROR ? _ ("Error") : _ ("Warning"));
  gtk_widget_add_css_class (badge, "badge");
  gtk_widget_add_css_class (badge, message->severity == SWARF_SEVERITY_ERROR ? "danger" : "waiting");
  gtk_widget_set_valign (badge, GTK_ALIGN_CENTER);
  gtk_box_append (GTK_BOX (box), badge);
  gtk_box_append (GTK_BOX (box), g_object_new (GTK_TYPE_LABEL, "label", message->message, "wrap", TRUE, "wrap-mode",
                                               PANGO_WRAP_WORD_CHAR, "lines", MAX_TOAST_LINES, "ellipsize",
                                               PANGO_ELLIPSIZE_END, "xalign", 0.0, NULL));
  return box;
}

static gboolean is_shown_by_page (GtkStack *stack, const SwarfDiagnostic *message) {
  GtkWidget *page = gtk_stack_get_visible_child (stack);
  return SWARF_IS_PAGE (page) && message->place.file != NULL &&
         g_strcmp0 (message->place.file, SWARF_PAGE_GET_IFACE (SWARF_PAGE (page))->own_source) == 0;
}

/* Only the latest error and the latest warning wait to be seen; the console has them all. An error stays up. */
static void on_message (GtkStack *stack, const SwarfDiagnostic *message) {
  if (message->severity == SWARF_SEVERITY_INFO || shows_console (stack) || is_shown_by_page (stack, message))
    return;
  AdwToast **slot = &get_pages (stack)->toasts[message->severity];
  dismiss (slot);
  AdwToast *toast = adw_toast_new ("");
  adw_toast_set_custom_title (toast, new_title (message));
  adw_toast_set_timeout (toast, message->severity == SWARF_SEVERITY_ERROR ? 0 : WARNING_TIMEOUT_S);
  adw_toast_set_priority (toast, ADW_TOAST_PRIORITY_HIGH);
  g_signal_connect_object (toast, "dismissed", G_CALLBACK (forget_toast), stack, G_CONNECT_SWAPPED);
  g_set_weak_pointer (slot, toast);
  adw_toast_overlay_add_toast (ADW_TOAST_OVERLAY (gtk_widget_get_ancestor (GTK_WIDGET (stack), ADW_TYPE_TOAST_OVERLAY)),
                               toast);
}

/* ---- Pages ---- */

static void show_status (GtkStack *stack) {
  GtkWidget *page = gtk_stack_get_visible_child (stack);
  if (SWARF_IS_PAGE (page) && SWARF_PAGE_GET_IFACE (SWARF_PAGE (page))->show_status != NULL)
    SWARF_PAGE_GET_IFACE (SWARF_PAGE (page))
        ->show_status (SWARF_PAGE (page), swarf_station_get_status (get_pages (stack)->station));
}

static void on_turned (GtkStack *stack) {
  Pages *pages = get_pages (stack);
  const char *name = gtk_stack_get_visible_child_name (stack);
  if (name == NULL || gtk_widget_in_destruction (GTK_WIDGET (stack)))
    return;
  g_simple_action_set_state (pages->action, g_variant_new_string (name));
  for (gsize i = 0; i < G_N_ELEMENTS (pages->toasts) && shows_console (stack); i++)
    dismiss (&pages->toasts[i]);
  show_status (stack);
}

static void on_change_state (GtkStack *stack, GVariant *state) {
  const char *name = g_variant_get_string (state, NULL);
  if (gtk_stack_get_child_by_name (stack, name) != NULL)
    gtk_stack_set_visible_child_name (stack, name);
  else
    swarf_station_say (get_pages (stack)->station, SWARF_SEVERITY_ERROR, _ ("The window has no page “%s”"), name);
}

void swarf_pages_attach (GtkStack *stack, GActionMap *window, SwarfStation *station) {
  Pages *pages = g_new0 (Pages, 1);
  pages->station = g_object_ref (station);
  pages->action = g_simple_action_new_stateful ("page", G_VARIANT_TYPE_STRING, g_variant_new_string (SWARF_PAGE_JOB));
  g_object_set_data_full (G_OBJECT (stack), DATA_KEY, pages, free_pages);
  g_action_map_add_action (window, G_ACTION (pages->action));

  for (GtkWidget *page = gtk_widget_get_first_child (GTK_WIDGET (stack)); page != NULL;
       page = gtk_widget_get_next_sibling (page))
    if (SWARF_IS_PAGE (page) && SWARF_PAGE_GET_IFACE (SWARF_PAGE (page))->attach != NULL)
      SWARF_PAGE_GET_IFACE (SWARF_PAGE (page))->attach (SWARF_PAGE (page), station);

  g_signal_connect_object (pages->action, "change-state", G_CALLBACK (on_change_state), stack, G_CONNECT_SWAPPED);
  g_signal_connect_object (station, "changed", G_CALLBACK (show_status), stack, G_CONNECT_SWAPPED);
  g_signal_connect_object (station, "message", G_CALLBACK (on_message), stack, G_CONNECT_SWAPPED);
  g_signal_connect (stack, "notify::visible-child", G_CALLBACK (on_turned), NULL);
}
