#include "ui/extras/swarf-wrap-panel.h"

#include <glib/gi18n-lib.h>

#include "core/path/swarf-drape-stage.h"
#include "core/profile/swarf-display.h"
#include "ui/widgets/swarf-widgets.h"

enum {
  CENTRE,
  RADIUS,
  ALIGN,
  SWITCH,
  N_STEPS
};

struct _SwarfWrapPanel {
  GtkGrid parent_instance;
  GtkLabel *labels[N_STEPS];
  GtkEditable *radius;
  GtkWidget *set_button, *switch_button;
  SwarfStation *station;
};

static void implement_page (SwarfPageInterface *iface);
G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfWrapPanel, swarf_wrap_panel, GTK_TYPE_GRID,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, implement_page))

gboolean swarf_wrap_panel_is_used (const SwarfProfile *profile) {
  return profile->drape.has_wrap_panel;
}

static char *dup_length (const SwarfProfile *profile, double length_mm) {
  return g_strjoin (" ", swarf_display_format_reading (profile, SWARF_AXIS_X, length_mm).text,
                    swarf_display_get_unit (profile, SWARF_UNIT_LENGTH, SWARF_AXIS_X), NULL);
}

char *swarf_wrap_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention) {
  SwarfDrape drape = swarf_work_state_get_drape (status->work);
  if (!drape.wrapping.is_on)
    return NULL;
  *needs_attention = !swarf_drape_check_centre (&drape, status->profile, &status->machine_position, NULL);
  g_autofree char *radius = dup_length (status->profile, drape.wrapping.radius_mm);
  return *needs_attention ? g_strdup (_ ("Y wrapped, off centre")) : g_strdup_printf (_ ("Y wrapped: R %s"), radius);
}

/* An alarm switches the brake's output off, but only M27 lets A move again. */
char *swarf_wrap_panel_dup_clamp_gauge (const SwarfStatus *status, gboolean *needs_attention) {
  const SwarfClamp *clamp = &status->work->clamp;
  *needs_attention = (clamp->outputs & ~status->switches.digital) != 0;
  return clamp->is_on ? g_strdup (*needs_attention ? _ ("A clamped, brake off") : _ ("A clamped")) : NULL;
}

static void on_radius (SwarfWrapPanel *self) {
  const SwarfProfile *profile = swarf_station_get_status (self->station)->profile;
  double radius_mm = 0.0;
  if (!swarf_display_parse (profile, SWARF_UNIT_LENGTH, SWARF_AXIS_X, gtk_editable_get_text (self->radius),
                            &radius_mm)) {
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, _ ("“%s” needs a number"), _ ("Radius"));
    return;
  }
  g_autofree char *argument = g_strconcat ("radius mm ", swarf_display_format_argument (radius_mm).text, NULL);
  gtk_widget_activate_action (GTK_WIDGET (self), "machine.wrap", "s", argument);
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfWrapPanel *self = SWARF_WRAP_PANEL (page);
  const SwarfProfile *profile = status->profile;
  const SwarfWrapping *wrapping = &status->work->wrapping;
  g_autofree char *radius = dup_length (profile, wrapping->radius_mm);
  g_autofree char *turn = dup_length (profile, 2.0 * G_PI * wrapping->radius_mm);
  swarf_label_printf (self->labels[CENTRE], _ ("1. The centre line of A is at machine Y%s Z%s"),
                      swarf_display_format_reading (profile, SWARF_AXIS_Y, profile->rotary.centre_y_mm).text,
                      swarf_display_format_reading (profile, SWARF_AXIS_Z, profile->rotary.centre_z_mm).text);
  if (wrapping->radius_mm > 0.0)
    swarf_label_printf (self->labels[RADIUS], _ ("2. The radius is %s, so a turn is %s of Y"), radius, turn);
  else
    gtk_label_set_text (self->labels[RADIUS], _ ("2. Type the radius, or touch the top of the work"));
  const char *label = wrapping->is_on ? _ ("Switch Off") : _ ("Switch On");
  if (g_strcmp0 (label, gtk_button_get_label (GTK_BUTTON (self->switch_button))) != 0) {
    gtk_button_set_label (GTK_BUTTON (self->switch_button), label);
    gtk_actionable_set_action_target (GTK_ACTIONABLE (self->switch_button), "s", wrapping->is_on ? "off" : "on");
  }
  gtk_widget_set_sensitive (self->set_button, swarf_status_accepts (status, SWARF_REQUEST_MDI, NULL));
}

static void attach (SwarfPage *page, SwarfStation *station) {
  SWARF_WRAP_PANEL (page)->station = g_object_ref (station);
}

static void implement_page (SwarfPageInterface *iface) {
  iface->attach = attach;
  iface->show_status = show_status;
}

static void swarf_wrap_panel_finalize (GObject *object) {
  g_clear_object (&SWARF_WRAP_PANEL (object)->station);
  G_OBJECT_CLASS (swarf_wrap_panel_parent_class)->finalize (object);
}

static void swarf_wrap_panel_class_init (SwarfWrapPanelClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_wrap_panel_finalize;
}

static GtkWidget *new_button (const char *name, const char *label, const char *action) {
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "name", name, "label", label, "focus-on-click", FALSE, NULL);
  if (action != NULL)
    gtk_actionable_set_detailed_action_name (GTK_ACTIONABLE (button), action);
  return button;
}

static GtkWidget *new_radius_box (SwarfWrapPanel *self) {
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 4));
  self->radius = g_object_new (GTK_TYPE_ENTRY, "name", "radius", "width-chars", 6, "max-width-chars", 6, "xalign", 1.0,
                               "input-purpose", GTK_INPUT_PURPOSE_NUMBER, NULL);
  swarf_widget_set_description (self->radius, _ ("Radius"));
  self->set_button = new_button ("set-radius", _ ("Set"), NULL);
  g_signal_connect_swapped (self->radius, "activate", G_CALLBACK (on_radius), self);
  g_signal_connect_swapped (self->set_button, "clicked", G_CALLBACK (on_radius), self);
  gtk_box_append (box, GTK_WIDGET (self->radius));
  gtk_box_append (box, self->set_button);
  gtk_box_append (box, new_button ("touch-radius", _ ("Tip Is on Top"), "machine.wrap::radius"));
  return GTK_WIDGET (box);
}

static void swarf_wrap_panel_init (SwarfWrapPanel *self) {
  self->switch_button = new_button ("switch", NULL, "machine.wrap::on");
  GtkWidget *controls[N_STEPS] = { new_button ("centre", _ ("Tip Is at the Centre"), "machine.wrap-centre"),
                                   new_radius_box (self),
                                   new_button ("align", _ ("Move Y There"), "machine.wrap::align"),
                                   self->switch_button };
  g_object_set (self, "row-spacing", 4, "column-spacing", 12, NULL);
  for (int i = 0; i < N_STEPS; i++) {
    self->labels[i] = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "hexpand", TRUE, NULL);
    gtk_widget_set_valign (controls[i], GTK_ALIGN_CENTER);
    gtk_grid_attach (GTK_GRID (self), GTK_WIDGET (self->labels[i]), 0, i, 1, 1);
    gtk_grid_attach (GTK_GRID (self), controls[i], 1, i, 1, 1);
  }
  gtk_label_set_text (self->labels[ALIGN], _ ("3. Lift the tool, and take it above the centre line"));
  gtk_label_set_text (self->labels[SWITCH], _ ("4. Switch on, then zero X, Y and Z on top of the work"));
}
