/* Listing and watching the ports of umockdev's sysfs, and the udev rules. */
#include <json-glib/json-glib.h>

#include "devices/ports/swarf-fake-usb.h"
#include "devices/ports/swarf-replug.h"
#include "devices/swarf-devices.h"
#include "support/swarf-test-support.h"

static const SwarfFakeUsbModel uno = { "ttyACM10", 0x2341, 0x43, "Arduino", "Arduino Uno", "7543", "serial/by-id/uno" };
static const SwarfFakeUsbModel bridge = { "ttyACM2", 0x1A86, 0x7523, "Müller", "R&D\\033[2J<card>", "" };
static const SwarfFakeUsbModel pad = { "hidraw3", 0x1234, 0xABCD, "", "Pad", "", "swarf/hidraw-pad" };

/* A UART that is fitted, one that is not, a console and a Bluetooth mouse. */
static const char built_in[] = "P: /devices/platform/serial8250\nE: SUBSYSTEM=platform\n\n"
                               "P: /devices/platform/serial8250/tty/ttyS0\nE: SUBSYSTEM=tty\nA: type=4\\n\n"
                               "L: device=../..\n\n"
                               "P: /devices/platform/serial8250/tty/ttyS1\nE: SUBSYSTEM=tty\nA: type=0\\n\n"
                               "L: device=../..\n\n"
                               "P: /devices/virtual/tty/tty1\nE: SUBSYSTEM=tty\n\n"
                               "P: /devices/virtual/0005:1111:2222.0001\nE: SUBSYSTEM=hid\n\n"
                               "P: /devices/virtual/0005:1111:2222.0001/hidraw/hidraw0\nE: SUBSYSTEM=hidraw\n"
                               "L: device=../..\n";

static GSubprocess *start_cli (const char *option, const char *more) {
  return g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL,
                           g_getenv ("SWARF_CLI"), "ports", option, more, NULL);
}

static char *finish_cli (GSubprocess *process) {
  char *output = NULL;
  g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, &output, NULL, NULL));
  g_assert_true (g_subprocess_get_successful (process));
  g_object_unref (process);
  return output;
}

static void test_list (void) {
  g_autoptr (UMockdevTestbed) testbed = umockdev_testbed_new ();
  g_assert_true (umockdev_testbed_add_from_string (testbed, built_in, NULL));
  g_autoptr (SwarfFakeUsb) first = swarf_fake_usb_plug (testbed, &pad);
  g_autoptr (SwarfFakeUsb) second = swarf_fake_usb_plug (testbed, &uno);
  g_autoptr (SwarfFakeUsb) third = swarf_fake_usb_plug (testbed, &bridge);
  g_autofree char *table = finish_cli (start_cli (NULL, NULL));
  g_assert_cmpstr (table, ==,
                   "/dev/ttyACM2   serial  1a86:7523  -          Müller R&D [2J<card>\n"
                   "/dev/ttyACM10  serial  2341:0043  -          Arduino Uno\n"
                   "  /dev/serial/by-id/uno\n"
                   "/dev/ttyS0     serial  -          -\n"
                   "/dev/hidraw3   hid     1234:abcd  -          Pad\n"
                   "  /dev/swarf/hidraw-pad\n");

  g_autoptr (GPtrArray) ports = swarf_port_list ();
  g_assert_true (swarf_port_find (ports, "/dev/serial/by-id/uno") == ports->pdata[1]);
  g_assert_null (swarf_port_find (ports, "/dev/ttyS1"));
}

static guint count_arrivals (SwarfReplug *replug) {
  g_autoptr (GPtrArray) ports = swarf_port_list ();
  g_autoptr (GPtrArray) arrivals = swarf_replug_dup_arrivals (replug, ports);
  return arrivals->len;
}

static void test_replug (void) {
  g_autoptr (UMockdevTestbed) testbed = umockdev_testbed_new ();
  g_autoptr (SwarfReplug) replug = swarf_replug_new ();
  g_autoptr (SwarfFakeUsb) bystander = swarf_fake_usb_plug (testbed, &pad);
  g_autoptr (SwarfFakeUsb) card = swarf_fake_usb_plug (testbed, &uno);
  for (guint i = 0; i < 3; i++)
    g_assert_cmpuint (count_arrivals (replug), ==, 0);
  swarf_fake_usb_set_listed (card, FALSE);
  g_assert_cmpuint (count_arrivals (replug), ==, 0);
  swarf_fake_usb_set_listed (card, TRUE);
  g_assert_cmpuint (count_arrivals (replug), ==, 0);
  g_assert_cmpuint (count_arrivals (replug), ==, 1);
  g_assert_cmpuint (count_arrivals (replug), ==, 0);
}

static void test_watch (void) {
  g_autoptr (UMockdevTestbed) testbed = umockdev_testbed_new ();
  g_autoptr (SwarfFakeUsb) bystander = swarf_fake_usb_plug (testbed, &pad);
  g_autoptr (SwarfFakeUsb) card = swarf_fake_usb_plug (testbed, &uno);
  swarf_fake_usb_set_listed (card, FALSE);
  GSubprocess *process = start_cli ("--watch", "--json");
  char first_letter = 0;
  g_assert_cmpint (g_input_stream_read (g_subprocess_get_stderr_pipe (process), &first_letter, 1, NULL, NULL), ==, 1);
  swarf_fake_usb_set_listed (card, TRUE);
  g_autofree char *output = finish_cli (process);
  g_autoptr (JsonNode) found = json_from_string (output, NULL);
  g_autoptr (JsonNode) expected = json_from_string (
      "[{'path': '/dev/ttyACM10', 'stable_path': '/dev/serial/by-id/uno', 'kind': 'serial', 'usb_id': '2341:0043',"
      "  'description': 'Arduino Uno', 'serial_number': '7543', 'card': null}]",
      NULL);
  g_assert_true (json_node_equal (found, expected));
}

static void test_rules_cover_cards (void) {
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "data", "70-swarf.rules", NULL);
  g_autofree char *rules = NULL;
  g_assert_true (g_file_get_contents (path, &rules, NULL, NULL));
  for (guint i = 0; swarf_devices_get_card (i) != NULL; i++)
    for (const SwarfUsbId *id = swarf_devices_get_card (i)->usb_ids; id != NULL && id->vendor != 0; id++) {
      g_autofree char *product = g_strdup_printf (" ATTRS{idProduct}==\"%04x\",", id->product);
      g_autofree char *rule = g_strdup_printf ("ATTRS{idVendor}==\"%04x\",%s TAG+=\"uaccess\"", id->vendor,
                                               id->product != 0 ? product : "");
      swarf_assert_contains (rules, rule);
    }
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/ports/list", test_list);
  g_test_add_func ("/ports/replug", test_replug);
  g_test_add_func ("/ports/watch", test_watch);
  g_test_add_func ("/ports/rules-cover-cards", test_rules_cover_cards);
  return g_test_run ();
}
