#include "devices/conqueror/swarf-conqueror-codec.h"

#include <math.h>

#include "core/base/swarf-number.h"

#define MOTOR_LETTERS "XYZU"
#define XON 0x11
#define XOFF 0x13
/* Far more than any reply with an echoed line before it. */
#define MAX_LINE_BYTES 256
#define FEED_DECIMALS 3
#define MIN_FEED_MM_MIN 0.001

/* Where the fields start, in digits. The manual's lists of fields are followed; its examples have too many zeros. */
enum {
  POSITION_DIGITS = 6,
  STATE_RELAYS = 26,
  STATE_FLAGS = 30,
  STATE_DIGITS = 32,
  FLAGS_DIGITS = 4,
};

static guint read_hex (const guint8 *digits, guint n_digits) {
  guint value = 0;
  for (guint i = 0; i < n_digits; i++)
    value = value << 4 | digits[i];
  return value;
}

static void read_flags (const guint8 *digits, SwarfConquerorReport *report) {
  guint flags = read_hex (digits, 2);
  *report = (SwarfConquerorReport){
    .error = (SwarfConquerorError)(flags & 0x07),
    .emergency_stop = (flags & 0x08) != 0,
    .busy = (flags & 0x10) != 0,
    .has_queued_move = (flags & 0x20) != 0,
    .manual_mode = (flags & 0x40) != 0,
    .buffer_full = (flags & 0x80) != 0,
  };
}

static void read_state (const guint8 *digits, SwarfConquerorReport *report) {
  read_flags (digits + STATE_FLAGS, report);
  for (gsize motor = 0; motor < SWARF_CONQUEROR_N_MOTORS; motor++) {
    gint64 count = read_hex (digits + motor * POSITION_DIGITS, POSITION_DIGITS);
    report->position.motor[motor] = count > SWARF_CONQUEROR_MAX_STEPS ? count - 0x1000000 : count;
  }
  guint relays = read_hex (digits + STATE_RELAYS, 2);
  report->spindle_on = (relays & 0x08) != 0;
  report->coolant_on = (relays & 0x80) != 0;
}

/* `line` has no carriage return. Prompts and echoes may come before the mark that starts a reply. */
static SwarfConquerorDecode decode_line (const guint8 *line, gsize n_bytes, SwarfConquerorReport *report) {
  gsize start = n_bytes;
  while (start > 0 && line[start - 1] != '#' && line[start - 1] != '&')
    start--;
  if (start == 0)
    return SWARF_CONQUEROR_CORRUPT;

  guint8 digits[STATE_DIGITS] = { 0 };
  guint n_digits = 0;
  for (gsize i = start; i < n_bytes; i++) {
    if (line[i] == XON || line[i] == XOFF)
      continue;
    if (!g_ascii_isxdigit (line[i]) || n_digits == STATE_DIGITS)
      return SWARF_CONQUEROR_CORRUPT;
    digits[n_digits++] = (guint8)g_ascii_xdigit_value ((char)line[i]);
  }

  if (n_digits == FLAGS_DIGITS) {
    read_flags (digits, report);
    return SWARF_CONQUEROR_FLAGS_REPLY;
  }
  if (n_digits != STATE_DIGITS || line[start - 1] != '#')
    return SWARF_CONQUEROR_CORRUPT;
  read_state (digits, report);
  return SWARF_CONQUEROR_STATE_REPLY;
}

SwarfConquerorDecode swarf_conqueror_decode (const guint8 *bytes, gsize n_bytes, SwarfConquerorReport *report,
                                             gsize *n_used) {
  const guint8 *end = n_bytes > 0 ? memchr (bytes, '\r', n_bytes) : NULL;
  if (end == NULL) {
    *n_used = n_bytes > MAX_LINE_BYTES ? n_bytes : 0;
    return *n_used > 0 ? SWARF_CONQUEROR_CORRUPT : SWARF_CONQUEROR_NEED_MORE;
  }
  *n_used = end - bytes + 1;
  return decode_line (bytes, *n_used - 1, report);
}

/* Enough to come within a twentieth of a step. With at most 7 digits of steps, a token stays under 16 characters. */
static guint count_decimals (double steps_per_mm) {
  return (guint)CLAMP (ceil (log10 (steps_per_mm)) + 1.0, 0.0, 12.0);
}

char *swarf_conqueror_encode_move (const SwarfSteps *target, const double steps_per_mm[SWARF_CONQUEROR_N_MOTORS],
                                   double feed_mm_s) {
  GString *line = g_string_new ("G1");
  for (guint motor = 0; motor < SWARF_CONQUEROR_N_MOTORS; motor++) {
    if (steps_per_mm[motor] <= 0.0)
      continue;
    double position_mm = (double)target->motor[motor] / steps_per_mm[motor];
    g_string_append_printf (line, " %c%s", MOTOR_LETTERS[motor],
                            swarf_number_short (position_mm, count_decimals (steps_per_mm[motor])).text);
  }
  g_string_append_printf (line, " F%s\r",
                          swarf_number_short (fmax (feed_mm_s * 60.0, MIN_FEED_MM_MIN), FEED_DECIMALS).text);
  return g_string_free (line, FALSE);
}

char *swarf_conqueror_encode_spindle (const SwarfSpindle *spindle) {
  if (spindle->direction == SWARF_SPINDLE_OFF)
    return g_strdup (SWARF_CONQUEROR_SPINDLE_OFF);
  return g_strdup_printf ("%s S%s\r", spindle->direction == SWARF_SPINDLE_CLOCKWISE ? "M3" : "M4",
                          swarf_number_fixed (spindle->rpm, 0).text);
}
