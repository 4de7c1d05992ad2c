#include "ui/input/swarf-gamepad-reader.h"

#include <libmanette.h>
#include <linux/input-event-codes.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>

#define ALIVE_PERIOD_MS 40
#define DATA_KEY "swarf-pad"

typedef struct {
  guint number;
  gboolean was_released[KEY_CNT];
} Pad;

typedef struct {
  guint n_seen, n_connected;
  guint alive_id;
} Reader;

static void report (SwarfGamepadReport kind, guint pad, guint code, long value, const char *name) {
  if (printf ("%c %" G_GINT64_FORMAT " %u %u %ld %s\n", kind, g_get_monotonic_time (), pad, code, value, name) < 0 ||
      fflush (stdout) != 0)
    _exit (EXIT_SUCCESS); /* The window has gone. */
}

static gboolean on_alive (gpointer unused) {
  report (SWARF_REPORT_ALIVE, 0, 0, 0, "");
  return G_SOURCE_CONTINUE;
}

/* A trigger is an axis that says "pressed" whenever it trembles, so one that is down from the start is no press. */
static void on_button (ManetteDevice *device, ManetteEvent *event, Pad *pad) {
  guint16 code = 0;
  gboolean is_down = manette_event_get_event_type (event) == MANETTE_EVENT_BUTTON_PRESS;
  gboolean is_trigger =
      manette_event_get_hardware_type (event) == EV_ABS && manette_event_get_hardware_code (event) < ABS_HAT0X;
  if (!manette_event_get_button (event, &code) || code >= KEY_CNT)
    return;
  pad->was_released[code] |= !is_down;
  if (!is_trigger || pad->was_released[code])
    report (SWARF_REPORT_BUTTON, pad->number, code, is_down, "");
}

static void on_stick (ManetteDevice *device, ManetteEvent *event, Pad *pad) {
  guint16 code = 0;
  double value = 0.0;
  if (manette_event_get_absolute (event, &code, &value) && isfinite (value))
    report (SWARF_REPORT_STICK, pad->number, code, lround (CLAMP (value, -1.0, 1.0) * SWARF_GAMEPAD_FULL_VALUE), "");
}

static void on_hat (ManetteDevice *device, ManetteEvent *event, Pad *pad) {
  guint16 code = 0;
  gint8 value = 0;
  if (!manette_event_get_hat (event, &code, &value) || (code != ABS_HAT0X && code != ABS_HAT0Y))
    return;
  guint low = code == ABS_HAT0X ? BTN_DPAD_LEFT : BTN_DPAD_UP;
  guint high = code == ABS_HAT0X ? BTN_DPAD_RIGHT : BTN_DPAD_DOWN;
  report (SWARF_REPORT_BUTTON, pad->number, value < 0 ? high : low, 0, "");
  report (SWARF_REPORT_BUTTON, pad->number, value < 0 ? low : high, value != 0, "");
}

static void on_connected (Reader *self, ManetteDevice *device) {
  Pad *pad = g_new0 (Pad, 1);
  pad->number = ++self->n_seen;
  g_object_set_data_full (G_OBJECT (device), DATA_KEY, pad, g_free);
  g_signal_connect (device, "button-press-event", G_CALLBACK (on_button), pad);
  g_signal_connect (device, "button-release-event", G_CALLBACK (on_button), pad);
  g_signal_connect (device, "absolute-axis-event", G_CALLBACK (on_stick), pad);
  g_signal_connect (device, "hat-axis-event", G_CALLBACK (on_hat), pad);
  const char *given = manette_device_get_name (device);
  g_autofree char *name = g_utf8_make_valid (given != NULL ? given : "", -1);
  report (SWARF_REPORT_CONNECTED, pad->number, 0, 0, g_strdelimit (name, "\r\n", ' '));
  /* Below the priority of the events, so that it never overtakes one. */
  if (self->n_connected++ == 0)
    self->alive_id = g_timeout_add_full (G_PRIORITY_LOW, ALIVE_PERIOD_MS, on_alive, NULL, NULL);
}

static void on_disconnected (Reader *self, ManetteDevice *device) {
  Pad *pad = g_object_get_data (G_OBJECT (device), DATA_KEY);
  g_signal_handlers_disconnect_by_data (device, pad);
  report (SWARF_REPORT_DISCONNECTED, pad->number, 0, 0, "");
  if (--self->n_connected == 0)
    g_clear_handle_id (&self->alive_id, g_source_remove);
}

int swarf_gamepad_reader_main (void) {
  prctl (PR_SET_PDEATHSIG, SIGKILL);
  prctl (PR_SET_NAME, "swarf-gamepads");
  Reader self = { 0 };
  g_autoptr (ManetteMonitor) monitor = manette_monitor_new ();
  g_autoptr (ManetteMonitorIter) devices = manette_monitor_iterate (monitor);
  for (ManetteDevice *device = NULL; manette_monitor_iter_next (devices, &device);)
    on_connected (&self, device);
  g_signal_connect_swapped (monitor, "device-connected", G_CALLBACK (on_connected), &self);
  g_signal_connect_swapped (monitor, "device-disconnected", G_CALLBACK (on_disconnected), &self);
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);
  g_main_loop_run (loop);
  return EXIT_SUCCESS;
}
