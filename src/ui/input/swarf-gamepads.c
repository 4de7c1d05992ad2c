#include "ui/input/swarf-gamepads.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/machine/swarf-request.h"
#include "ui/input/swarf-gamepad-reader.h"

#define IDS_PER_PAD (SWARF_PAD_N_BUTTONS + SWARF_PAD_N_STICKS)
#define N_REPORT_FIELDS 6
/* A stick starts this far beyond the dead zone and ends at its edge, so that a tremble there is not many presses. */
#define HYSTERESIS 0.03
/* A pad that wakes may report what is down already, and a press that the window sat on is no longer meant. */
#define SETTLING_US 500000
#define STALE_US 500000

typedef struct {
  double value;
  gboolean is_known, is_armed;
  int pushed_sign;
} Stick;

typedef struct {
  guint number;
  char *name;
  gint64 connected_us, spoke_us;
  gboolean is_down[SWARF_PAD_N_BUTTONS];
  Stick sticks[SWARF_PAD_N_STICKS];
  gboolean has_asked_to_centre;
} Pad;

struct _SwarfGamepads {
  const SwarfGamepadSink *sink;
  gpointer user_data;
  SwarfGamepadSettings settings;
  GPtrArray *pads;
  gint64 heard_us; /* The time of the latest report. */
};

static void free_pad (gpointer data) {
  Pad *pad = data;
  g_free (pad->name);
  g_free (pad);
}

SwarfGamepads *swarf_gamepads_new (const SwarfGamepadSink *sink, gpointer user_data) {
  SwarfGamepads *self = g_new (SwarfGamepads, 1);
  *self = (SwarfGamepads){ sink, user_data, swarf_gamepad_settings_get_defaults (),
                           g_ptr_array_new_with_free_func (free_pad) };
  return self;
}

void swarf_gamepads_free (SwarfGamepads *self) {
  g_ptr_array_unref (self->pads);
  g_free (self);
}

static guint get_button_id (const Pad *pad, guint code) {
  return pad->number % G_MAXUINT16 * IDS_PER_PAD + code;
}

static guint get_stick_id (const Pad *pad, guint code) {
  return get_button_id (pad, SWARF_PAD_N_BUTTONS + code);
}

static void say (SwarfGamepads *self, SwarfSeverity severity, const char *what, const Pad *pad) {
  g_autofree char *text = g_strdup_printf ("%s: %s", what, pad->name);
  self->sink->say (severity, text, self->user_data);
}

static gboolean is_enabled (const SwarfGamepads *self, const Pad *pad) {
  return self->settings.enable_button == SWARF_PAD_NONE || pad->is_down[self->settings.enable_button];
}

/* ---- Sticks ---- */

static int find_way (const SwarfGamepads *self, guint code) {
  for (int way = 0; way < SWARF_N_WAYS; way++)
    if (self->settings.sticks[way].code == code)
      return way;
  return -1;
}

static void arm_if_centred (const SwarfGamepads *self, Pad *pad) {
  for (guint code = 0; code < SWARF_PAD_N_STICKS; code++)
    if (find_way (self, code) >= 0 && fabs (pad->sticks[code].value) > self->settings.dead_zone)
      return;
  for (guint code = 0; code < SWARF_PAD_N_STICKS; code++)
    pad->sticks[code].is_armed = pad->sticks[code].is_known && find_way (self, code) >= 0;
  pad->has_asked_to_centre = FALSE;
}

static void release_stick (SwarfGamepads *self, Pad *pad, guint code) {
  if (pad->sticks[code].pushed_sign != 0)
    self->sink->release (get_stick_id (pad, code), self->user_data);
  pad->sticks[code].pushed_sign = 0;
}

/* Until the sticks are centred and the buttons pressed afresh. Returns whether the pad was moving the machine. */
static gboolean halt (SwarfGamepads *self, Pad *pad) {
  gboolean was_moving = FALSE;
  for (guint code = 0; code < SWARF_PAD_N_BUTTONS; code++)
    if (pad->is_down[code])
      was_moving |= self->sink->cancel (get_button_id (pad, code), self->user_data);
  for (guint code = 0; code < SWARF_PAD_N_STICKS; code++) {
    if (pad->sticks[code].pushed_sign != 0)
      was_moving |= self->sink->cancel (get_stick_id (pad, code), self->user_data);
    release_stick (self, pad, code);
    pad->sticks[code].is_armed = FALSE;
  }
  arm_if_centred (self, pad);
  return was_moving;
}

static void refuse_stick (SwarfGamepads *self, Pad *pad) {
  halt (self, pad);
  if (!pad->has_asked_to_centre && is_enabled (self, pad))
    say (self, SWARF_SEVERITY_WARNING, _ ("Centre the sticks first"), pad);
  pad->has_asked_to_centre |= is_enabled (self, pad);
}

static void take_stick (SwarfGamepads *self, Pad *pad, guint code, double value, gboolean is_fresh) {
  Stick *stick = &pad->sticks[code];
  int way = find_way (self, code);
  double dead_zone = self->settings.dead_zone;
  stick->value = value;
  stick->is_known = TRUE;
  if (way < 0)
    return;
  if (value * stick->pushed_sign <= dead_zone)
    release_stick (self, pad, code);
  arm_if_centred (self, pad);
  /* From 0 at the edge of the dead zone to 1 at the stop. */
  double amount = copysign ((fabs (value) - dead_zone) / (1.0 - dead_zone), value);
  amount *= self->settings.sticks[way].is_inverted ? -1.0 : 1.0;
  if (stick->pushed_sign != 0) {
    self->sink->steer (get_stick_id (pad, code), amount, self->user_data);
  } else if (fabs (value) > dead_zone + HYSTERESIS) {
    if (!stick->is_armed || !is_fresh || !is_enabled (self, pad)) {
      refuse_stick (self, pad);
      return;
    }
    stick->pushed_sign = value > 0.0 ? 1 : -1;
    self->sink->push (get_stick_id (pad, code), way, amount, self->user_data);
  }
}

