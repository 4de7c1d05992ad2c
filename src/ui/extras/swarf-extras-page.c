#include "ui/extras/swarf-extras-page.h"

#include <glib/gi18n-lib.h>

#include "ui/extras/swarf-extras.h"

struct _SwarfExtrasPage {
  GtkBox parent_instance;
  GtkStack *panels; /* Each child is a scrolled window, which is empty until it is looked at. */
  SwarfStation *station;
};

static void implement_page (SwarfPageInterface *iface);
G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfExtrasPage, swarf_extras_page, GTK_TYPE_BOX,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, implement_page))

static SwarfPage *ensure_panel (SwarfExtrasPage *self) {
  const SwarfExtra *extra = swarf_extras;
  while (extra->id != NULL && g_strcmp0 (extra->id, gtk_stack_get_visible_child_name (self->panels)) != 0)
    extra++;
  if (extra->id == NULL)
    return NULL;

  GtkViewport *viewport =
      GTK_VIEWPORT (gtk_scrolled_window_get_child (GTK_SCROLLED_WINDOW (gtk_stack_get_visible_child (self->panels))));
  if (gtk_viewport_get_child (viewport) == NULL) {
    SwarfPage *panel = g_object_new (extra->get_panel_type (), NULL);
    gtk_viewport_set_child (viewport, GTK_WIDGET (panel));
    if (SWARF_PAGE_GET_IFACE (panel)->attach != NULL)
      SWARF_PAGE_GET_IFACE (panel)->attach (panel, self->station);
  }
  return SWARF_PAGE (gtk_viewport_get_child (viewport));
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfPage *panel = ensure_panel (SWARF_EXTRAS_PAGE (page));
  if (panel != NULL && SWARF_PAGE_GET_IFACE (panel)->show_status != NULL)
    SWARF_PAGE_GET_IFACE (panel)->show_status (panel, status);
}

/* A stack goes by its child, but its tabs go by the child's page. */
static void offer (GtkWidget *child, gboolean is_offered) {
  GtkWidget *stack = gtk_widget_get_parent (child);
  gtk_widget_set_visible (child, is_offered);
  if (stack != NULL)
    gtk_stack_page_set_visible (gtk_stack_get_page (GTK_STACK (stack), child), is_offered);
}

static void follow_profile (SwarfExtrasPage *self) {
  const SwarfProfile *profile = swarf_station_get_status (self->station)->profile;
  gboolean has_any = FALSE;
  for (const SwarfExtra *extra = swarf_extras; extra->id != NULL; extra++) {
    if (extra->get_panel_type == NULL)
      continue;
    offer (gtk_stack_get_child_by_name (self->panels, extra->id), extra->is_used (profile));
    has_any |= extra->is_used (profile);
  }
  offer (GTK_WIDGET (self), has_any);
}

static void attach (SwarfPage *page, SwarfStation *station) {
  SwarfExtrasPage *self = SWARF_EXTRAS_PAGE (page);
  self->station = g_object_ref (station);
  g_signal_connect_object (station, "changed", G_CALLBACK (follow_profile), self, G_CONNECT_SWAPPED);
  follow_profile (self);
}

GtkWidget *swarf_extras_page_turn_to (SwarfExtrasPage *self, const char *id) {
  GtkWidget *child = gtk_stack_get_child_by_name (self->panels, id);
  if (child == NULL || !gtk_widget_get_visible (child))
    return NULL;
  gtk_stack_set_visible_child (self->panels, child);
  gtk_widget_activate_action (GTK_WIDGET (self), "win.page", "s", "extras");
  show_status (SWARF_PAGE (self), swarf_station_get_status (self->station));
  return GTK_WIDGET (ensure_panel (self));
}

static void implement_page (SwarfPageInterface *iface) {
  iface->attach = attach;
  iface->show_status = show_status;
}

static void swarf_extras_page_finalize (GObject *object) {
  g_clear_object (&SWARF_EXTRAS_PAGE (object)->station);
  G_OBJECT_CLASS (swarf_extras_page_parent_class)->finalize (object);
}

static void swarf_extras_page_class_init (SwarfExtrasPageClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_extras_page_finalize;
}

static GtkWidget *new_scroller (GtkWidget *child, GtkPolicyType down) {
  GtkWidget *viewport = g_object_new (GTK_TYPE_VIEWPORT, "child", child, "scroll-to-focus", TRUE, NULL);
  return g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "vscrollbar-policy", down, NULL);
}

static void swarf_extras_page_init (SwarfExtrasPage *self) {
  self->panels = g_object_new (GTK_TYPE_STACK, "vexpand", TRUE, NULL);
  for (const SwarfExtra *extra = swarf_extras; extra->id != NULL; extra++)
    if (extra->get_panel_type != NULL)
      gtk_stack_add_titled (self->panels, new_scroller (NULL, GTK_POLICY_AUTOMATIC), extra->id, _ (extra->title));
  GtkWidget *tabs = g_object_new (GTK_TYPE_STACK_SWITCHER, "stack", self->panels, "halign", GTK_ALIGN_START, NULL);
  gtk_widget_add_css_class (tabs, "extras-tabs");
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self), "setup-page");
  gtk_box_append (GTK_BOX (self), new_scroller (tabs, GTK_POLICY_NEVER));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->panels));
}
