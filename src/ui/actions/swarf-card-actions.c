/* swarf-card-actions.c: the connection, and the card's own tasks. */
#include "devices/card/swarf-card-text.h"
#include "ui/actions/swarf-action.h"

/* "TASK" or "TASK ARGUMENT" */
static gboolean fill_card (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  const char *argument = NULL;
  const SwarfCardTask *task =
      swarf_card_text_parse_task (&swarf_station_get_status (scope->station)->device, text, &argument, error);
  if (task == NULL)
    return FALSE;
  request->task.id = g_strdup (task->id);
  request->task.argument = g_strdup (argument);
  return TRUE;
}

static gboolean reconnect (const SwarfActionScope *scope, const char *argument, GError **error) {
  swarf_station_connect (scope->station);
  return TRUE;
}

static gboolean apply_card_profile (const SwarfActionScope *scope, const char *argument, GError **error) {
  g_auto (GStrv) changes = NULL;
  g_autoptr (SwarfProfile) profile = swarf_station_dup_card_profile (scope->station, &changes, error);
  if (profile == NULL || !swarf_station_apply_profile (scope->station, profile, error))
    return FALSE;
  for (char **change = changes; *change != NULL; change++)
    swarf_station_say (scope->station, SWARF_SEVERITY_INFO, "%s", *change);
  return TRUE;
}

const SwarfAction swarf_card_actions[] = {
  { "reconnect", SWARF_REQUEST_CONNECT, .perform = reconnect },
  { "card", SWARF_REQUEST_CARD_TASK, TRUE, fill_card },
  { "apply-card-profile", SWARF_REQUEST_CONNECT, .perform = apply_card_profile },
  { NULL },
};
