#include "devices/conqueror/swarf-conqueror-codec.h"

#include <math.h>

#include "core/base/swarf-number.h"

#define XON 0x11
#define XOFF 0x13
/* Far more than any reply with an echoed line before it. */
#define MAX_LINE_BYTES 256
#define FEED_DECIMALS 3
#define PITCH_DECIMALS 6
#define MIN_FEED_MM_MIN 0.001
#define MAX_SPINDLE_LEVEL 255.0
#define COUNT_BYTES 3
#define OVERRIDE_STEP_PERCENT 5

/* The guide's lists of fields are followed; its examples have too many zeros. */
enum {
  STATE_DIGITS = 32,
  POSITION_DIGITS = 28,
  FLAGS_DIGITS = 4,
};

/* Where each field starts, in bytes. Past `position`, 0 means that the reply lacks it. */
typedef struct {
  guint n_bytes, n_motors;
  guint position;
  guint spindle; /* The relays follow it. */
  guint keys;    /* The flags follow them. */
  guint limits;
  guint encoders, handwheel, ticks, override;
} Layout;

static const Layout position_layout = { POSITION_DIGITS / 2, 4, .keys = 12 };
static const Layout state_layout = { STATE_DIGITS / 2, 4, .spindle = 12, .keys = 14 };
static const Layout packet_layouts[] = {
  { SWARF_CONQUEROR_SHORT_PACKET, 4, 1, .spindle = 13, .keys = 15, .limits = 17 },
  { SWARF_CONQUEROR_WIDE_PACKET, 6, 1, .spindle = 19, .keys = 21, .limits = 24 },
  { SWARF_CONQUEROR_LONG_PACKET, 6, 1, .spindle = 52, .keys = 54, .limits = 57, .encoders = 19, .handwheel = 37,
    .ticks = 45, .override = 51 },
};

static guint32 read_number (const guint8 *bytes, guint n_bytes, gboolean is_big_endian) {
  guint32 value = 0;
  for (guint i = 0; i < n_bytes; i++)
    value = value << 8 | bytes[is_big_endian ? i : n_bytes - 1 - i];
  return value;
}

static SwarfSteps read_counts (const guint8 *bytes, guint n_motors, gboolean is_big_endian) {
  SwarfSteps counts = { 0 };
  for (gsize motor = 0; motor < n_motors; motor++) {
    gint64 count = read_number (bytes + motor * COUNT_BYTES, COUNT_BYTES, is_big_endian);
    counts.motor[motor] = count > SWARF_CONQUEROR_MAX_STEPS ? count - 0x1000000 : count;
  }
  return counts;
}

static void read_flags (guint flags, SwarfConquerorReport *report) {
  report->error = (SwarfConquerorError)(flags & 0x07);
  report->emergency_stop = (flags & 0x08) != 0;
  report->busy = (flags & 0x10) != 0;
  report->has_queued_move = (flags & 0x20) != 0;
  report->manual_mode = (flags & 0x40) != 0;
  report->buffer_full = (flags & 0x80) != 0;
}

static void read_relays (guint relays, SwarfConquerorReport *report) {
  report->motors_on = (relays & 0x02) != 0;
  report->spindle_on = (relays & 0x08) != 0;
  report->coolant_on = (relays & 0x80) != 0;
  report->relays = (relays >> 4 & 0x07) | (relays & 0x04) << 1;
}

