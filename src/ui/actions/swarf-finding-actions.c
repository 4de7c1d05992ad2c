/* swarf-finding-actions.c: the stock that the findings rest on, and the answers to a start that they keep back. */
#include "ui/actions/swarf-action.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

static gboolean give_stock (const SwarfActionScope *scope, const char *text, GError **error) {
  return swarf_inspector_give_stock (scope->inspector, text, error);
}

static gboolean check_kept (const SwarfActionScope *scope, GError **error) {
  return swarf_gate_get_state (scope->gate) != SWARF_GATE_IDLE ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("No start waits for an answer"));
}

static gboolean confirm (const SwarfActionScope *scope, const char *argument, GError **error) {
  swarf_gate_open (scope->gate);
  return TRUE;
}

static gboolean cancel (const SwarfActionScope *scope, const char *argument, GError **error) {
  swarf_gate_cancel (scope->gate);
  return TRUE;
}

const SwarfAction swarf_finding_actions[] = {
  { "stock", SWARF_REQUEST_OPTION, TRUE, .perform = give_stock },
  { "run-confirm", SWARF_REQUEST_RUN, .perform = confirm, .check = check_kept, .is_done = swarf_action_has_begun },
  { "run-cancel", SWARF_REQUEST_OPTION, .perform = cancel, .check = check_kept },
  { NULL },
};
