#include "ui/extras/swarf-knife-panel.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/path/swarf-winding.h"
#include "core/profile/swarf-display.h"
#include "core/profile/swarf-roles.h"
#include "ui/widgets/swarf-widgets.h"

enum {
  FACT_ANGLE,
  FACT_RANGE,
  FACT_LIFT,
  FACT_BLADE,
  N_FACTS
};

struct _SwarfKnifePanel {
  GtkBox parent_instance;
  GtkWidget *on;
  GtkLabel *facts[N_FACTS];
};

static void implement_page (SwarfPageInterface *iface);
G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfKnifePanel, swarf_knife_panel, GTK_TYPE_BOX,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, implement_page))

gboolean swarf_knife_panel_is_used (const SwarfProfile *profile) {
  return swarf_roles_get_axes (profile, SWARF_ROLE_KNIFE) != 0;
}

char *swarf_knife_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention) {
  const SwarfKnife *knife = &status->work->knife;
  if (!knife->is_on)
    return g_strdup (_ ("Knife off"));
  return g_strdup (knife->blade == SWARF_BLADE_STRAIGHT ? _ ("Knife on") : _ ("45° knife on"));
}

static char *dup_length (const SwarfProfile *profile, double length_mm) {
  return g_strconcat (swarf_display_format_reading (profile, SWARF_AXIS_Z, length_mm).text, " ",
                      swarf_display_get_unit (profile, SWARF_UNIT_LENGTH, SWARF_AXIS_Z), NULL);
}

static void show_angles (GtkLabel *label, guint axes, const SwarfPoint *position) {
  g_autoptr (GString) text = g_string_new (NULL);
  for (int axis = -1; (axis = g_bit_nth_lsf (axes, axis)) >= 0;) {
    double angle_deg = round (position->axis[axis] * 10.0) / 10.0;
    g_string_append_printf (
        text, "%s%c %s°", text->len > 0 ? ", " : "", SWARF_AXIS_LETTERS[axis],
        swarf_number_short (angle_deg - SWARF_TURN_DEG * floor (angle_deg / SWARF_TURN_DEG), 1).text);
  }
  swarf_label_printf (label, "%s", text->str);
}

static void show_blade (GtkLabel *label, const SwarfProfile *profile, const SwarfKnife *knife) {
  g_autofree char *low = dup_length (profile, knife->low_mm), *high = dup_length (profile, knife->high_mm);
  if (knife->blade == SWARF_BLADE_STRAIGHT)
    swarf_label_printf (label, "%s", _ ("Straight"));
  else if (knife->blade == SWARF_BLADE_LEFT)
    /* Translators: two heights, with their units. */
    swarf_label_printf (label, _ ("45° from the left, from Z %s down to %s"), high, low);
  else
    swarf_label_printf (label, _ ("45° from the right, from Z %s down to %s"), high, low);
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfKnifePanel *self = SWARF_KNIFE_PANEL (page);
  const SwarfProfile *profile = status->profile;
  const SwarfKnife *knife = &status->work->knife;
  guint axes = swarf_knife_choose_axes (knife, swarf_roles_get_axes (profile, SWARF_ROLE_KNIFE));
  if (axes == 0)
    return;
  SwarfWinding winding = swarf_winding_init (profile, axes, swarf_knife_get_rewind_turns (knife, &profile->knife));
  g_autofree char *lift = dup_length (profile, swarf_knife_get_lift_mm (knife, &profile->knife));
  swarf_widget_set_class (self->on, "suggested-action", knife->is_on);
  show_angles (self->facts[FACT_ANGLE], axes, &status->machine_position);
  swarf_label_printf (self->facts[FACT_RANGE], _ ("Below %s° and above %s°"),
                      swarf_number_short (winding.min_deg, 1).text, swarf_number_short (winding.max_deg, 1).text);
  /* Translators: a length with its unit, and an angle. */
  swarf_label_printf (self->facts[FACT_LIFT], _ ("By %s, at corners over %s°"), lift,
                      swarf_number_short (profile->knife.lift_deg, 1).text);
  show_blade (self->facts[FACT_BLADE], profile, knife);
}

static void implement_page (SwarfPageInterface *iface) {
  iface->show_status = show_status;
}

static void swarf_knife_panel_class_init (SwarfKnifePanelClass *klass) {
}

static GtkWidget *add_button (GtkBox *box, const char *label, const char *line) {
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", label, "action-name", "machine.mdi", "action-target",
                                    g_variant_new_string (line), "focus-on-click", FALSE, NULL);
  gtk_box_append (box, button);
  return button;
}

static void swarf_knife_panel_init (SwarfKnifePanel *self) {
  const char *const titles[N_FACTS] = { _ ("Edge faces"), _ ("Winds back"), _ ("Lifts"), _ ("Blade") };
  GtkBox *buttons = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));
  self->on = add_button (buttons, _ ("Knife On"), "Tanknife on");
  add_button (buttons, _ ("Knife Off"), "Tanknife off");
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 10, "column-spacing", 18, "margin-top", 8, NULL);
  for (int i = 0; i < N_FACTS; i++) {
    GtkWidget *title = g_object_new (GTK_TYPE_LABEL, "label", titles[i], "xalign", 0.0, "yalign", 0.0, NULL);
    self->facts[i] = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "hexpand", TRUE, NULL);
    gtk_widget_add_css_class (title, "heading");
    gtk_widget_add_css_class (GTK_WIDGET (self->facts[i]), "numeric");
    gtk_grid_attach (grid, title, 0, i, 1, 1);
    gtk_grid_attach (grid, GTK_WIDGET (self->facts[i]), 1, i, 1, 1);
  }
  gtk_box_set_spacing (GTK_BOX (self), 18);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (buttons));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (grid));
}
