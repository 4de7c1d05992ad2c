#include "devices/transport/swarf-hid-layout.h"

#include "devices/transport/swarf-transport.h"

#define N_IDS 256
#define MAX_DEPTH 8
#define MAX_REPORT_BITS (8 * SWARF_HID_MAX_REPORT_BYTES)

/* An item's first byte, without the two bits that give its length. */
enum {
  ITEM_INPUT = 0x80,
  ITEM_OUTPUT = 0x90,
  ITEM_FIELD_BITS = 0x74,
  ITEM_REPORT_ID = 0x84,
  ITEM_N_FIELDS = 0x94,
  ITEM_PUSH = 0xA4,
  ITEM_POP = 0xB4,
  ITEM_LONG = 0xFC,
};

typedef struct {
  guint32 field_bits, n_fields;
  guint8 id;
} Globals;

typedef struct {
  Globals stack[MAX_DEPTH];
  guint depth;
  guint input_bits[N_IDS], output_bits[N_IDS];
} Parser;

static gboolean add_fields (const Globals *globals, guint *bits) {
  guint64 n_added = (guint64)globals->field_bits * globals->n_fields;
  if (n_added > MAX_REPORT_BITS - bits[globals->id])
    return FALSE;
  bits[globals->id] += (guint)n_added;
  return TRUE;
}

static gboolean take_item (Parser *self, guint8 item, guint32 value) {
  Globals *globals = &self->stack[self->depth];
  switch (item) {
  case ITEM_INPUT:
    return add_fields (globals, self->input_bits);
  case ITEM_OUTPUT:
    return add_fields (globals, self->output_bits);
  case ITEM_FIELD_BITS:
    globals->field_bits = value;
    return TRUE;
  case ITEM_N_FIELDS:
    globals->n_fields = value;
    return TRUE;
  case ITEM_REPORT_ID:
    globals->id = (guint8)value;
    return value < N_IDS;
  case ITEM_PUSH:
    if (++self->depth == MAX_DEPTH)
      return FALSE;
    self->stack[self->depth] = *globals;
    return TRUE;
  case ITEM_POP:
    return self->depth-- > 0;
  default:
    return item != ITEM_LONG; /* The standard defines no long item, and Linux refuses them. */
  }
}

static gboolean take_items (Parser *self, const guint8 *bytes, gsize n_bytes) {
  static const guint lengths[] = { 0, 1, 2, 4 };
  for (gsize at = 0; at < n_bytes;) {
    guint8 first = bytes[at++];
    guint length = lengths[first & 3];
    guint32 value = 0;
    if (length > n_bytes - at)
      return FALSE;
    for (guint i = 0; i < length; i++)
      value |= (guint32)bytes[at++] << (8 * i);
    if (!take_item (self, first & 0xFC, value))
      return FALSE;
  }
  return TRUE;
}

static SwarfHidReport choose_report (const guint *bits) {
  guint longest = 0;
  for (guint id = 1; id < N_IDS; id++)
    if (bits[id] > bits[longest])
      longest = id;
  return (SwarfHidReport){ (guint8)longest, bits[longest] > 0 ? (bits[longest] + 7) / 8 : SWARF_HID_REPORT_BYTES };
}

SwarfHidLayout swarf_hid_layout_parse (const guint8 *descriptor, gsize n_bytes) {
  Parser parser = { 0 };
  if (!take_items (&parser, descriptor, n_bytes))
    parser = (Parser){ 0 };
  return (SwarfHidLayout){ choose_report (parser.input_bits), choose_report (parser.output_bits) };
}
