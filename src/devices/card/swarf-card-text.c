#include "devices/card/swarf-card-text.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

static const struct {
  SwarfAbilities ability;
  const char *label;
} ability_labels[] = {
  { SWARF_CAN_SPINDLE, N_ ("spindle") },
  { SWARF_CAN_REVERSE_SPINDLE, N_ ("spindle in reverse") },
  { SWARF_CAN_TRIM_SPINDLE, N_ ("spindle speed changed in motion") },
  { SWARF_CAN_SYNC_SPINDLE, N_ ("threading") },
  { SWARF_CAN_SENSE_SPINDLE, N_ ("measured spindle speed") },
  { SWARF_CAN_STEP_SPINDLE, N_ ("stepper spindle") },
  { SWARF_CAN_FLOOD, N_ ("flood") },
  { SWARF_CAN_MIST, N_ ("mist") },
  { SWARF_CAN_HOME, N_ ("homing") },
  { SWARF_CAN_PROBE, N_ ("probing") },
  { SWARF_CAN_SWITCH_OUTPUTS, N_ ("numbered outputs") },
  { SWARF_CAN_READ_INPUTS, N_ ("numbered inputs") },
  { SWARF_CAN_READ_HOME_SWITCHES, N_ ("reading home switches") },
  { SWARF_CAN_READ_HANDWHEEL, N_ ("handwheel") },
  { SWARF_CAN_FIRE_BEAM, N_ ("laser") },
  { SWARF_CAN_SWITCH_DRIVES, N_ ("switching the drives") },
  { SWARF_CAN_SET_ACCELERATION, N_ ("acceleration set by a program") },
};

char *swarf_card_text_dup_abilities (SwarfAbilities abilities) {
  GString *text = g_string_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (ability_labels); i++)
    if ((abilities & ability_labels[i].ability) != 0)
      g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", _ (ability_labels[i].label));
  return g_string_free (text->len > 0 ? text : g_string_append (text, _ ("motion only")), FALSE);
}

static void fail_unknown (const SwarfDeviceInfo *device, const char *id, GError **error) {
  g_autoptr (GString) known = g_string_new (NULL);
  for (const SwarfCardTask *task = device->tasks; task != NULL && task->id != NULL; task++)
    g_string_append_printf (known, "%s%s", known->len > 0 ? ", " : "", task->id);
  if (known->len > 0)
    swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no task of this card. Choose from: %s"), id, known->str);
  else
    swarf_fail (error, SWARF_ERROR_USAGE, _ ("This device has no tasks"));
}

const SwarfCardTask *swarf_card_text_parse_task (const SwarfDeviceInfo *device, const char *text, const char **argument,
                                                 GError **error) {
  g_autofree char *id = g_strndup (text, strcspn (text, " "));
  const SwarfCardTask *task = swarf_device_info_find_task (device, id);
  *argument = text + strlen (id);
  *argument += strspn (*argument, " ");
  if (task == NULL) {
    fail_unknown (device, id, error);
    return NULL;
  }
  if (task->argument == NULL && **argument != '\0') {
    swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” takes no argument"), id);
    return NULL;
  }
  return task;
}
