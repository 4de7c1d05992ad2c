/* swarf-fake-usb.h: USB devices in umockdev's sysfs and /dev, for this process and those that it starts. */
#pragma once

#include <umockdev.h>

typedef struct {
  const char *node; /* "ttyACM0", or "hidraw0" for a HID device. */
  guint16 vendor, product;
  const char *maker, *name, *serial_number;
  const char *link; /* Under /dev, or NULL. */
  const guint8 *descriptor;
  gsize n_descriptor_bytes; /* 0: asking for the descriptor fails. */
} SwarfFakeUsbModel;

typedef struct {
  UMockdevTestbed *testbed;
  const SwarfFakeUsbModel *model;
  char *usb_path, *node_path;
  int card_fd; /* The card's end of the node, a pseudo-terminal. It never blocks. */
  int held_fd;
} SwarfFakeUsb;

/* Borrows the model. */
SwarfFakeUsb *swarf_fake_usb_plug (UMockdevTestbed *testbed, const SwarfFakeUsbModel *model);
/* Takes it out of sysfs, or puts it back: umockdev cannot make a node twice. */
void swarf_fake_usb_set_listed (SwarfFakeUsb *self, gboolean is_listed);
void swarf_fake_usb_unplug (SwarfFakeUsb *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfFakeUsb, swarf_fake_usb_unplug)

/* Waits until the host has written that much. */
void swarf_fake_usb_read (int card_fd, guint8 *bytes, gsize n_bytes);
