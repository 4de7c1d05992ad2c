#include "ui/toolpath/swarf-camera-gestures.h"

#include <math.h>

/* A finger rolls a little as it taps. */
#define TAP_SLACK_PX 6.0
#define ZOOM_PER_NOTCH 1.2
#define TOUCHPAD_PX_PER_NOTCH 20.0

typedef struct {
  SwarfCamera *camera;
  SwarfCameraMovedFunc moved;
  SwarfTapFunc tapped;
  gpointer user_data;

  /* GTK reports a gesture's total so far; the camera takes the change since the last report. */
  double drag_x_px, drag_y_px;
  gboolean is_tap; /* So far. */
  double pinch_x_px, pinch_y_px, pinch_scale;
  double pointer_x_px, pointer_y_px;
} Gestures;

static void begin_drag (Gestures *self, double x_px, double y_px, GtkGestureSingle *drag) {
  self->drag_x_px = self->drag_y_px = 0.0;
  self->is_tap = gtk_gesture_single_get_current_button (drag) == GDK_BUTTON_PRIMARY;
}

static void cancel_tap (Gestures *self) {
  self->is_tap = FALSE;
}

static void end_drag (Gestures *self, double dx_px, double dy_px, GtkGestureDrag *drag) {
  double x_px, y_px;

  if (self->is_tap && gtk_gesture_drag_get_start_point (drag, &x_px, &y_px))
    self->tapped (x_px, y_px, self->user_data);
}

static void continue_drag (Gestures *self, double x_px, double y_px, GtkGestureDrag *drag) {
  gboolean orbits = gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (drag)) == GDK_BUTTON_PRIMARY &&
                    !(gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (drag)) & GDK_SHIFT_MASK);

  self->is_tap = self->is_tap && hypot (x_px, y_px) <= TAP_SLACK_PX;
  if (self->is_tap)
    return;
  (orbits ? swarf_camera_orbit : swarf_camera_pan) (self->camera, x_px - self->drag_x_px, y_px - self->drag_y_px);
  self->drag_x_px = x_px;
  self->drag_y_px = y_px;
  self->moved (self->user_data);
}

static void begin_pinch (Gestures *self, GdkEventSequence *sequence, GtkGesture *pinch) {
  cancel_tap (self);
  /* Claiming the fingers ends the drag that the first of them began. */
  gtk_gesture_set_state (pinch, GTK_EVENT_SEQUENCE_CLAIMED);
  gtk_gesture_get_bounding_box_center (pinch, &self->pinch_x_px, &self->pinch_y_px);
  self->pinch_scale = 1.0;
}

static void continue_pinch (Gestures *self, double scale, GtkGesture *pinch) {
  double x_px, y_px;

  if (scale <= 0.0 || !gtk_gesture_get_bounding_box_center (pinch, &x_px, &y_px))
    return;
  swarf_camera_pan (self->camera, x_px - self->pinch_x_px, y_px - self->pinch_y_px);
  swarf_camera_zoom_at (self->camera, scale / self->pinch_scale, x_px, y_px);
  self->pinch_x_px = x_px;
  self->pinch_y_px = y_px;
  self->pinch_scale = scale;
  self->moved (self->user_data);
}

static void follow_pointer (Gestures *self, double x_px, double y_px) {
  self->pointer_x_px = x_px;
  self->pointer_y_px = y_px;
}

static gboolean scroll (Gestures *self, double dx, double dy, GtkEventControllerScroll *controller) {
  gboolean is_wheel = gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_WHEEL;
  double notches = is_wheel ? dy : dy / TOUCHPAD_PX_PER_NOTCH;

  swarf_camera_zoom_at (self->camera, pow (ZOOM_PER_NOTCH, -notches), self->pointer_x_px, self->pointer_y_px);
  self->moved (self->user_data);
  return GDK_EVENT_STOP;
}

void swarf_camera_gestures_attach (GtkWidget *widget, SwarfCamera *camera, SwarfCameraMovedFunc moved,
                                   SwarfTapFunc tapped, gpointer user_data) {
  Gestures *self = g_new (Gestures, 1);
  GtkGesture *drag = gtk_gesture_drag_new ();
  GtkGesture *pinch = gtk_gesture_zoom_new ();
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *wheel = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);

  *self = (Gestures){ .camera = camera, .moved = moved, .tapped = tapped, .user_data = user_data };
  g_object_set_data_full (G_OBJECT (widget), "swarf-camera-gestures", self, g_free);

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), 0);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (begin_drag), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (continue_drag), self);
  g_signal_connect_swapped (drag, "cancel", G_CALLBACK (cancel_tap), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (end_drag), self);
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (begin_pinch), self);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (continue_pinch), self);
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (follow_pointer), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (follow_pointer), self);
  g_signal_connect_swapped (wheel, "scroll", G_CALLBACK (scroll), self);

  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (drag));
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (pinch));
  gtk_widget_add_controller (widget, motion);
  gtk_widget_add_controller (widget, wheel);
}
