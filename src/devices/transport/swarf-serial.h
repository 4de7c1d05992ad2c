/* swarf-serial.h: a serial port at 8N1 with no flow control, or a pseudo-terminal, locked against other programs. */
#pragma once

#include "devices/transport/swarf-transport.h"

/* `path` may be a link, as in /dev/serial/by-id. It is followed anew at each opening. */
SwarfTransport *swarf_serial_new (const char *path, guint baud);
