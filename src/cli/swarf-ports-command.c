/* swarf-cli ports and swarf-cli identify: where a card could be, and which card is there. */
#include <glib/gi18n-lib.h>
#include <json-glib/json-glib.h>
#include <stdio.h>

#include "cli/swarf-command.h"
#include "devices/ports/swarf-identify.h"
#include "devices/ports/swarf-replug.h"
#include "devices/swarf-devices.h"

static gboolean as_json, watches;

static const GOptionEntry options[] = {
  { "json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_ ("Write the list as JSON"), NULL },
  { "watch", 0, 0, G_OPTION_ARG_NONE, &watches, N_ ("Wait for a card to be plugged in, and list only its port"), NULL },
  G_OPTION_ENTRY_NULL,
};

static char *dup_usb_id (const SwarfPort *port) {
  return port->usb_id.vendor != 0 ? g_strdup_printf ("%04x:%04x", port->usb_id.vendor, port->usb_id.product) : NULL;
}

static const char *get_kind (const SwarfPort *port) {
  return port->is_hid ? "hid" : "serial";
}

static JsonObject *describe_port (const SwarfPort *port) {
  const SwarfCard *card = swarf_devices_find_owner (port);
  g_autofree char *usb_id = dup_usb_id (port);
  const char *const members[][2] = {
    { "path", port->path },
    { "stable_path", port->stable_path },
    { "kind", get_kind (port) },
    { "usb_id", usb_id },
    { "description", port->description },
    { "serial_number", port->serial_number },
    { "card", card != NULL ? card->id : NULL },
  };
  JsonObject *object = json_object_new ();
  for (gsize i = 0; i < G_N_ELEMENTS (members); i++)
    json_object_set_string_member (object, members[i][0], members[i][1]);
  return object;
}

static void print_json (const GPtrArray *ports) {
  g_autoptr (JsonArray) array = json_array_new ();
  for (guint i = 0; i < ports->len; i++)
    json_array_add_object_element (array, describe_port (ports->pdata[i]));
  g_autoptr (JsonNode) root = json_node_init_array (json_node_alloc (), array);
  g_autofree char *text = json_to_string (root, TRUE);
  puts (text);
}

static void print_table (const GPtrArray *ports) {
  if (ports->len == 0)
    g_printerr ("%s\n", _ ("No port was found. Plug in the card and switch it on."));
  for (guint i = 0; i < ports->len; i++) {
    const SwarfPort *port = ports->pdata[i];
    const SwarfCard *card = swarf_devices_find_owner (port);
    g_autofree char *usb_id = dup_usb_id (port);
    g_autofree char *line =
        g_strdup_printf ("%-14s %-7s %-10s %-10s %s", port->path, get_kind (port), usb_id != NULL ? usb_id : "-",
                         card != NULL ? card->id : "-", port->description);
    g_print ("%s\n", g_strchomp (line));
    if (!g_str_equal (port->stable_path, port->path))
      g_print ("  %s\n", port->stable_path);
  }
}

static void print_ports (const GPtrArray *ports) {
  (as_json ? print_json : print_table) (ports);
}

static void watch (void) {
  g_autoptr (SwarfReplug) replug = swarf_replug_new ();
  for (gboolean is_first = TRUE;; is_first = FALSE) {
    g_autoptr (GPtrArray) ports = swarf_port_list ();
    g_autoptr (GPtrArray) arrivals = swarf_replug_dup_arrivals (replug, ports);
    if (arrivals->len > 0) {
      print_ports (arrivals);
      return;
    }
    if (is_first)
      g_printerr ("%s\n", _ ("Unplug the card, wait a second, and plug it in again."));
    g_usleep (SWARF_REPLUG_PERIOD_MS * G_TIME_SPAN_MILLISECOND);
  }
}

static SwarfExit run_ports (SwarfInvocation *invocation) {
  g_autoptr (GPtrArray) ports = watches ? NULL : swarf_port_list ();
  if (watches)
    watch ();
  else
    print_ports (ports);
  return swarf_command_finish_output (SWARF_EXIT_DONE);
}

static SwarfExit run_identify (SwarfInvocation *invocation) {
  const char *port = invocation->arguments[0];
  g_autoptr (GError) error = NULL;
  SwarfFinding finding;
  if (!swarf_identify_port (port, &finding, NULL, &error))
    return swarf_command_fail (error);
  g_autofree char *sentence = swarf_finding_describe (&finding);
  g_printerr ("%s\n", sentence);
  printf ("%s:%s\n", finding.card->id, port);
  return swarf_command_finish_output (SWARF_EXIT_DONE);
}

const SwarfCommand swarf_ports_command = {
  "ports", "", N_ ("List the serial ports and HID devices"), 0, 0, options, run_ports,
};

const SwarfCommand swarf_identify_command = {
  "identify", "PORT",       N_ ("Find out which card is on a port, and print the device that reaches it"), 1, 1,
  NULL,       run_identify,
};
