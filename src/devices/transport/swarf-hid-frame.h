/* swarf-hid-frame.h: HID reports on a stream of bytes. As on USB, a damaged report is lost whole, and the next one is
 * found again. A frame is A5 5A, the report, and the report's CRC-32 with its low byte first. No I/O. */
#pragma once

#include "devices/transport/swarf-transport.h"

#define SWARF_HID_FRAME_BYTES (2 + SWARF_HID_REPORT_BYTES + 4)

void swarf_hid_frame_append (GByteArray *stream, const guint8 report[SWARF_HID_REPORT_BYTES]);
/* Removes the first whole frame, and all that precedes it. Without one, keeps only what may yet begin a frame. */
gboolean swarf_hid_frame_take (GByteArray *stream, guint8 report[SWARF_HID_REPORT_BYTES]);
