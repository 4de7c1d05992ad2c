#include "ui/control/swarf-jog-input.h"

#include <math.h>

/* Above cos 45°, so that a round stick steps one axis at a time. */
#define STEP_AMOUNT 0.75
/* How many times faster or slower a stick must ask for, on a card that halts to change. */
#define COARSE_RATIO 1.5

typedef struct {
  guint id;
  SwarfAxis axis;
  int sign; /* 0: down, but without effect. */
  double amount, speed;
  gint64 crawls_until_us;
  gboolean awaits_step;
  SwarfJogPace pace; /* Of a key that changes the speed. */
} Contact;

struct _SwarfJogInput {
  SwarfJogSend send;
  gpointer user_data;
  SwarfPoint steps;
  SwarfJogSpeeds speeds;
  GArray *down; /* Contact */
  guint n_presses;
  gboolean has_lease;
  gint64 renewed_us;
};

SwarfJogInput *swarf_jog_input_new (SwarfJogSend send, gpointer user_data) {
  SwarfJogInput *self = g_new (SwarfJogInput, 1);
  *self = (SwarfJogInput){ send, user_data, .down = g_array_new (FALSE, FALSE, sizeof (Contact)) };
  return self;
}

void swarf_jog_input_free (SwarfJogInput *self) {
  g_array_unref (self->down);
  g_free (self);
}

static Contact *get (const SwarfJogInput *self, guint index) {
  return &g_array_index (self->down, Contact, index);
}

static Contact *find (const SwarfJogInput *self, guint id) {
  for (guint i = 0; i < self->down->len; i++)
    if (get (self, i)->id == id)
      return get (self, i);
  return NULL;
}

gboolean swarf_jog_input_is_live (const SwarfJogInput *self, guint id) {
  const Contact *contact = find (self, id);
  return contact != NULL && contact->sign != 0 && !contact->awaits_step;
}

SwarfJogPace swarf_jog_input_get_pace (const SwarfJogInput *self) {
  SwarfJogPace pace = SWARF_N_PACES;
  for (guint i = 0; i < self->down->len; i++)
    if (get (self, i)->pace != SWARF_PACE_CHOSEN)
      pace = MIN (pace, get (self, i)->pace);
  return pace != SWARF_N_PACES ? pace : SWARF_PACE_CHOSEN;
}

static double get_speed (const SwarfJogInput *self, SwarfAxis axis) {
  return self->speeds.at[swarf_jog_input_get_pace (self)].axis[axis];
}

/* ---- The lease ---- */

void swarf_jog_input_interrupt (SwarfJogInput *self) {
  for (guint i = 0; i < self->down->len; i++)
    get (self, i)->sign = 0;
  if (self->has_lease)
    self->send (&(SwarfRequest){ .kind = SWARF_REQUEST_JOG_END }, self->user_data);
  self->has_lease = FALSE;
}

void swarf_jog_input_forget (SwarfJogInput *self) {
  swarf_jog_input_interrupt (self);
  for (guint i = self->down->len; i-- > 0;)
    if (get (self, i)->pace == SWARF_PACE_CHOSEN)
      g_array_remove_index (self->down, i);
}

/* After a freeze the machine has braked by itself. The keys held then must not ride along with a later press. */
static void drop_lapsed_lease (SwarfJogInput *self, gint64 now_us) {
  if (self->has_lease && now_us - self->renewed_us >= SWARF_JOG_LEASE_US)
    swarf_jog_input_interrupt (self);
}

static void send_velocity (SwarfJogInput *self, gint64 now_us) {
  SwarfRequest request = { SWARF_REQUEST_JOG, .jog = { .press = self->n_presses } };
  for (guint i = 0; i < self->down->len; i++) {
    const Contact *contact = get (self, i);
    double *velocity = &request.jog.velocity.axis[contact->axis];
    double speed = contact->amount * contact->speed;
    if (now_us < contact->crawls_until_us)
      speed = fmin (speed, self->speeds.at[SWARF_PACE_SLOW].axis[contact->axis]);
    if (contact->sign != 0 && !contact->awaits_step && speed > fabs (*velocity))
      *velocity = contact->sign * speed;
  }
  if (swarf_point_equal (&request.jog.velocity, &(SwarfPoint){ 0 })) {
    swarf_jog_input_interrupt (self);
    return;
  }
  self->has_lease = TRUE;
  self->renewed_us = now_us;
  self->send (&request, self->user_data);
}

gboolean swarf_jog_input_renew (SwarfJogInput *self, gint64 now_us) {
  if (!self->has_lease)
    return TRUE;
  drop_lapsed_lease (self, now_us);
  if (!self->has_lease)
    return FALSE;
  send_velocity (self, now_us);
  return TRUE;
}

/* ---- Presses ---- */

