/* swarf-gamepads.h: turns the reports of swarf-gamepad-reader.h into presses and releases. A stick counts only after
 * it has been seen in the middle, and a pad that is unplugged, silent or no longer read lets go of everything.
 * No GTK and no clock: the caller brings the time. */
#pragma once

#include "core/base/swarf-diagnostic.h"
#include "ui/input/swarf-gamepad-settings.h"

/* An `id` names one button or stick of one pad, and counts from 0. */
typedef struct {
  /* Unless `is_enabled`, the button may start nothing. */
  void (*press) (guint id, guint code, gboolean is_enabled, gpointer user_data);
  /* `amount` is from -1 to 1, but not 0. While it is steered it keeps its sign. */
  void (*push) (guint id, SwarfJogWay way, double amount, gpointer user_data);
  void (*steer) (guint id, double amount, gpointer user_data);
  void (*release) (guint id, gpointer user_data);
  /* Ends the jog if this is part of it, and returns whether it was. */
  gboolean (*cancel) (guint id, gpointer user_data);
  void (*say) (SwarfSeverity severity, const char *text, gpointer user_data);
} SwarfGamepadSink;

typedef struct _SwarfGamepads SwarfGamepads;

/* Borrows the sink. */
SwarfGamepads *swarf_gamepads_new (const SwarfGamepadSink *sink, gpointer user_data);
void swarf_gamepads_free (SwarfGamepads *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfGamepads, swarf_gamepads_free)

void swarf_gamepads_set_settings (SwarfGamepads *self, const SwarfGamepadSettings *settings);
/* One line, without its end. */
void swarf_gamepads_take_report (SwarfGamepads *self, const char *line, gint64 now_us);
/* Call several times in each SWARF_JOG_LEASE_US. */
void swarf_gamepads_tick (SwarfGamepads *self, gint64 now_us);
/* The reader has ended. */
void swarf_gamepads_disconnect_all (SwarfGamepads *self);

guint swarf_gamepads_count (const SwarfGamepads *self);
const char *swarf_gamepads_get_name (const SwarfGamepads *self, guint index);
/* From -1 to 1, rising to the right and away: the furthest that any pad has that stick out. */
double swarf_gamepads_get_stick (const SwarfGamepads *self, guint code);
