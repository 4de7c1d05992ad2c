/* swarf-jog-input.h: turns presses and releases of jog keys and buttons into requests. Only a fresh press starts
 * motion. No GTK and no clock: the caller brings the time. */
#pragma once

#include "core/machine/swarf-request.h"

typedef struct _SwarfJogInput SwarfJogInput;
typedef void (*SwarfJogSend) (const SwarfRequest *request, gpointer user_data);

SwarfJogInput *swarf_jog_input_new (SwarfJogSend send, gpointer user_data);
void swarf_jog_input_free (SwarfJogInput *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfJogInput, swarf_jog_input_free)

/* How far one press moves, in mm or degrees; 0 moves for as long as it lasts. A change interrupts. */
void swarf_jog_input_set_step (SwarfJogInput *self, double step);
/* The speed of each axis. A change interrupts. */
void swarf_jog_input_set_speeds (SwarfJogInput *self, const SwarfPoint *speeds);

/* `id` names the key or button, and `sign` is 1 or -1. Pressing what is down already does nothing. */
void swarf_jog_input_press (SwarfJogInput *self, guint id, SwarfAxis axis, int sign, gint64 now_us);
/* Notes that a key is down without moving, so that its repeats cannot move either. */
void swarf_jog_input_ignore (SwarfJogInput *self, guint id);
void swarf_jog_input_release (SwarfJogInput *self, guint id, gint64 now_us);
/* Call several times in each SWARF_JOG_LEASE_US. Returns FALSE if it comes too late, and the jog has lapsed. */
gboolean swarf_jog_input_renew (SwarfJogInput *self, gint64 now_us);
/* Ends the jog. What is down stays without effect until it is released. */
void swarf_jog_input_interrupt (SwarfJogInput *self);
/* The same for when releases will not be seen: nothing counts as down any more. */
void swarf_jog_input_forget (SwarfJogInput *self);
