/* swarf-hid-layout.h: which reports a HID device takes and gives, by its report descriptor (HID 1.11, 6.2.2). */
#pragma once

#include <glib.h>

/* The most that a high-speed endpoint carries at once. */
#define SWARF_HID_MAX_REPORT_BYTES 1024

typedef struct {
  guint8 id;     /* 0 if the device numbers no reports. */
  guint n_bytes; /* Without the id. */
} SwarfHidReport;

typedef struct {
  SwarfHidReport input, output;
} SwarfHidLayout;

/* The longest report each way. Where the descriptor tells of none, or cannot be read, that is 64 bytes with no id. */
SwarfHidLayout swarf_hid_layout_parse (const guint8 *descriptor, gsize n_bytes);