static void read_fields (const guint8 *bytes, const Layout *layout, gboolean is_big_endian,
                         SwarfConquerorReport *report) {
  *report = (SwarfConquerorReport){
    .n_motors = layout->n_motors,
    .position = read_counts (bytes + layout->position, layout->n_motors, is_big_endian),
    .key_code = bytes[layout->keys] & 0x0FU,
    .buttons = (bytes[layout->keys] >> 4 & 0x03U) ^ 0x03U,
    .has_limits = layout->limits != 0,
    .has_encoders = layout->encoders != 0,
  };
  read_flags (bytes[layout->keys + 1], report);
  if (layout->spindle != 0) {
    report->spindle_level = bytes[layout->spindle];
    read_relays (bytes[layout->spindle + 1], report);
  }
  if (report->has_limits)
    report->limit_levels = bytes[layout->limits] & 0x3FU;
  if (report->has_encoders) {
    report->encoders = read_counts (bytes + layout->encoders, layout->n_motors, is_big_endian);
    report->handwheel = read_number (bytes + layout->handwheel, sizeof (guint32), is_big_endian);
    report->ticks = read_number (bytes + layout->ticks, sizeof (guint32), is_big_endian);
    report->override_percent = bytes[layout->override] * OVERRIDE_STEP_PERCENT;
  }
}

