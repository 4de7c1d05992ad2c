#include "devices/ports/swarf-fake-usb.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <linux/hidraw.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static gboolean on_ioctl (UMockdevIoctlBase *handler, UMockdevIoctlClient *client, const SwarfFakeUsbModel *model) {
  gulong request = umockdev_ioctl_client_get_request (client);
  if (request != HIDIOCGRDESCSIZE && (request != HIDIOCGRDESC || model->n_descriptor_bytes == 0)) {
    umockdev_ioctl_client_complete (client, -1, ENOTTY);
    return TRUE;
  }
  struct hidraw_report_descriptor descriptor = { .size = (guint32)model->n_descriptor_bytes };
  if (model->n_descriptor_bytes > 0)
    memcpy (descriptor.value, model->descriptor, model->n_descriptor_bytes);
  UMockdevIoctlData *data =
      umockdev_ioctl_data_resolve (umockdev_ioctl_client_get_arg (client), 0, _IOC_SIZE (request), NULL);
  umockdev_ioctl_data_update (data, 0, (guint8 *)&descriptor, _IOC_SIZE (request));
  umockdev_ioctl_data_unref (data);
  umockdev_ioctl_client_complete (client, 0, 0);
  return TRUE;
}

static gboolean is_hid (const SwarfFakeUsb *self) {
  return g_str_has_prefix (self->model->node, "hidraw");
}

static char *dup_record (const SwarfFakeUsb *self) {
  const SwarfFakeUsbModel *model = self->model;
  const char *usb = self->usb_path + strlen ("/sys"), *class = is_hid (self) ? "hidraw" : "tty";
  g_autofree char *parent = is_hid (self)
                                ? g_strdup_printf ("%s/0003:%04X:%04X.0001", usb, model->vendor, model->product)
                                : g_strdup_printf ("%s%s:1.0", usb, strrchr (usb, '/'));
  GString *text = g_string_new (NULL);
  g_string_append_printf (text, "P: %s\nE: SUBSYSTEM=usb\nE: DEVTYPE=usb_device\nA: idVendor=%04x\\n\n", usb,
                          model->vendor);
  g_string_append_printf (text, "A: idProduct=%04x\\n\nA: manufacturer=%s\\n\nA: product=%s\\n\nA: serial=%s\\n\n\n",
                          model->product, model->maker, model->name, model->serial_number);
  g_string_append_printf (text, "P: %s\nE: SUBSYSTEM=%s\n\n", parent, is_hid (self) ? "hid" : "usb");
  g_string_append_printf (text, "P: %s/%s/%s\nN: %s\nE: SUBSYSTEM=%s\nE: DEVNAME=%s\nA: dev=240:%s\nL: device=../..\n",
                          parent, class, model->node, model->node, class, self->node_path, strrchr (usb, '-') + 1);
  return g_string_free (text, FALSE);
}

static char *dup_real_path (const SwarfFakeUsb *self, const char *under_dev) {
  g_autofree char *root = umockdev_testbed_get_root_dir (self->testbed);
  return g_build_filename (root, "dev", under_dev, NULL);
}

/* Relative, as udev makes them. */
static void make_link (const SwarfFakeUsb *self) {
  g_autofree char *path = dup_real_path (self, self->model->link);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GString) target = g_string_new (self->model->node);
  for (const char *at = self->model->link; (at = strchr (at, '/')) != NULL; at++)
    g_string_prepend (target, "../");
  g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
  g_assert_no_errno (symlink (target->str, path));
}

SwarfFakeUsb *swarf_fake_usb_plug (UMockdevTestbed *testbed, const SwarfFakeUsbModel *model) {
  SwarfFakeUsb *self = g_new (SwarfFakeUsb, 1);
  static guint n_plugged;
  *self = (SwarfFakeUsb){ testbed, model, g_strdup_printf ("/sys/devices/usb1/1-%u", ++n_plugged),
                          g_strconcat ("/dev/", model->node, NULL) };
  g_autoptr (GError) error = NULL;
  g_autofree char *record = dup_record (self);
  umockdev_testbed_add_from_string (testbed, record, &error);
  g_assert_no_error (error);
  if (model->link != NULL)
    make_link (self);

  struct termios settings;
  self->card_fd = umockdev_testbed_get_dev_fd (testbed, self->node_path);
  self->held_fd = open (self->node_path, O_RDWR | O_NOCTTY | O_CLOEXEC);
  g_assert_no_errno (tcgetattr (self->card_fd, &settings));
  cfmakeraw (&settings);
  g_assert_no_errno (tcsetattr (self->card_fd, TCSANOW, &settings));
  g_assert_no_errno (fcntl (self->card_fd, F_SETFL, O_NONBLOCK));
  if (is_hid (self)) {
    /* hidapi opens the node with no O_NOCTTY, so it may become our terminal, and unplugging it a hang-up. */
    signal (SIGHUP, SIG_IGN);
    UMockdevIoctlBase *handler = umockdev_ioctl_base_new ();
    g_signal_connect (handler, "handle-ioctl", G_CALLBACK (on_ioctl), (gpointer)model);
    g_assert_true (umockdev_testbed_attach_ioctl (testbed, self->node_path, handler, NULL));
    g_object_unref (handler);
  }
  return self;
}

void swarf_fake_usb_set_listed (SwarfFakeUsb *self, gboolean is_listed) {
  g_autofree char *root = umockdev_testbed_get_root_dir (self->testbed);
  g_autofree char *entry =
      g_build_filename (root, "sys/class", is_hid (self) ? "hidraw" : "tty", self->model->node, NULL);
  g_autofree char *aside = g_build_filename (root, self->model->node, NULL);
  g_assert_no_errno (g_rename (is_listed ? aside : entry, is_listed ? entry : aside));
}

void swarf_fake_usb_unplug (SwarfFakeUsb *self) {
  g_autofree char *node = dup_real_path (self, self->model->node);
  if (is_hid (self))
    umockdev_testbed_detach_ioctl (self->testbed, self->node_path, NULL);
  swarf_fake_usb_set_listed (self, FALSE);
  g_assert_no_errno (g_unlink (node));

  /* The descriptor is the testbed's to close, so it is only made to mean something else. */
  int nothing = open ("/dev/null", O_RDWR | O_CLOEXEC);
  g_assert_no_errno (dup2 (nothing, self->card_fd));
  close (nothing);
  close (self->held_fd);
  g_free (self->usb_path);
  g_free (self->node_path);
  g_free (self);
}

void swarf_fake_usb_read (int card_fd, guint8 *bytes, gsize n_bytes) {
  for (gsize n_arrived = 0; n_arrived < n_bytes;) {
    g_poll (&(GPollFD){ card_fd, G_IO_IN, 0 }, 1, -1);
    gssize n_read = read (card_fd, bytes + n_arrived, n_bytes - n_arrived);
    g_assert_cmpint (n_read, >, 0);
    n_arrived += n_read;
  }
}
