#include "core/machine/swarf-request.h"

void swarf_request_clear (SwarfRequest *self) {
  if (self->kind == SWARF_REQUEST_CONNECT) {
    g_clear_pointer (&self->connect.device, swarf_device_free);
    g_clear_pointer (&self->connect.profile, swarf_profile_unref);
    g_clear_pointer (&self->connect.logbook, swarf_logbook_unref);
    g_clear_pointer (&self->connect.work, swarf_work_state_unref);
    g_clear_pointer (&self->connect.journal, swarf_journal_unref);
  } else if (self->kind == SWARF_REQUEST_RUN || self->kind == SWARF_REQUEST_MDI) {
    g_clear_pointer (&self->program.source, swarf_source_unref);
  } else if (self->kind == SWARF_REQUEST_EDIT_WORK) {
    g_clear_pointer (&self->edit.data, g_free);
  } else if (self->kind == SWARF_REQUEST_CARD_TASK) {
    g_clear_pointer (&self->task.id, g_free);
    g_clear_pointer (&self->task.argument, g_free);
  }
}

const char *swarf_state_to_string (SwarfState state) {
  static const char *const names[] = {
    [SWARF_STATE_OFF] = "off",       [SWARF_STATE_IDLE] = "idle",       [SWARF_STATE_JOGGING] = "jogging",
    [SWARF_STATE_HOMING] = "homing", [SWARF_STATE_RUNNING] = "running", [SWARF_STATE_HOLDING] = "holding",
    [SWARF_STATE_ALARM] = "alarm",
  };
  return names[state];
}
