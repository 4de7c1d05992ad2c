#include "devices/swarf-devices.h"

#include "core/base/swarf-error.h"
#include "devices/ace-g3/swarf-ace-g3-card.h"
#include "devices/card/swarf-patched-device.h"
#include "devices/conqueror/swarf-conqueror-card.h"
#include "devices/ez4axis/swarf-ez4axis-card.h"
#include "devices/grbl/swarf-grbl-card.h"
#include "devices/sim/swarf-sim.h"
#include "devices/toad4/swarf-toad4-card.h"
#include "devices/transport/swarf-tcp.h"

#include <glib/gi18n-lib.h>

static SwarfDevice *new_simulator (SwarfTransport *transport, const SwarfProfile *profile, GError **error) {
  g_autoptr (SwarfDevice) device = swarf_sim_new_for_profile (profile);
  return swarf_sim_take_period (device, profile, error) ? g_steal_pointer (&device) : NULL;
}

static const SwarfCard *const cards[] = {
  &(const SwarfCard){ "sim", N_ ("Simulator"), .new_driver = new_simulator },
  &swarf_conqueror_card,
  &swarf_ez4axis_card,
  &swarf_ace_g3_card,
  &swarf_toad4_card,
  &swarf_grbl_card,
};

const SwarfCard *swarf_devices_get_card (guint index) {
  return index < G_N_ELEMENTS (cards) ? cards[index] : NULL;
}

static const SwarfCard *find_card (const char *id, GError **error) {
  g_autoptr (GString) known = g_string_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cards); i++) {
    if (g_str_equal (cards[i]->id, id))
      return cards[i];
    g_string_append_printf (known, "%s%s", i > 0 ? ", " : "", cards[i]->id);
  }
  swarf_fail (error, SWARF_ERROR_USAGE, _ ("There is no device called “%s”. The devices are: %s"), id, known->str);
  return NULL;
}

const SwarfCard *swarf_devices_parse_spec (const char *spec, const char **port, GError **error) {
  const char *colon = strchr (spec, ':');
  g_autofree char *id = g_strndup (spec, strcspn (spec, ":"));
  const SwarfCard *card = find_card (id, error);
  *port = NULL;
  if (card == NULL)
    return NULL;
  if (swarf_card_needs_port (card) && (colon == NULL || colon[1] == '\0')) {
    swarf_fail (error, SWARF_ERROR_USAGE, _ ("The device “%s” needs a port, as in %s:/dev/ttyUSB0"), id, id);
    return NULL;
  }
  if (!swarf_card_needs_port (card) && colon != NULL) {
    swarf_fail (error, SWARF_ERROR_USAGE, _ ("The device “%s” takes no port"), id);
    return NULL;
  }
  if (colon != NULL && swarf_port_is_network (colon + 1) && !swarf_tcp_check_port (colon + 1, error))
    return NULL;
  *port = colon != NULL ? colon + 1 : NULL;
  return card;
}

/* Such a job would otherwise cut with a spindle that stands. */
static gboolean check_stepper (const SwarfDeviceInfo *device, const SwarfProfile *profile, GError **error) {
  return profile->spindle.stepper.output == SWARF_STEPPER_NONE || (device->abilities & SWARF_CAN_STEP_SPINDLE) != 0 ||
         swarf_fail (error, SWARF_ERROR_USAGE,
                     _ ("%s: Swarf cannot keep one of its motors turning while the axes start and stop, as a stepper "
                        "spindle needs. Set the spindle’s step output to none"),
                     device->name);
}

SwarfDevice *swarf_devices_create (const char *spec, SwarfProfile *profile, GError **error) {
  const char *port = NULL;
  const SwarfCard *card = swarf_devices_parse_spec (spec, &port, error);
  if (card == NULL)
    return NULL;
  SwarfTransport *transport =
      port != NULL ? swarf_port_create_transport (port, card->get_wiring (profile, port)) : NULL;
  g_autoptr (SwarfDevice) device = swarf_card_create_device (card, transport, profile, error);
  return device != NULL && check_stepper (&device->info, profile, error) ? g_steal_pointer (&device) : NULL;
}

SwarfEmulator *swarf_devices_create_emulator (const char *id, const SwarfProfile *profile, GError **error) {
  const SwarfCard *card = find_card (id, error);
  if (card == NULL)
    return NULL;
  if (card->new_emulator == NULL) {
    swarf_fail (error, SWARF_ERROR_USAGE, _ ("The device “%s” is no card, so it has no emulator"), id);
    return NULL;
  }
  return swarf_card_create_emulator (card, profile);
}

const SwarfCard *swarf_devices_find_owner (const SwarfPort *port) {
  for (gsize i = 0; i < G_N_ELEMENTS (cards); i++)
    if (swarf_port_belongs_to (port, cards[i]))
      return cards[i];
  return NULL;
}
