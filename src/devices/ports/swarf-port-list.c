/* Lists ports from sysfs. libserialport's list opens the built-in ports, and so would pulse the DTR line of a card on
 * one each time that a watcher looked. */
#include <stdlib.h>

#include "devices/ports/swarf-port.h"

#define USB_HID_PREFIX "0003:" /* A HID device's name starts with its bus. */

/* The second is made by data/70-swarf.rules. */
static const char *const link_folders[] = { "/dev/serial/by-id", "/dev/swarf", "/dev/input/by-id" };

/* "" if there is none. A device's own words must not reach a terminal as commands. */
static char *read_attribute (const char *folder, const char *name) {
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autofree char *bytes = NULL;
  g_autofree char *text = g_utf8_make_valid (g_file_get_contents (path, &bytes, NULL, NULL) ? bytes : "", -1);
  GString *plain = g_string_new (NULL);
  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at))
    g_string_append_unichar (plain, g_unichar_iscntrl (g_utf8_get_char (at)) ? ' ' : g_utf8_get_char (at));
  return g_strstrip (g_string_free (plain, FALSE));
}

static guint16 read_id (const char *folder, const char *name) {
  g_autofree char *text = read_attribute (folder, name);
  return (guint16)g_ascii_strtoull (text, NULL, 16);
}

/* The nearest of a device's ancestors that is a USB device, or "/sys", which has none of their attributes. */
static char *dup_usb_folder (const char *device) {
  char *folder = g_strdup (device);
  while (g_str_has_prefix (folder, "/sys/") && read_id (folder, "idVendor") == 0)
    *strrchr (folder, '/') = '\0';
  return folder;
}

static void describe (SwarfPort *port, const char *device) {
  g_autofree char *usb = dup_usb_folder (device);
  g_autofree char *maker = read_attribute (usb, "manufacturer");
  g_autofree char *product = read_attribute (usb, "product");
  port->description = g_strstrip (g_strjoin (" ", g_str_has_prefix (product, maker) ? "" : maker, product, NULL));
  port->serial_number = read_attribute (usb, "serial");
  port->usb_id = (SwarfUsbId){ read_id (usb, "idVendor"), read_id (usb, "idProduct") };
}

/* NULL for what no card can be on: a console, the place of a UART that is not fitted, a Bluetooth mouse. */
static SwarfPort *read_port (const char *class_folder, const char *name, gboolean is_hid) {
  g_autofree char *folder = g_build_filename (class_folder, name, NULL);
  g_autofree char *link = g_build_filename (folder, "device", NULL);
  g_autofree char *uart_type = read_attribute (folder, "type");
  char device[PATH_MAX];
  if (realpath (link, device) == NULL || g_str_equal (uart_type, "0") ||
      (is_hid && !g_str_has_prefix (strrchr (device, '/') + 1, USB_HID_PREFIX)))
    return NULL;
  SwarfPort *port = g_new0 (SwarfPort, 1);
  port->path = g_build_filename ("/dev", name, NULL);
  port->stable_path = g_strdup (port->path);
  port->is_hid = is_hid;
  describe (port, device);
  return port;
}

static void add_ports (GPtrArray *ports, const char *class_folder, gboolean is_hid) {
  g_autoptr (GDir) folder = g_dir_open (class_folder, 0, NULL);
  for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;) {
    SwarfPort *port = read_port (class_folder, name, is_hid);
    if (port != NULL)
      g_ptr_array_add (ports, port);
  }
}

static void take_link (GPtrArray *ports, const char *folder, const char *name) {
  g_autofree char *link = g_build_filename (folder, name, NULL);
  g_autofree char *target = g_utf8_validate (link, -1, NULL) ? g_file_read_link (link, NULL) : NULL;
  g_autofree char *path = target != NULL ? g_canonicalize_filename (target, folder) : NULL;
  for (guint i = 0; i < ports->len; i++) {
    SwarfPort *port = ports->pdata[i];
    if (g_strcmp0 (port->path, path) == 0 && g_str_equal (port->stable_path, port->path)) {
      g_free (port->stable_path);
      port->stable_path = g_strdup (link);
    }
  }
}

/* Serial ports on USB first, as most cards are there. */
static int compare_ports (gconstpointer a, gconstpointer b) {
  const SwarfPort *first = *(SwarfPort *const *)a, *second = *(SwarfPort *const *)b;
  if (first->is_hid != second->is_hid)
    return first->is_hid - second->is_hid;
  int order = (first->usb_id.vendor == 0) - (second->usb_id.vendor == 0);
  return order != 0 ? order : strverscmp (first->path, second->path);
}

GPtrArray *swarf_port_list (void) {
  GPtrArray *ports = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_port_free);
  add_ports (ports, "/sys/class/tty", FALSE);
  add_ports (ports, "/sys/class/hidraw", TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS (link_folders); i++) {
    g_autoptr (GDir) folder = g_dir_open (link_folders[i], 0, NULL);
    for (const char *name; folder != NULL && (name = g_dir_read_name (folder)) != NULL;)
      take_link (ports, link_folders[i], name);
  }
  g_ptr_array_sort (ports, compare_ports);
  return ports;
}
