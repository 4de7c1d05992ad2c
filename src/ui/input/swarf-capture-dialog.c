#include "ui/input/swarf-capture-dialog.h"

#include <glib/gi18n-lib.h>

#include "ui/jog/swarf-key-repeat.h"
#include "ui/widgets/swarf-widgets.h"

struct _SwarfCaptureDialog {
  AdwWindow parent_instance;
  GtkLabel *heading, *verdict;
  GtkWidget *target, *replace_button;
  GtkCheckButton *shifted_check;
  SwarfControls *controls;
  SwarfBinding binding;
  SwarfTrigger lone_modifier; /* While one is down and nothing has been pressed with it. */
};

G_DEFINE_FINAL_TYPE (SwarfCaptureDialog, swarf_capture_dialog, ADW_TYPE_WINDOW)

static guint captured_signal;

static void confirm (SwarfCaptureDialog *self) {
  g_signal_emit (self, captured_signal, 0, &self->binding);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void offer (SwarfCaptureDialog *self, SwarfTrigger trigger) {
  const SwarfBindings *bindings = swarf_controls_get_bindings (self->controls);
  g_autoptr (GError) error = NULL;
  trigger.is_shifted = gtk_check_button_get_active (self->shifted_check);
  self->binding.trigger = trigger;
  const SwarfUiCommand *rival = swarf_bindings_find_rival (bindings, &trigger, self->binding.command);
  gboolean is_allowed = swarf_bindings_check (bindings, self->binding.command, &trigger, &error);
  if (is_allowed && rival == NULL) {
    confirm (self);
    return;
  }
  gtk_widget_set_visible (GTK_WIDGET (self->verdict), TRUE);
  gtk_widget_set_visible (self->replace_button, is_allowed);
  if (!is_allowed) {
    gtk_label_set_text (self->verdict, error->message);
    return;
  }
  g_autofree char *key = swarf_trigger_dup_label (&trigger);
  g_autofree char *other = swarf_ui_command_dup_label (rival);
  swarf_label_printf (self->verdict, _ ("%s already does “%s”. Press another, or take it from there."), key, other);
}

static void on_layer_toggled (SwarfCaptureDialog *self) {
  gtk_widget_set_visible (GTK_WIDGET (self->verdict), FALSE);
  gtk_widget_set_visible (self->replace_button, FALSE);
  gtk_widget_grab_focus (self->target);
}

/* Tab, and Space or Enter on a button, still work the dialog. */
static gboolean is_for_dialog (SwarfCaptureDialog *self, const SwarfTrigger *key) {
  gboolean presses = key->code == GDK_KEY_space || key->code == GDK_KEY_Return || key->code == GDK_KEY_KP_Enter;
  return key->code == GDK_KEY_Escape || (key->code == GDK_KEY_Tab && (key->modifiers & ~GDK_SHIFT_MASK) == 0) ||
         (presses && !gtk_widget_is_focus (self->target));
}

static gboolean on_key_pressed (SwarfCaptureDialog *self, guint keyval, guint keycode, GdkModifierType held,
                                GtkEventController *controller) {
  GdkEvent *event = gtk_event_controller_get_current_event (controller);
  SwarfTrigger readings[SWARF_MAX_KEY_READINGS];
  swarf_trigger_read_key (event, readings);
  gboolean is_lone = readings[0].code == 0 && (held & SWARF_TRIGGER_MODIFIERS) == 0;
  self->lone_modifier = is_lone ? readings[0] : (SwarfTrigger){ 0 };
  if (readings[0].code == 0 || is_for_dialog (self, &readings[0]))
    return GDK_EVENT_PROPAGATE;
  if (!swarf_key_is_repeat (event) && !gdk_key_event_is_modifier (event))
    offer (self, readings[0]);
  return GDK_EVENT_STOP;
}

static void on_key_released (SwarfCaptureDialog *self) {
  SwarfTrigger modifier = self->lone_modifier;
  self->lone_modifier = (SwarfTrigger){ 0 };
  if (modifier.modifiers != 0)
    offer (self, modifier);
}

static gboolean on_pad_pressed (SwarfCaptureDialog *self, guint code) {
  offer (self, (SwarfTrigger){ code, .is_pad = TRUE });
  return TRUE;
}

static void swarf_capture_dialog_finalize (GObject *object) {
  g_clear_object (&SWARF_CAPTURE_DIALOG (object)->controls);
  G_OBJECT_CLASS (swarf_capture_dialog_parent_class)->finalize (object);
}

static void swarf_capture_dialog_class_init (SwarfCaptureDialogClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_capture_dialog_finalize;
  captured_signal = g_signal_new ("captured", SWARF_TYPE_CAPTURE_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("input/swarf-capture-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfCaptureDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, SwarfCaptureDialog, verdict);
  gtk_widget_class_bind_template_child (widget_class, SwarfCaptureDialog, target);
  gtk_widget_class_bind_template_child (widget_class, SwarfCaptureDialog, replace_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfCaptureDialog, shifted_check);
  gtk_widget_class_bind_template_callback (widget_class, confirm);
  gtk_widget_class_bind_template_callback (widget_class, on_layer_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_key_pressed);
  gtk_widget_class_bind_template_callback (widget_class, on_key_released);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void swarf_capture_dialog_init (SwarfCaptureDialog *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_widget_grab_focus (self->target);
}

SwarfCaptureDialog *swarf_capture_dialog_new (GtkWindow *parent, SwarfControls *controls,
                                              const SwarfUiCommand *command) {
  SwarfCaptureDialog *self = g_object_new (SWARF_TYPE_CAPTURE_DIALOG, "transient-for", parent, NULL);
  g_autofree char *label = swarf_ui_command_dup_label (command);
  self->controls = g_object_ref (controls);
  self->binding.command = command;
  gtk_label_set_text (self->heading, label);
  gtk_widget_set_visible (GTK_WIDGET (self->shifted_check), command->deed != SWARF_DEED_SHIFT);
  g_signal_connect_object (controls, "pad-pressed", G_CALLBACK (on_pad_pressed), self, G_CONNECT_SWAPPED);
  return self;
}
