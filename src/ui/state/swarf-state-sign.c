#include "ui/state/swarf-state-sign.h"

#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-widgets.h"

struct _SwarfStateSign {
  AdwBin parent_instance;
  GtkWidget *state_box, *device_box;
  GtkImage *icon;
  GtkLabel *state_label, *device_label, *device_note;
};

G_DEFINE_FINAL_TYPE (SwarfStateSign, swarf_state_sign, ADW_TYPE_BIN)

static const char *const tones[] = { "calm", "moving", "waiting", "danger", NULL };

static const struct {
  const char *label, *icon, *tone;
} looks[] = {
  [SWARF_STATE_OFF] = { N_ ("Off"), "network-offline-symbolic", NULL },
  [SWARF_STATE_IDLE] = { N_ ("Idle"), "emblem-ok-symbolic", "calm" },
  [SWARF_STATE_JOGGING] = { N_ ("Jogging"), "view-fullscreen-symbolic", "moving" },
  [SWARF_STATE_HOMING] = { N_ ("Homing"), "go-home-symbolic", "moving" },
  [SWARF_STATE_RUNNING] = { N_ ("Running"), "media-playback-start-symbolic", "moving" },
  [SWARF_STATE_HOLDING] = { N_ ("Holding"), "media-playback-pause-symbolic", "waiting" },
  [SWARF_STATE_ALARM] = { N_ ("Alarm"), "dialog-warning-symbolic", "danger" },
};

static const char *get_state_label (const SwarfStatus *status) {
  if (status->is_stopping)
    return _ ("Stopping");
  if (status->state == SWARF_STATE_OFF && status->has_device && !status->is_switched_off)
    return _ ("Connecting");
  if (status->aside == SWARF_ASIDE_LIFT)
    return _ ("Lifting");
  if (status->state == SWARF_STATE_RUNNING && status->aside == SWARF_ASIDE_RETURN)
    return _ ("Returning");
  if (status->state == SWARF_STATE_RUNNING && status->aside == SWARF_ASIDE_REVERSE)
    return _ ("Reversing");
  return _ (looks[status->state].label);
}

static void show_device (SwarfStateSign *self, const char *name, const char *note, const char *look) {
  gtk_label_set_text (self->device_label, name);
  gtk_label_set_text (self->device_note, note);
  swarf_widget_choose_class (self->device_box, (const char *const[]){ "simulated", "real", NULL }, look);
}

void swarf_state_sign_show_status (SwarfStateSign *self, const SwarfStatus *status) {
  gboolean shows_wheel = status->state == SWARF_STATE_IDLE && status->handwheel.use == SWARF_WHEEL_AXIS;
  const char *icon = shows_wheel ? "object-rotate-right-symbolic" : looks[status->state].icon;
  if (status->state == SWARF_STATE_OFF && status->is_switched_off)
    icon = "system-shutdown-symbolic";
  if (shows_wheel)
    /* Translators: the handwheel is armed, and moves this axis. Very short. */
    swarf_label_printf (self->state_label, _ ("Wheel %c"), SWARF_AXIS_LETTERS[status->handwheel.axis]);
  else
    gtk_label_set_text (self->state_label, get_state_label (status));
  if (g_strcmp0 (gtk_image_get_icon_name (self->icon), icon) != 0)
    gtk_image_set_from_icon_name (self->icon, icon);
  swarf_widget_choose_class (self->state_box, tones, shows_wheel ? "waiting" : looks[status->state].tone);
  if (!status->has_device)
    show_device (self, _ ("NO DEVICE"), _ ("Nothing can move"), NULL);
  else if (status->device.is_simulator)
    show_device (self, _ ("SIMULATOR"), _ ("Nothing really moves"), "simulated");
  else
    show_device (self, _ ("REAL MACHINE"), status->device.name, "real");
}

static void swarf_state_sign_class_init (SwarfStateSignClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("state/swarf-state-sign.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfStateSign, state_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfStateSign, device_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfStateSign, icon);
  gtk_widget_class_bind_template_child (widget_class, SwarfStateSign, state_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfStateSign, device_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfStateSign, device_note);
}

static void swarf_state_sign_init (SwarfStateSign *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
