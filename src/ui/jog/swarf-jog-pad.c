#include "ui/jog/swarf-jog-pad.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "ui/widgets/swarf-widgets.h"

typedef struct {
  SwarfAxis axis;
  int sign;
  int column, row;
} Direction;

/* Seen from above, as the operator faces the machine. Each further axis has a column. */
static const Direction directions[] = {
  { SWARF_AXIS_X, -1, 0, 1 }, { SWARF_AXIS_X, 1, 2, 1 }, { SWARF_AXIS_Y, -1, 1, 2 }, { SWARF_AXIS_Y, 1, 1, 0 },
  { SWARF_AXIS_Z, -1, 3, 2 }, { SWARF_AXIS_Z, 1, 3, 0 }, { SWARF_AXIS_A, -1, 4, 2 }, { SWARF_AXIS_A, 1, 4, 0 },
  { SWARF_AXIS_B, -1, 5, 2 }, { SWARF_AXIS_B, 1, 5, 0 }, { SWARF_AXIS_C, -1, 6, 2 }, { SWARF_AXIS_C, 1, 6, 0 },
};

struct _SwarfJogPad {
  AdwBin parent_instance;
  GtkGrid *grid;
  GtkLabel *share_label, *speeds_label, *keys_label;
  GtkWidget *buttons[G_N_ELEMENTS (directions)];
};

G_DEFINE_FINAL_TYPE (SwarfJogPad, swarf_jog_pad, ADW_TYPE_BIN)

void swarf_jog_pad_show (SwarfJogPad *self, const SwarfStatus *status, double share, const SwarfPoint *speeds,
                         gboolean keys_jog) {
  gboolean can_jog = swarf_status_accepts (status, SWARF_REQUEST_JOG, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (directions); i++) {
    gtk_widget_set_visible (self->buttons[i], status->profile->axes[directions[i].axis].enabled);
    gtk_widget_set_sensitive (self->buttons[i], can_jog);
  }

  g_autoptr (GString) text = g_string_new (NULL);
  for (guint axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (status->profile->axes[axis].enabled)
      g_string_append_printf (text, "%c %s  ", SWARF_AXIS_LETTERS[axis],
                              swarf_number_short (60.0 * speeds->axis[axis], 0).text);
  gtk_label_set_text (self->speeds_label, g_string_append (text, _ ("mm/min"))->str);
  swarf_label_printf (self->share_label, _ ("Jog speed %.0f%%"), 100.0 * share);
  gtk_label_set_text (self->keys_label, can_jog && keys_jog ? _ ("Keys\njog") : _ ("Keys\noff"));
  swarf_widget_set_class (self->keys_label, "live", can_jog && keys_jog);
}

static void activate_for_button (GtkGesture *gesture, const char *action, const Direction *direction) {
  GtkWidget *button = gtk_event_controller_get_widget (GTK_EVENT_CONTROLLER (gesture));
  gtk_widget_activate_action (button, action, "(ii)", (int)direction->axis, direction->sign);
}

static void on_drag_begin (GtkGesture *gesture, double x, double y, const Direction *direction) {
  /* Claimed, so that no scrolling takes the finger away. */
  gtk_gesture_set_state (gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  activate_for_button (gesture, "jog.press", direction);
}

/* Sliding off a button lets go of it. */
static void on_drag_update (GtkGesture *gesture, double dx, double dy, const Direction *direction) {
  double x = 0.0;
  double y = 0.0;
  gtk_gesture_get_point (gesture, gtk_gesture_single_get_current_sequence (GTK_GESTURE_SINGLE (gesture)), &x, &y);
  if (!gtk_widget_contains (gtk_event_controller_get_widget (GTK_EVENT_CONTROLLER (gesture)), x, y))
    activate_for_button (gesture, "jog.release", direction);
}

/* Comes also when the gesture is cancelled. */
static void on_end (GtkGesture *gesture, GdkEventSequence *sequence, const Direction *direction) {
  activate_for_button (gesture, "jog.release", direction);
}

static GtkWidget *new_button (const Direction *direction) {
  g_autofree char *label =
      g_strdup_printf ("%c%s", SWARF_AXIS_LETTERS[direction->axis], direction->sign > 0 ? "+" : "−");
  GtkWidget *button = gtk_button_new_with_label (label);
  gtk_widget_set_focusable (button, FALSE);
  gtk_widget_add_css_class (button, "direction");
  swarf_widget_set_class (button, "upright", direction->axis == SWARF_AXIS_Z);

  GtkGesture *gesture = gtk_gesture_drag_new ();
  gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (gesture), GTK_PHASE_CAPTURE);
  g_signal_connect (gesture, "drag-begin", G_CALLBACK (on_drag_begin), (gpointer)direction);
  g_signal_connect (gesture, "drag-update", G_CALLBACK (on_drag_update), (gpointer)direction);
  g_signal_connect (gesture, "end", G_CALLBACK (on_end), (gpointer)direction);
  gtk_widget_add_controller (button, GTK_EVENT_CONTROLLER (gesture));
  return button;
}

static void swarf_jog_pad_class_init (SwarfJogPadClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("jog/swarf-jog-pad.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, grid);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, share_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, speeds_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfJogPad, keys_label);
}

static void swarf_jog_pad_init (SwarfJogPad *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize i = 0; i < G_N_ELEMENTS (directions); i++) {
    const Direction *direction = &directions[i];
    self->buttons[i] = new_button (direction);
    gtk_grid_attach (self->grid, self->buttons[i], direction->column, direction->row, 1, 1);
  }
}
