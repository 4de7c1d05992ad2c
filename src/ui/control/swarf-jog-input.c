#include "ui/control/swarf-jog-input.h"

typedef struct {
  guint id;
  SwarfAxis axis;
  int sign; /* 0: down, but without effect. */
} Contact;

struct _SwarfJogInput {
  SwarfJogSend send;
  gpointer user_data;
  double step;
  SwarfPoint speeds;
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

static int find (const SwarfJogInput *self, guint id) {
  for (guint i = 0; i < self->down->len; i++)
    if (g_array_index (self->down, Contact, i).id == id)
      return (int)i;
  return -1;
}

void swarf_jog_input_interrupt (SwarfJogInput *self) {
  for (guint i = 0; i < self->down->len; i++)
    g_array_index (self->down, Contact, i).sign = 0;
  if (self->has_lease)
    self->send (&(SwarfRequest){ .kind = SWARF_REQUEST_JOG_END }, self->user_data);
  self->has_lease = FALSE;
}

void swarf_jog_input_forget (SwarfJogInput *self) {
  swarf_jog_input_interrupt (self);
  g_array_set_size (self->down, 0);
}

/* After a freeze the machine has braked by itself. The keys held then must not ride along with a later press. */
static void drop_lapsed_lease (SwarfJogInput *self, gint64 now_us) {
  if (self->has_lease && now_us - self->renewed_us >= SWARF_JOG_LEASE_US)
    swarf_jog_input_interrupt (self);
}

static void send_velocity (SwarfJogInput *self, gint64 now_us) {
  SwarfRequest request = { SWARF_REQUEST_JOG, .jog = { .press = self->n_presses } };
  for (guint i = 0; i < self->down->len; i++) {
    const Contact *contact = &g_array_index (self->down, Contact, i);
    if (contact->sign != 0)
      request.jog.velocity.axis[contact->axis] = contact->sign * self->speeds.axis[contact->axis];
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

/* Opposite keys stop the axis for good: otherwise letting go of one would start a move. */
static gboolean cancel_opposites (SwarfJogInput *self, SwarfAxis axis, int sign) {
  gboolean found = FALSE;
  for (guint i = 0; i < self->down->len; i++) {
    Contact *contact = &g_array_index (self->down, Contact, i);
    if (contact->axis == axis && contact->sign == -sign) {
      contact->sign = 0;
      found = TRUE;
    }
  }
  return found;
}

void swarf_jog_input_press (SwarfJogInput *self, guint id, SwarfAxis axis, int sign, gint64 now_us) {
  if (find (self, id) >= 0)
    return;
  if (self->step > 0.0) {
    swarf_jog_input_ignore (self, id);
    self->send (&(SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { axis, sign * self->step, self->speeds.axis[axis] } },
                self->user_data);
    return;
  }
  drop_lapsed_lease (self, now_us);
  Contact contact = { id, axis, cancel_opposites (self, axis, sign) ? 0 : sign };
  g_array_append_val (self->down, contact);
  self->n_presses++;
  send_velocity (self, now_us);
}

void swarf_jog_input_ignore (SwarfJogInput *self, guint id) {
  if (find (self, id) < 0)
    g_array_append_vals (self->down, &(Contact){ .id = id }, 1);
}

void swarf_jog_input_release (SwarfJogInput *self, guint id, gint64 now_us) {
  int index = find (self, id);
  if (index < 0)
    return;
  g_array_remove_index (self->down, index);
  swarf_jog_input_renew (self, now_us);
}

void swarf_jog_input_set_step (SwarfJogInput *self, double step) {
  if (step != self->step)
    swarf_jog_input_interrupt (self);
  self->step = step;
}

void swarf_jog_input_set_speeds (SwarfJogInput *self, const SwarfPoint *speeds) {
  if (!swarf_point_equal (speeds, &self->speeds))
    swarf_jog_input_interrupt (self);
  self->speeds = *speeds;
}
