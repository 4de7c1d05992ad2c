#include "core/machine/swarf-safety.h"

#include <glib/gi18n-lib.h>

gboolean swarf_safety_is_start (SwarfRequestKind kind) {
  static const SwarfRequestKind starts[] = {
    SWARF_REQUEST_RUN,     SWARF_REQUEST_MDI,  SWARF_REQUEST_RESUME,  SWARF_REQUEST_REPLY,
    SWARF_REQUEST_REVERSE, SWARF_REQUEST_PARK, SWARF_REQUEST_OUTLINE, SWARF_REQUEST_HOME,
  };
  for (gsize i = 0; i < G_N_ELEMENTS (starts); i++)
    if (starts[i] == kind)
      return TRUE;
  return FALSE;
}

static gboolean refuse_for_door (GError **error) {
  return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("That cannot be done while the door is open"));
}

gboolean swarf_safety_check_door (const SwarfSafety *self, GError **error) {
  return !self->door_bars || refuse_for_door (error);
}

gboolean swarf_safety_accepts (const SwarfSafety *self, SwarfRequestKind kind, GError **error) {
  if (kind == SWARF_REQUEST_RESET && self->lasting_alarm != NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, "%s", self->lasting_alarm);
  /* Neither what a card does by itself nor a test at a trial speed can be slowed. */
  if ((kind == SWARF_REQUEST_CARD_TASK || kind == SWARF_REQUEST_MOTOR_TEST) && self->door_is_open)
    return refuse_for_door (error);
  return !swarf_safety_is_start (kind) || swarf_safety_check_door (self, error);
}
