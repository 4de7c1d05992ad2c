/* swarf-hid.h: a USB HID device through hidapi, locked against a second Swarf. The kernel makes its caller wait for an
 * opening and for each write, up to seconds, so a thread of the transport's own does those. */
#pragma once

#include "devices/transport/swarf-transport.h"

/* `path` is a /dev/hidraw node or a link to one. Freeing it waits briefly for the reports that were flushed. */
SwarfTransport *swarf_hid_new (const char *path);
