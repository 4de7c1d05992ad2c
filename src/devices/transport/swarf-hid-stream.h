/* swarf-hid-stream.h: a HID card at the far end of a pseudo-terminal or a socket, in the frames of swarf-hid-frame.h.
 */
#pragma once

#include "devices/transport/swarf-transport.h"

/* Takes over the stream. */
SwarfTransport *swarf_hid_stream_new (SwarfTransport *stream);
