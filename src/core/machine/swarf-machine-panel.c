/* The buttons on the machine: the keys of a card's panel, and the Run and Pause inputs. */
#include <glib/gi18n-lib.h>

#include "core/machine/swarf-machine-private.h"

#include "core/profile/swarf-motors.h"

#define JOG_KEYS (SWARF_KEY_FUNCTION (0) - 1)
#define RUN_INPUT SWARF_KEY_FUNCTION (SWARF_N_PANEL_BUTTONS)
#define PAUSE_INPUT SWARF_KEY_FUNCTION (SWARF_N_PANEL_BUTTONS + 1)
/* A press is fresh if the contact was open for this long: it bounces, and a card that has just connected or ended a
 * task takes a few reports to tell of a key that was down all along. */
#define BOUNCE_US 50000
#define FIRST_REPORTS_US 500000

static gboolean can_read (const SwarfStatus *status, const SwarfButtonInput *input) {
  return (status->device.abilities & SWARF_CAN_READ_INPUTS) != 0 &&
         (status->device.missing_pins.digital_in >> input->number & 1) == 0;
}

static gboolean is_pressed (const SwarfStatus *status, const SwarfButtonInput *input) {
  gboolean is_high = (status->inputs.digital >> input->number & 1) != 0;
  return can_read (status, input) && input->level == (is_high ? SWARF_SWITCH_HIGH : SWARF_SWITCH_LOW);
}

static void wait_for_reports (SwarfMachine *self) {
  for (int i = 0; i < SWARF_N_CONTACTS; i++)
    self->panel_watch.fresh_from_us[i] = self->now_us + FIRST_REPORTS_US;
}

void swarf_machine_open_panel (SwarfMachine *self) {
  const SwarfStatus *status = &self->status;
  wait_for_reports (self);
  const SwarfButtonInput *inputs[] = { &status->profile->panel.run, &status->profile->panel.pause };
  for (gsize i = 0; i < G_N_ELEMENTS (inputs); i++)
    if (inputs[i]->level != SWARF_SWITCH_NONE && !can_read (status, inputs[i]))
      swarf_machine_post (self, SWARF_SEVERITY_WARNING, _ ("This device has no input %d, so its button does nothing"),
                          inputs[i]->number);
  if (status->profile->home_is_estop && !(status->device.abilities & SWARF_CAN_READ_HOME_SWITCHES))
    swarf_machine_post (self, SWARF_SEVERITY_WARNING,
                        _ ("This device does not report its home switches, so they are no emergency stop"));
}

static guint read_contacts (const SwarfStatus *status) {
  const SwarfPanelSettings *panel = &status->profile->panel;
  return (status->inputs.keys & (RUN_INPUT - 1)) | (is_pressed (status, &panel->run) ? RUN_INPUT : 0) |
         (is_pressed (status, &panel->pause) ? PAUSE_INPUT : 0);
}

static guint get_contacts_for (const SwarfPanelSettings *panel, SwarfButton button) {
  guint contacts = button == SWARF_BUTTON_RUN ? RUN_INPUT : button == SWARF_BUTTON_HOLD ? PAUSE_INPUT : 0;
  for (int i = 0; i < SWARF_N_PANEL_BUTTONS; i++)
    contacts |= panel->buttons[i] == button ? SWARF_KEY_FUNCTION (i) : 0;
  return contacts;
}

static guint find_fresh_presses (SwarfMachine *self, guint down) {
  SwarfPanelWatch *watch = &self->panel_watch;
  guint fresh = 0;
  if (self->task.id != NULL)
    wait_for_reports (self);
  for (int i = 0; i < SWARF_N_CONTACTS; i++) {
    if (!(down >> i & 1))
      continue;
    if (!(watch->down >> i & 1) && self->now_us >= watch->fresh_from_us[i])
      fresh |= 1U << i;
    watch->fresh_from_us[i] = MAX (watch->fresh_from_us[i], self->now_us + BOUNCE_US);
  }
  return fresh;
}

