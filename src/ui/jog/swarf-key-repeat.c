#include "ui/jog/swarf-key-repeat.h"

#ifdef GDK_WINDOWING_X11

#include <X11/extensions/XInput2.h>
#include <gdk/x11/gdkx.h>

#define PRESSES_KEY "swarf-fresh-presses"
#define N_KEYCODES 256

typedef struct {
  int xinput_opcode;
  guint32 time_ms[N_KEYCODES]; /* Of each key's last fresh press. */
} FreshPresses;

static gboolean on_xevent (GdkDisplay *display, const XEvent *event, FreshPresses *presses) {
  const XGenericEventCookie *cookie = &event->xcookie;
  if (event->type != GenericEvent || cookie->extension != presses->xinput_opcode || cookie->evtype != XI_KeyPress)
    return GDK_EVENT_PROPAGATE;
  const XIDeviceEvent *key = cookie->data;
  if (key != NULL && !(key->flags & XIKeyRepeat))
    presses->time_ms[key->detail % N_KEYCODES] = (guint32)key->time;
  return GDK_EVENT_PROPAGATE;
}

void swarf_key_repeat_watch (GdkDisplay *display) {
  if (!GDK_IS_X11_DISPLAY (display) || g_object_get_data (G_OBJECT (display), PRESSES_KEY) != NULL)
    return;
  FreshPresses *presses = g_new0 (FreshPresses, 1);
  int unused = 0;
  XQueryExtension (gdk_x11_display_get_xdisplay (display), "XInputExtension", &presses->xinput_opcode, &unused,
                   &unused);
  g_object_set_data_full (G_OBJECT (display), PRESSES_KEY, presses, g_free);
  g_signal_connect (display, "xevent", G_CALLBACK (on_xevent), presses);
}

gboolean swarf_key_is_repeat (GdkEvent *key_press) {
  const FreshPresses *presses = g_object_get_data (G_OBJECT (gdk_event_get_display (key_press)), PRESSES_KEY);
  return presses != NULL &&
         presses->time_ms[gdk_key_event_get_keycode (key_press) % N_KEYCODES] != gdk_event_get_time (key_press);
}

#else

void swarf_key_repeat_watch (GdkDisplay *display) {
}

gboolean swarf_key_is_repeat (GdkEvent *key_press) {
  return FALSE;
}

#endif
