/* swarf-jog-input.h: turns the presses and releases of jog keys, buttons and sticks into requests. Only a fresh press
 * starts motion, and no release speeds it up. No GTK and no clock: the caller brings the time. */
#pragma once

#include "core/machine/swarf-request.h"

typedef enum {
  SWARF_PACE_CHOSEN,
  SWARF_PACE_SLOW, /* Of these three, the slowest that is held counts. */
  SWARF_PACE_HALF,
  SWARF_PACE_FULL,
  SWARF_N_PACES,
} SwarfJogPace;

typedef struct {
  SwarfPoint at[SWARF_N_PACES];
  SwarfPoint crawl_length;  /* A key or a button goes this far at SWARF_PACE_SLOW first. */
  gboolean halts_to_change; /* The card stops for each new speed, so a stick's small changes are passed over. */
} SwarfJogSpeeds;

typedef struct _SwarfJogInput SwarfJogInput;
typedef void (*SwarfJogSend) (const SwarfRequest *request, gpointer user_data);

SwarfJogInput *swarf_jog_input_new (SwarfJogSend send, gpointer user_data);
void swarf_jog_input_free (SwarfJogInput *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfJogInput, swarf_jog_input_free)

/* How far one press moves each axis; all 0 moves for as long as it lasts. A change interrupts. */
void swarf_jog_input_set_steps (SwarfJogInput *self, const SwarfPoint *steps);
/* A change interrupts. */
void swarf_jog_input_set_speeds (SwarfJogInput *self, const SwarfJogSpeeds *speeds);
SwarfJogPace swarf_jog_input_get_pace (const SwarfJogInput *self);

/* `id` names the key or button, and `sign` is 1 or -1. Pressing what is down already does nothing. */
void swarf_jog_input_press (SwarfJogInput *self, guint id, SwarfAxis axis, int sign, gint64 now_us);
/* A stick has left the middle. `amount`, from -1 to 1 but not 0, is its share of the speed. It makes a step only when
 * it is pushed most of the way; with `never_steps` it jogs whatever the step. */
void swarf_jog_input_push (SwarfJogInput *self, guint id, SwarfAxis axis, double amount, gboolean never_steps,
                           gint64 now_us);
/* That stick has moved, on the same side of the middle. Only the size of `amount` counts. */
void swarf_jog_input_steer (SwarfJogInput *self, guint id, double amount);
/* A key that changes the speed until it is released. */
void swarf_jog_input_press_pace (SwarfJogInput *self, guint id, SwarfJogPace pace, gint64 now_us);
/* Notes that a key is down without moving, so that its repeats cannot move either. */
void swarf_jog_input_ignore (SwarfJogInput *self, guint id);
void swarf_jog_input_release (SwarfJogInput *self, guint id, gint64 now_us);
/* Whether that key or stick is moving its axis. */
gboolean swarf_jog_input_is_live (const SwarfJogInput *self, guint id);
/* Call several times in each SWARF_JOG_LEASE_US. Returns FALSE if it comes too late, and the jog has lapsed. */
gboolean swarf_jog_input_renew (SwarfJogInput *self, gint64 now_us);
/* Ends the jog. What is down stays without effect until it is released. */
void swarf_jog_input_interrupt (SwarfJogInput *self);
/* The same for when releases will not be seen: only the keys that change the speed still count as down. */
void swarf_jog_input_forget (SwarfJogInput *self);
