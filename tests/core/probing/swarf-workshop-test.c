#include "core/probing/swarf-workshop-test.h"

#include "devices/sim/swarf-sim.h"

#define MAX_WAIT_MS 400000

SwarfWorkshop *swarf_shop_enter_workshop (SwarfShop *self, const char *more) {
  g_autofree char *text =
      g_strconcat ("[axis.z]\nmax=60\n[probe]\nfast-speed=20\nslow-speed=4\npositioning-speed=40\n", more, NULL);
  SwarfProfile *profile = swarf_test_profile_new (text);
  self->device = swarf_sim_new_for_profile (profile);
  swarf_sim_get_workshop (self->device)->has_workpiece = TRUE;
  swarf_shop_request (
      self, (SwarfRequest){ SWARF_REQUEST_CONNECT,
                            .connect = { self->device, profile, swarf_work_state_ref (self->status->work) } });
  swarf_shop_wait (self, SWARF_STATE_IDLE);
  return swarf_sim_get_workshop (self->device);
}

void swarf_shop_type (SwarfShop *self, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *line = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  swarf_shop_finish (self, SWARF_REQUEST_MDI, line);
}

void swarf_shop_settle (SwarfShop *self) {
  int ms = 0;
  do {
    swarf_shop_pass (self, 0.002);
    g_assert_cmpint (ms += 2, <, MAX_WAIT_MS);
  } while (self->status->state == SWARF_STATE_RUNNING || self->status->state == SWARF_STATE_HOMING);
  g_test_message ("%s", self->log->str);
}

void swarf_shop_type_aside (SwarfShop *self, const char *line) {
  g_assert_true (self->status->is_lent);
  swarf_shop_start (self, SWARF_REQUEST_MDI, line);
  swarf_shop_settle (self);
  g_assert_true (self->status->is_lent);
}

guint swarf_shop_confirm_dialogs (SwarfShop *self) {
  guint n_dialogs = 0;
  for (swarf_shop_settle (self); self->status->dialog != NULL; swarf_shop_settle (self)) {
    SwarfRequest reply = { SWARF_REQUEST_REPLY, .reply = { self->status->n_dialogs, TRUE } };
    memcpy (reply.reply.values, self->status->dialog->values, sizeof reply.reply.values);
    swarf_shop_request (self, reply);
    g_assert_cmpuint (++n_dialogs, <, 20);
  }
  return n_dialogs;
}

SwarfPoint swarf_shop_get_zero (const SwarfShop *self) {
  return swarf_work_state_to_machine (self->status->work, &(SwarfPoint){ 0 });
}

double swarf_shop_get_named (const SwarfShop *self, const char *name) {
  const double *value = g_hash_table_lookup (self->status->work->memory->named, name);
  g_assert_nonnull (value);
  return *value;
}

double swarf_shop_get_tip_z (const SwarfShop *self) {
  return swarf_shop_get_motors (self).axis[SWARF_AXIS_Z] - swarf_sim_get_workshop (self->device)->tool_length_mm;
}
