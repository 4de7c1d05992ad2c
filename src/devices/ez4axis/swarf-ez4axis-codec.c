#include "devices/ez4axis/swarf-ez4axis-codec.h"

#include <math.h>

#define STX 0x02
#define ETX 0x03
#define REPEAT_BIT 0x08
#define STATUS_FIXED_MASK 0xC0
#define STATUS_FIXED_BITS 0x40
#define STATUS_READY 0x20
#define STATUS_ERROR 0x0F
#define HEADER_BYTES 3

typedef enum {
  SOUND,
  UNFINISHED,
  BROKEN
} Verdict;

char swarf_ez4axis_encode_address (int board) {
  return (char)('0' + board);
}

char swarf_ez4axis_encode_bank (int board) {
  return (char)('A' + (board - 1) / 2 * 2);
}

static guint8 get_checksum (const guint8 *bytes, gsize n_bytes) {
  guint8 sum = 0;
  for (gsize i = 0; i < n_bytes; i++)
    sum ^= bytes[i];
  return sum;
}

gsize swarf_ez4axis_encode (SwarfEz4axisFraming framing, char address, guint sequence, gboolean is_repeat,
                            const char *text, guint8 frame[SWARF_EZ4AXIS_MAX_FRAME]) {
  g_return_val_if_fail (strlen (text) <= SWARF_EZ4AXIS_MAX_TEXT, 0);
  gboolean is_oem = framing == SWARF_EZ4AXIS_OEM;
  gsize n_bytes = 0;
  frame[n_bytes++] = is_oem ? STX : '/';
  frame[n_bytes++] = (guint8)address;
  if (is_oem)
    frame[n_bytes++] = (guint8)('0' + sequence + (is_repeat ? REPEAT_BIT : 0));
  for (; *text != '\0'; text++)
    frame[n_bytes++] = (guint8)*text;
  frame[n_bytes++] = is_oem ? ETX : '\r';
  if (!is_oem)
    return n_bytes;
  frame[n_bytes] = get_checksum (frame, n_bytes);
  return n_bytes + 1;
}

static SwarfEz4axisShape read_numbers (const char *text, gint64 *numbers) {
  static const SwarfEz4axisShape shapes[] = { SWARF_EZ4AXIS_ONE_NUMBER, SWARF_EZ4AXIS_TWO_NUMBERS, SWARF_EZ4AXIS_TEXT,
                                              SWARF_EZ4AXIS_FOUR_NUMBERS };
  if (*text == '\0')
    return SWARF_EZ4AXIS_EMPTY;
  for (gsize i = 0; i < G_N_ELEMENTS (shapes) && g_ascii_isdigit (text[*text == '-']); i++) {
    char *end = NULL;
    numbers[i] = g_ascii_strtoll (text, &end, 10);
    if (numbers[i] < G_MININT32 || numbers[i] > G_MAXINT32 || (*end != ',' && *end != '\0'))
      break;
    if (*end == '\0')
      return shapes[i];
    text = end + 1;
  }
  return SWARF_EZ4AXIS_TEXT;
}

/* The bytes begin with a start character. */
static Verdict read_frame (gboolean is_oem, const guint8 *bytes, gsize n_bytes, SwarfEz4axisReply *reply,
                           gsize *n_used) {
  if (n_bytes < HEADER_BYTES)
    return UNFINISHED;
  if (bytes[1] != '0' || (bytes[2] & STATUS_FIXED_MASK) != STATUS_FIXED_BITS)
    return BROKEN;
  gsize end = HEADER_BYTES;
  for (; end < n_bytes && bytes[end] != ETX; end++)
    if (!g_ascii_isprint (bytes[end]) || (!is_oem && bytes[end] == '/') || end - HEADER_BYTES == SWARF_EZ4AXIS_MAX_TEXT)
      return BROKEN;
  *n_used = end + (is_oem ? 2 : 1);
  if (*n_used > n_bytes)
    return UNFINISHED;
  if (is_oem && get_checksum (bytes, *n_used) != 0)
    return BROKEN;

  *reply = (SwarfEz4axisReply){ .is_ready = (bytes[2] & STATUS_READY) != 0, .error = bytes[2] & STATUS_ERROR };
  memcpy (reply->text, bytes + HEADER_BYTES, end - HEADER_BYTES);
  reply->shape = read_numbers (reply->text, reply->numbers);
  return SOUND;
}

gboolean swarf_ez4axis_decode (SwarfEz4axisFraming framing, const guint8 *bytes, gsize n_bytes,
                               SwarfEz4axisReply *reply, gsize *n_used) {
  gboolean is_oem = framing == SWARF_EZ4AXIS_OEM;
  for (gsize start = 0; start < n_bytes; start++) {
    if (bytes[start] != (is_oem ? STX : '/'))
      continue;
    gsize n_frame_bytes = 0;
    Verdict verdict = read_frame (is_oem, bytes + start, n_bytes - start, reply, &n_frame_bytes);
    if (verdict != BROKEN) {
      *n_used = start + (verdict == SOUND ? n_frame_bytes : 0);
      return verdict == SOUND;
    }
  }
  *n_used = n_bytes;
  return FALSE;
}

/* The estimate writes every move of a program, and printf would take most of its time. */
static void append_number (GString *text, gint64 value) {
  char digits[24];
  char *first = digits + sizeof digits;
  gint64 rest = ABS (value);
  do {
    *--first = (char)('0' + rest % 10);
    rest /= 10;
  } while (rest > 0);
  if (value < 0)
    *--first = '-';
  g_string_append_len (text, first, digits + sizeof digits - first);
}

void swarf_ez4axis_append_command (GString *text, char letter, const gint64 *values, guint motors, guint n_fields) {
  for (guint i = 0; i < n_fields; i++) {
    g_string_append_c (text, i == 0 ? letter : ',');
    if (motors & (1U << i))
      append_number (text, values[i]);
  }
}

/* The letter a only ever begins a longer name. */
guint swarf_ez4axis_count_commands (const char *text) {
  guint n_commands = 0;
  for (; *text != '\0'; text++)
    n_commands += g_ascii_isalpha (*text) && *text != 'a';
  return n_commands;
}

guint swarf_ez4axis_parse_version (const char *identity) {
  const char *maker = strstr (identity, "AllMotion");
  const char *version = maker != NULL ? strstr (maker, " V") : NULL;
  if (version == NULL)
    return 0;
  /* Letters follow the number, and an E among them is no exponent. */
  g_autofree char *digits = g_strndup (version + 2, strspn (version + 2, "0123456789."));
  return (guint)lround (fmin (g_ascii_strtod (digits, NULL), 1000.0) * 100.0);
}