/* ---- Buttons ---- */

static void take_button (SwarfGamepads *self, Pad *pad, guint code, gboolean is_down, gboolean is_fresh) {
  if (pad->is_down[code] == is_down)
    return;
  gboolean is_enable_button = code == self->settings.enable_button;
  if (is_enable_button && !is_down)
    halt (self, pad);
  pad->is_down[code] = is_down;
  if (is_down)
    self->sink->press (get_button_id (pad, code), code, is_fresh && is_enabled (self, pad) && !is_enable_button,
                       self->user_data);
  else
    self->sink->release (get_button_id (pad, code), self->user_data);
}

/* ---- Pads ---- */

static void disconnect (SwarfGamepads *self, Pad *pad) {
  gboolean was_moving = halt (self, pad);
  for (guint code = 0; code < SWARF_PAD_N_BUTTONS; code++)
    take_button (self, pad, code, FALSE, FALSE);
  say (self, was_moving ? SWARF_SEVERITY_WARNING : SWARF_SEVERITY_INFO, _ ("Gamepad disconnected"), pad);
  g_ptr_array_remove (self->pads, pad);
}

void swarf_gamepads_disconnect_all (SwarfGamepads *self) {
  while (self->pads->len > 0)
    disconnect (self, self->pads->pdata[0]);
}

static Pad *find_pad (const SwarfGamepads *self, gint64 number) {
  for (guint i = 0; i < self->pads->len; i++)
    if (((Pad *)self->pads->pdata[i])->number == number)
      return self->pads->pdata[i];
  return NULL;
}

void swarf_gamepads_take_report (SwarfGamepads *self, const char *line, gint64 now_us) {
  g_auto (GStrv) fields = g_strsplit (line, " ", N_REPORT_FIELDS);
  if (g_strv_length (fields) != N_REPORT_FIELDS)
    return;
  SwarfGamepadReport kind = (SwarfGamepadReport)fields[0][0];
  gint64 time_us = g_ascii_strtoll (fields[1], NULL, 10);
  gint64 number = g_ascii_strtoll (fields[2], NULL, 10);
  guint64 code = g_ascii_strtoull (fields[3], NULL, 10);
  double value = (double)g_ascii_strtoll (fields[4], NULL, 10);
  Pad *pad = find_pad (self, number);
  self->heard_us = time_us;
  if (pad == NULL && kind == SWARF_REPORT_CONNECTED) {
    pad = g_memdup2 (&(Pad){ (guint)number, g_strdup (fields[5]), time_us }, sizeof *pad);
    g_ptr_array_add (self->pads, pad);
    say (self, SWARF_SEVERITY_INFO, _ ("Gamepad connected"), pad);
  }
  if (pad == NULL)
    return;
  gboolean is_fresh = now_us - time_us < STALE_US && time_us - pad->connected_us >= SETTLING_US;
  pad->spoke_us = time_us;
  if (kind == SWARF_REPORT_DISCONNECTED)
    disconnect (self, pad);
  else if (kind == SWARF_REPORT_BUTTON && code < SWARF_PAD_N_BUTTONS)
    take_button (self, pad, code, value != 0.0, is_fresh);
  else if (kind == SWARF_REPORT_STICK && code < SWARF_PAD_N_STICKS)
    take_stick (self, pad, code, swarf_pad_stick_get_sign (code) * value / SWARF_GAMEPAD_FULL_VALUE, is_fresh);
}

void swarf_gamepads_tick (SwarfGamepads *self, gint64 now_us) {
  gboolean is_unread = now_us - self->heard_us >= SWARF_JOG_LEASE_US;
  for (guint i = 0; i < self->pads->len; i++) {
    Pad *pad = self->pads->pdata[i];
    double silence_s = (double)(now_us - pad->spoke_us) / G_USEC_PER_SEC;
    gboolean is_silent = self->settings.silence_s > 0.0 && silence_s >= self->settings.silence_s;
    if ((is_unread || is_silent) && halt (self, pad))
      say (self, SWARF_SEVERITY_WARNING, _ ("The jog ended because nothing more came from the gamepad"), pad);
  }
}

void swarf_gamepads_set_settings (SwarfGamepads *self, const SwarfGamepadSettings *settings) {
  self->settings = *settings;
  for (guint i = 0; i < self->pads->len; i++)
    halt (self, self->pads->pdata[i]);
}

guint swarf_gamepads_count (const SwarfGamepads *self) {
  return self->pads->len;
}

const char *swarf_gamepads_get_name (const SwarfGamepads *self, guint index) {
  return ((Pad *)self->pads->pdata[index])->name;
}

double swarf_gamepads_get_stick (const SwarfGamepads *self, guint code) {
  double value = 0.0;
  for (guint i = 0; i < self->pads->len && code < SWARF_PAD_N_STICKS; i++)
    if (fabs (((Pad *)self->pads->pdata[i])->sticks[code].value) > fabs (value))
      value = ((Pad *)self->pads->pdata[i])->sticks[code].value;
  return value;
}
