/* The traffic light shows the machine's state across the shop. */
#include "core/machine/swarf-attendants.h"

void swarf_traffic_light_attend (SwarfMachine *machine, SwarfSwitches *own, double time_s) {
  const SwarfStatus *status = swarf_machine_get_status (machine);
  const SwarfLightSettings *light = &status->profile->light;
  SwarfState state = status->state;
  gboolean waits = state == SWARF_STATE_IDLE || state == SWARF_STATE_HOLDING;
  gboolean works = state == SWARF_STATE_RUNNING || state == SWARF_STATE_HOMING || state == SWARF_STATE_JOGGING;
  own->digital |= swarf_wired_pin_get_level (light->red, state == SWARF_STATE_ALARM) |
                  swarf_wired_pin_get_level (light->yellow, waits) | swarf_wired_pin_get_level (light->green, works);
}