/* `line` has no carriage return. Prompts and echoes may come before the mark that starts a reply. */
static SwarfConquerorDecode decode_line (const guint8 *line, gsize n_bytes, SwarfConquerorReport *report) {
  gsize start = n_bytes;
  while (start > 0 && line[start - 1] != '#' && line[start - 1] != '&')
    start--;
  if (start == 0)
    return SWARF_CONQUEROR_CORRUPT;

  guint8 fields[STATE_DIGITS / 2] = { 0 };
  guint n_digits = 0;
  for (gsize i = start; i < n_bytes; i++) {
    if (line[i] == XON || line[i] == XOFF)
      continue;
    if (!g_ascii_isxdigit (line[i]) || n_digits == STATE_DIGITS)
      return SWARF_CONQUEROR_CORRUPT;
    guint8 *field = &fields[n_digits++ / 2];
    *field = (guint8)(*field << 4 | g_ascii_xdigit_value ((char)line[i]));
  }

  if (n_digits == FLAGS_DIGITS) {
    *report = (SwarfConquerorReport){ .n_waiting = fields[1] };
    read_flags (fields[0], report);
    return SWARF_CONQUEROR_FLAGS_REPLY;
  }
  if ((n_digits != STATE_DIGITS && n_digits != POSITION_DIGITS) || line[start - 1] != '#')
    return SWARF_CONQUEROR_CORRUPT;
  read_fields (fields, n_digits == STATE_DIGITS ? &state_layout : &position_layout, TRUE, report);
  return n_digits == STATE_DIGITS ? SWARF_CONQUEROR_STATE_REPLY : SWARF_CONQUEROR_POSITION_REPLY;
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

gboolean swarf_conqueror_decode_packet (const guint8 *bytes, gsize n_bytes, gboolean is_big_endian,
                                        SwarfConquerorReport *report) {
  guint8 sum = 0;
  for (gsize i = 0; i < n_bytes; i++)
    sum += bytes[i];
  for (gsize i = 0; i < G_N_ELEMENTS (packet_layouts); i++) {
    /* The guide gives the start byte as 15, in no stated base. */
    if (n_bytes == packet_layouts[i].n_bytes && sum == 0 && (bytes[0] == 15 || bytes[0] == 0x15)) {
      read_fields (bytes, &packet_layouts[i], is_big_endian, report);
      return TRUE;
    }
  }
  return FALSE;
}

gboolean swarf_conqueror_is_chatter (guint8 byte) {
  static const char chatter[] = ">\n\x11\x13" SWARF_CONQUEROR_ECHO_ON SWARF_CONQUEROR_ECHO_OFF
      SWARF_CONQUEROR_ASK_SHORT_PACKET SWARF_CONQUEROR_ASK_WIDE_PACKET SWARF_CONQUEROR_ASK_FLAGS;
  return memchr (chatter, byte, sizeof chatter - 1) != NULL;
}

char *swarf_conqueror_decode_text (const guint8 *bytes, gsize n_bytes) {
  GString *text = g_string_new (NULL);
  for (gsize i = 0; i < n_bytes; i++) {
    gboolean starts_line = text->len == 0 || text->str[text->len - 1] == '\n';
    gboolean ends_line = bytes[i] == '\r' || bytes[i] == '\n';
    if (starts_line && (ends_line || bytes[i] == '>'))
      continue;
    if (ends_line)
      g_string_append_c (text, '\n');
    else if (g_ascii_isprint (bytes[i]) || bytes[i] == '\t')
      g_string_append_c (text, bytes[i] == '\t' ? ' ' : (char)bytes[i]);
  }
  return g_strstrip (g_string_free (text, FALSE));
}

char *swarf_conqueror_decode_parameter (const char *text) {
  gsize end = strlen (text);
  while (end > 0 && !g_ascii_isdigit (text[end - 1]))
    end--;
  gsize start = end;
  while (start > 0 && (g_ascii_isdigit (text[start - 1]) || text[start - 1] == '.' || text[start - 1] == '-'))
    start--;
  /* A number after a P is the parameter's name. */
  return start < end && (start == 0 || text[start - 1] != 'P') ? g_strndup (text + start, end - start) : NULL;
}

/* Enough to come within a twentieth of a step. With at most 7 digits of steps, a token stays under 16 characters. */
static guint count_decimals (double steps_per_mm) {
  return (guint)CLAMP (ceil (log10 (steps_per_mm)) + 1.0, 0.0, 12.0);
}

/* The card measures a move along the axis that goes furthest, in the units that it takes. */
char *swarf_conqueror_encode_move (const SwarfConquerorUnits *units, const SwarfSteps *from, const SwarfSteps *to,
                                   double time_s, double turns) {
  GString *line = g_string_new (turns > 0.0 ? "G33" : "G1");
  double longest = 0.0;
  for (guint motor = 0; motor < SWARF_N_MOTORS; motor++) {
    if (units->steps_per_mm[motor] <= 0.0)
      continue;
    double steps_per_unit = units->takes_steps ? 1.0 : units->steps_per_mm[motor];
    longest = fmax (longest, (double)ABS (to->motor[motor] - from->motor[motor]) / steps_per_unit);
    g_string_append_printf (line, " %c", SWARF_CONQUEROR_MOTOR_LETTERS[motor]);
    swarf_number_append_short (line, (double)to->motor[motor] / steps_per_unit, count_decimals (steps_per_unit));
  }
  g_string_append (line, turns > 0.0 ? " P" : " F");
  if (turns > 0.0)
    swarf_number_append_short (line, longest / turns, PITCH_DECIMALS);
  else if (units->takes_steps) /* Rounded down, but for the noise of the division, so as never to be too fast. */
    swarf_number_append_short (line, fmax (floor (longest / time_s + 1e-6), 1.0), 0);
  else
    swarf_number_append_short (line, fmax (longest / time_s * 60.0, MIN_FEED_MM_MIN), FEED_DECIMALS);
  return g_string_free (line, FALSE);
}

char *swarf_conqueror_encode_spindle (const SwarfConquerorUnits *units, const SwarfSpindle *spindle) {
  if (spindle->direction == SWARF_SPINDLE_OFF)
    return g_strdup (SWARF_CONQUEROR_SPINDLE_OFF);
  double speed = units->takes_steps ? MAX_SPINDLE_LEVEL * fmin (spindle->rpm / units->max_rpm, 1.0) : spindle->rpm;
  return g_strdup_printf ("%s S%s", spindle->direction == SWARF_SPINDLE_CLOCKWISE ? "M3" : "M4",
                          swarf_number_fixed (speed, 0).text);
}

char *swarf_conqueror_encode_relay (guint number, gboolean is_on) {
  return g_strdup_printf ("%s P%u", is_on ? "M90" : "M91", number);
}

char *swarf_conqueror_encode_home (guint motors) {
  GString *line = g_string_new ("G29");
  for (guint motor = 0; motor < SWARF_N_MOTORS; motor++)
    if ((motors & 1U << motor) != 0)
      g_string_append_printf (line, " %c0", SWARF_CONQUEROR_MOTOR_LETTERS[motor]);
  return g_string_free (line, FALSE);
}