/* Opposite keys stop the axis for good: otherwise letting go of one would start a move. */
static guint drop_opposites (guint keys, guint down) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    guint both = SWARF_KEY_UP (axis) | SWARF_KEY_DOWN (axis);
    if ((down & both) == both)
      keys &= ~both;
  }
  return keys;
}

static SwarfPoint get_velocity (const SwarfProfile *profile, guint keys) {
  SwarfPoint velocity = { 0 };
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (keys & (SWARF_KEY_UP (axis) | SWARF_KEY_DOWN (axis)))
      velocity.axis[axis] = (keys & SWARF_KEY_UP (axis) ? 1.0 : -1.0) * swarf_motors_get_jog_speed (profile, axis) *
                            profile->panel.jog_speed_factor;
  return velocity;
}

static void jog (SwarfMachine *self, guint down, guint fresh) {
  SwarfPanelWatch *watch = &self->panel_watch;
  if (!swarf_machine_jogs_for (self, SWARF_JOG_BY_PANEL) || self->status.is_stopping)
    watch->jogging = 0;
  guint keys = drop_opposites ((watch->jogging & down) | (fresh & JOG_KEYS), down);
  if (keys == watch->jogging)
    return;
  g_autoptr (GError) error = NULL;
  SwarfJog *own = swarf_machine_claim_jog (self, SWARF_JOG_BY_PANEL, &error);
  SwarfPoint velocity = get_velocity (self->rig->profile, keys);
  watch->jogging = own != NULL && swarf_jog_steer (own, &velocity, &error) ? keys : 0;
  if (own != NULL && watch->jogging == 0)
    swarf_jog_brake (own);
  if (error != NULL)
    swarf_machine_post (self, SWARF_SEVERITY_ERROR, "%s", error->message);
  swarf_machine_update_status (self);
}

static void hold (SwarfMachine *self) {
  self->status.run_press = 0;
  if (swarf_status_accepts (&self->status, SWARF_REQUEST_HOLD, NULL))
    swarf_machine_take (self, &(SwarfRequest){ SWARF_REQUEST_HOLD });
}

/* Only the window knows the open program, so a start is left in the status for it; but not for long. */
static void run (SwarfMachine *self) {
  SwarfPanelWatch *watch = &self->panel_watch;
  g_autoptr (GError) error = NULL;
  if (self->status.state == SWARF_STATE_HOLDING) {
    swarf_machine_take (self, &(SwarfRequest){ SWARF_REQUEST_RESUME });
  } else if (swarf_status_accepts (&self->status, SWARF_REQUEST_RUN, &error)) {
    self->status.run_press = ++watch->n_run_presses;
    watch->run_until_us = self->now_us + SWARF_JOG_LEASE_US;
  } else {
    swarf_machine_post (self, SWARF_SEVERITY_ERROR, "%s", error->message);
  }
}

/* What stops the machine need not wait out a bounce. */
void swarf_machine_tick_panel (SwarfMachine *self) {
  SwarfPanelWatch *watch = &self->panel_watch;
  const SwarfPanelSettings *panel = &self->status.profile->panel;
  guint down = self->is_ready ? read_contacts (&self->status) : 0;
  guint fresh = find_fresh_presses (self, down), closed = down & ~watch->down;
  guint holds = get_contacts_for (panel, SWARF_BUTTON_HOLD), stops = get_contacts_for (panel, SWARF_BUTTON_STOP);
  watch->down = down;
  if (self->now_us > watch->run_until_us || self->status.state != SWARF_STATE_IDLE)
    self->status.run_press = 0;
  if (closed & (stops | holds))
    self->status.n_halts++;
  if (closed & stops)
    swarf_machine_take (self, &(SwarfRequest){ SWARF_REQUEST_STOP });
  else if (closed & holds)
    hold (self);
  if ((fresh & get_contacts_for (panel, SWARF_BUTTON_RUN)) && (down & (holds | stops)))
    swarf_machine_post (self, SWARF_SEVERITY_ERROR, _ ("Run does nothing while a Pause or Stop button is down"));
  else if (fresh & get_contacts_for (panel, SWARF_BUTTON_RUN))
    run (self);
  jog (self, down, down & stops ? 0 : fresh);
}
