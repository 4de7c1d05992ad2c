#include "devices/transport/swarf-hid-frame.h"

#define CRC_POLYNOMIAL 0xEDB88320U /* That of Ethernet and zip, lowest bit first. */

static const guint8 mark[] = { 0xA5, 0x5A };

static guint32 compute_crc_le (const guint8 *report) {
  guint32 crc = G_MAXUINT32;
  for (guint i = 0; i < SWARF_HID_REPORT_BYTES; i++) {
    crc ^= report[i];
    for (guint bit = 0; bit < 8; bit++)
      crc = (crc >> 1) ^ ((crc & 1) != 0 ? CRC_POLYNOMIAL : 0);
  }
  return GUINT32_TO_LE (~crc);
}

void swarf_hid_frame_append (GByteArray *stream, const guint8 report[SWARF_HID_REPORT_BYTES]) {
  guint32 crc = compute_crc_le (report);
  g_byte_array_append (stream, mark, sizeof mark);
  g_byte_array_append (stream, report, SWARF_HID_REPORT_BYTES);
  g_byte_array_append (stream, (const guint8 *)&crc, sizeof crc);
}

static gboolean is_frame (const guint8 *bytes) {
  if (memcmp (bytes, mark, sizeof mark) != 0)
    return FALSE;
  guint32 crc = compute_crc_le (bytes + sizeof mark);
  return memcmp (bytes + sizeof mark + SWARF_HID_REPORT_BYTES, &crc, sizeof crc) == 0;
}

gboolean swarf_hid_frame_take (GByteArray *stream, guint8 report[SWARF_HID_REPORT_BYTES]) {
  guint start = 0;
  for (; start + SWARF_HID_FRAME_BYTES <= stream->len; start++)
    if (is_frame (stream->data + start)) {
      memcpy (report, stream->data + start + sizeof mark, SWARF_HID_REPORT_BYTES);
      g_byte_array_remove_range (stream, 0, start + SWARF_HID_FRAME_BYTES);
      return TRUE;
    }
  if (start > 0)
    g_byte_array_remove_range (stream, 0, start);
  return FALSE;
}
