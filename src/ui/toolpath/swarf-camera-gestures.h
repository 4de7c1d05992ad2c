/* swarf-camera-gestures.h: lets the mouse, the wheel and fingers steer a camera. It takes no keys: those jog. */
#pragma once

#include <gtk/gtk.h>

#include "gl/swarf-camera.h"

typedef void (*SwarfCameraMovedFunc) (gpointer user_data);
typedef void (*SwarfTapFunc) (double x_px, double y_px, gpointer user_data);

/* A drag orbits; with Shift, another button or two fingers it pans; the wheel and a pinch zoom. A click or a tap
 * moves nothing. The camera must last as long as the widget gets events. */
void swarf_camera_gestures_attach (GtkWidget *widget, SwarfCamera *camera, SwarfCameraMovedFunc moved,
                                   SwarfTapFunc tapped, gpointer user_data);
