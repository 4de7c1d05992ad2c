/* swarf-tcp.h: a card on the network, or behind a serial server. Not even looking up its name waits. */
#pragma once

#include "devices/transport/swarf-transport.h"

#define SWARF_TCP_PREFIX "tcp://"

/* Whether `port` is a whole tcp://HOST:PORT. Fails with SWARF_ERROR_USAGE. */
gboolean swarf_tcp_check_port (const char *port, GError **error);
/* `port` has passed that check. */
SwarfTransport *swarf_tcp_new (const char *port);
