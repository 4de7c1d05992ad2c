#include "devices/swarf-devices.h"

#include "core/base/swarf-error.h"
#include "devices/conqueror/swarf-conqueror-codec.h"
#include "devices/conqueror/swarf-conqueror-driver.h"
#include "devices/conqueror/swarf-conqueror-emulator.h"
#include "devices/sim/swarf-sim.h"
#include "devices/transport/swarf-serial.h"
#include "devices/transport/swarf-tcp.h"

#include <glib/gi18n-lib.h>
#include <libserialport.h>

typedef struct {
  SwarfCard card;
  SwarfDevice *(*create) (const char *port, SwarfProfile *profile, GError **error);
  SwarfEmulator *(*create_emulator) (const SwarfProfile *profile);
} CardRow;

static gboolean is_network_port (const char *port) {
  return g_str_has_prefix (port, SWARF_TCP_PREFIX);
}

static SwarfTransport *create_transport (const char *port, guint baud) {
  return is_network_port (port) ? swarf_tcp_new (port) : swarf_serial_new (port, baud);
}

static SwarfDevice *create_sim (const char *port, SwarfProfile *profile, GError **error) {
  SwarfDevice *device = swarf_sim_new ();
  if (profile->has_simulated_surface)
    swarf_sim_set_surface (device, profile->simulated_surface_mm);
  return device;
}

static SwarfDevice *create_conqueror (const char *port, SwarfProfile *profile, GError **error) {
  return swarf_conqueror_driver_new (create_transport (port, SWARF_CONQUEROR_BAUD), profile, error);
}

static const CardRow cards[] = {
  { { "sim", N_ ("Simulator"), FALSE }, create_sim, NULL },
  { { "conqueror", N_ ("Conqueror"), TRUE }, create_conqueror, swarf_conqueror_emulator_new },
};

const SwarfCard *swarf_devices_get_card (guint index) {
  return index < G_N_ELEMENTS (cards) ? &cards[index].card : NULL;
}

static void free_port (gpointer data) {
  SwarfPort *port = data;
  g_free (port->path);
  g_free (port->description);
  g_free (port);
}

GPtrArray *swarf_devices_list_ports (void) {
  GPtrArray *ports = g_ptr_array_new_with_free_func (free_port);
  struct sp_port **found = NULL;
  if (sp_list_ports (&found) != SP_OK)
    return ports;
  for (gsize i = 0; found[i] != NULL; i++) {
    const char *product = sp_get_port_usb_product (found[i]);
    SwarfPort *port = g_new (SwarfPort, 1);
    port->path = g_strdup (sp_get_port_name (found[i]));
    port->description = g_utf8_make_valid (product != NULL ? product : "", -1);
    g_ptr_array_add (ports, port);
  }
  sp_free_port_list (found);
  return ports;
}

static const CardRow *find_card (const char *id, GError **error) {
  g_autoptr (GString) known = g_string_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cards); i++) {
    if (g_str_equal (cards[i].card.id, id))
      return &cards[i];
    g_string_append_printf (known, "%s%s", i > 0 ? ", " : "", cards[i].card.id);
  }
  swarf_fail (error, SWARF_ERROR_USAGE, _ ("There is no device called “%s”. The devices are: %s"), id, known->str);
  return NULL;
}

const SwarfCard *swarf_devices_parse_spec (const char *spec, const char **port, GError **error) {
  const char *colon = strchr (spec, ':');
  g_autofree char *id = g_strndup (spec, strcspn (spec, ":"));
  const CardRow *row = find_card (id, error);
  *port = NULL;
  if (row == NULL)
    return NULL;
  if (row->card.needs_port && (colon == NULL || colon[1] == '\0')) {
    swarf_fail (error, SWARF_ERROR_USAGE, _ ("The device “%s” needs a port, as in %s:/dev/ttyUSB0"), id, id);
    return NULL;
  }
  if (!row->card.needs_port && colon != NULL) {
    swarf_fail (error, SWARF_ERROR_USAGE, _ ("The device “%s” takes no port"), id);
    return NULL;
  }
  if (colon != NULL && is_network_port (colon + 1) && !swarf_tcp_check_port (colon + 1, error))
    return NULL;
  *port = colon != NULL ? colon + 1 : NULL;
  return &row->card;
}

SwarfDevice *swarf_devices_create (const char *spec, SwarfProfile *profile, GError **error) {
  const char *port = NULL;
  const CardRow *row = (const CardRow *)swarf_devices_parse_spec (spec, &port, error);
  return row != NULL ? row->create (port, profile, error) : NULL;
}

SwarfEmulator *swarf_devices_create_emulator (const char *id, const SwarfProfile *profile, GError **error) {
  const CardRow *row = find_card (id, error);
  if (row == NULL)
    return NULL;
  if (row->create_emulator == NULL) {
    swarf_fail (error, SWARF_ERROR_USAGE, _ ("The device “%s” is no card, so it has no emulator"), id);
    return NULL;
  }
  return row->create_emulator (profile);
}