/* Opposite keys stop the axis for good: otherwise letting go of one would start a move. */
static gboolean cancel_opposites (SwarfJogInput *self, SwarfAxis axis, int sign) {
  gboolean found = FALSE;
  for (guint i = 0; i < self->down->len; i++) {
    Contact *contact = get (self, i);
    if (contact->axis == axis && contact->sign == -sign) {
      contact->sign = 0;
      found = TRUE;
    }
  }
  return found;
}

static void step_if_due (SwarfJogInput *self, Contact *contact) {
  if (contact->sign == 0 || contact->amount < STEP_AMOUNT)
    return;
  SwarfRequest request = { SWARF_REQUEST_JOG_STEP,
                           .step = { contact->axis, contact->sign * self->steps.axis[contact->axis],
                                     get_speed (self, contact->axis) } };
  contact->sign = 0;
  self->send (&request, self->user_data);
}

static void add_contact (SwarfJogInput *self, Contact contact, gint64 now_us) {
  if (find (self, contact.id) != NULL)
    return;
  if (contact.awaits_step) {
    step_if_due (self, &contact);
    g_array_append_val (self->down, contact);
    return;
  }
  drop_lapsed_lease (self, now_us);
  contact.speed = get_speed (self, contact.axis);
  if (cancel_opposites (self, contact.axis, contact.sign))
    contact.sign = 0;
  g_array_append_val (self->down, contact);
  self->n_presses++;
  send_velocity (self, now_us);
}

void swarf_jog_input_press (SwarfJogInput *self, guint id, SwarfAxis axis, int sign, gint64 now_us) {
  double length = self->speeds.crawl_length.axis[axis];
  double crawl_s = length > 0.0 ? length / self->speeds.at[SWARF_PACE_SLOW].axis[axis] : 0.0;
  add_contact (self,
               (Contact){ id, axis, sign, 1.0, .crawls_until_us = now_us + (gint64)(crawl_s * G_USEC_PER_SEC),
                          .awaits_step = self->steps.axis[axis] > 0.0 },
               now_us);
}

void swarf_jog_input_push (SwarfJogInput *self, guint id, SwarfAxis axis, double amount, gboolean never_steps,
                           gint64 now_us) {
  add_contact (self,
               (Contact){ id, axis, amount > 0.0 ? 1 : -1, fabs (amount),
                          .awaits_step = self->steps.axis[axis] > 0.0 && !never_steps },
               now_us);
}

/* The next renewal sends it: a stick may report a thousand times a second. */
void swarf_jog_input_steer (SwarfJogInput *self, guint id, double amount) {
  Contact *contact = find (self, id);
  if (contact == NULL || contact->sign == 0)
    return;
  double ratio = fabs (amount) / contact->amount;
  gboolean is_small = ratio < COARSE_RATIO && ratio > 1.0 / COARSE_RATIO && fabs (amount) < 1.0;
  if (contact->awaits_step || !self->speeds.halts_to_change || !is_small)
    contact->amount = fabs (amount);
  if (contact->awaits_step)
    step_if_due (self, contact);
}

void swarf_jog_input_press_pace (SwarfJogInput *self, guint id, SwarfJogPace pace, gint64 now_us) {
  if (find (self, id) != NULL)
    return;
  g_array_append_vals (self->down, &(Contact){ id, .pace = pace }, 1);
  for (guint i = 0; i < self->down->len; i++)
    get (self, i)->speed = get_speed (self, get (self, i)->axis);
  swarf_jog_input_renew (self, now_us);
}

void swarf_jog_input_ignore (SwarfJogInput *self, guint id) {
  if (find (self, id) == NULL)
    g_array_append_vals (self->down, &(Contact){ .id = id }, 1);
}

void swarf_jog_input_release (SwarfJogInput *self, guint id, gint64 now_us) {
  const Contact *contact = find (self, id);
  if (contact == NULL)
    return;
  g_array_remove_index (self->down, contact - get (self, 0));
  for (guint i = 0; i < self->down->len; i++)
    get (self, i)->speed = fmin (get (self, i)->speed, get_speed (self, get (self, i)->axis));
  swarf_jog_input_renew (self, now_us);
}

/* ---- Modes ---- */

void swarf_jog_input_set_steps (SwarfJogInput *self, const SwarfPoint *steps) {
  if (!swarf_point_equal (steps, &self->steps))
    swarf_jog_input_interrupt (self);
  self->steps = *steps;
}

void swarf_jog_input_set_speeds (SwarfJogInput *self, const SwarfJogSpeeds *speeds) {
  gboolean is_same = swarf_point_equal (&speeds->crawl_length, &self->speeds.crawl_length);
  for (SwarfJogPace pace = 0; pace < SWARF_N_PACES; pace++)
    is_same = is_same && swarf_point_equal (&speeds->at[pace], &self->speeds.at[pace]);
  if (!is_same)
    swarf_jog_input_interrupt (self);
  self->speeds = *speeds;
}
