/* Reads reports, and answers the immediate commands. */
#include <math.h>

#include "core/base/swarf-number.h"
#include "devices/ace-g3/swarf-ace-g3-emulator-private.h"

#define FIRST_IMMEDIATE 100

/* Parsing */

static char *dup_without_comments (const char *text) {
  GString *bare = g_string_new (NULL);
  gboolean is_comment = FALSE;
  for (const char *at = text; *at != '\0' && (is_comment || *at != ';'); at++) {
    if (*at == '(' || (is_comment && *at == ')'))
      is_comment = *at == '(';
    else if (!is_comment && *at != ' ')
      g_string_append_c (bare, g_ascii_toupper (*at));
  }
  return g_string_free (bare, FALSE);
}

/* Returns the error, or NULL. */
static const char *parse (const char *text, SwarfAceG3Line *line) {
  g_autofree char *bare = dup_without_comments (text);
  for (const char *at = bare; *at != '\0';) {
    char letter = *at++, *end = NULL;
    g_autofree char *digits = g_strndup (at, strspn (at, "0123456789+-."));
    double value = g_ascii_strtod (digits, &end);
    at += strlen (digits);
    if (strchr ("NGMXYZIJFSAP=", letter) == NULL)
      return "?1-Invalid character";
    gboolean is_code = letter == 'G' || letter == 'M';
    if (*end != '\0' || fabs (value) > 1e13 || (digits[0] == '\0' && strchr ("XYZ", letter) == NULL) ||
        (is_code && (value < 0 || value > 999 || value != floor (value))))
      return "?2-Invalid number";
    if (is_code && line->letter != '\0')
      return "?3-More than one code";
    if (is_code) {
      line->letter = letter;
      line->code = (int)value;
    } else if (letter == '=') {
      line->assigns = TRUE;
      line->assigned = value;
    } else if (letter != 'N') {
      line->words |= 1U << (letter - 'A');
      line->values[letter - 'A'] = value;
    }
  }
  return NULL;
}

/* Reading. Each value is given by its place among those of its row in the table. */

static double read_pins (const SwarfAceG3 *self, int index) {
  return index == 0 ? self->ram.pins : self->ram.pins >> (index - 1) & 1;
}

static double read_inputs (const SwarfAceG3 *self, int index) {
  guint64 wires = self->emulator.world.inputs.digital;
  if (swarf_emulator_has_fault (&self->emulator, SWARF_EMULATOR_ESTOP))
    wires |= 1U << self->wiring.estop_input;
  guint inputs = (guint)(wires >> 1 & 7) ^ (guint)get_parameter (self, M_INPUT_POLARITY);
  return index == 0 ? inputs : inputs >> (index - 1) & 1;
}

static double read_switches (const SwarfAceG3 *self, int axis) {
  return swarf_ace_g3_get_switches (self, axis);
}

static double read_feed_factor (const SwarfAceG3 *self, int index) {
  return self->ram.feed_percent;
}

static double read_offset (const SwarfAceG3 *self, int index) {
  return index < N_AXES ? self->ram.offset[index] : self->ram.has_offset;
}

static double read_count (const SwarfAceG3 *self, int axis) {
  return (double)self->ram.counts[axis];
}

static double read_position (const SwarfAceG3 *self, int axis) {
  double ratio = get_parameter (self, M_RATIO + axis);
  return ratio != 0.0 ? read_count (self, axis) / ratio : 0.0;
}

static double read_encoder (const SwarfAceG3 *self, int axis) {
  return floor ((double)self->emulator.motors.motor[axis] * self->wiring.encoder_counts_per_step[axis]) -
         self->ram.encoder_zeros[axis];
}

static double read_axis_state (const SwarfAceG3 *self, int axis) {
  return swarf_ace_g3_get_axis_state (self, axis);
}

static double read_rpm (const SwarfAceG3 *self, int index) {
  return ceil (self->ram.rpm);
}

static double read_modal_unit (const SwarfAceG3 *self, int index) {
  return self->ram.is_inch;
}

static double read_parameter (const SwarfAceG3 *self, int index) {
  return self->ram.parameters[index];
}

static double read_buffer (const SwarfAceG3 *self, int index) {
  const SwarfAceG3Memory *ram = &self->ram;
  const double values[] = { ram->head + 1, ram->tail + 1, N_LINES - 1 - (ram->head + N_LINES - ram->tail) % N_LINES,
                            ram->state };
  return values[index];
}

static const struct {
  int first, last;
  double (*read) (const SwarfAceG3 *self, int index);
  gboolean is_fractional;
} readers[] = {
  { 100, 104, read_pins },        { 110, 113, read_inputs },         { 121, 123, read_switches },
  { 160, 160, read_feed_factor }, { 191, 194, read_offset },         { 201, 203, read_count },
  { 207, 209, read_encoder },     { 204, 206, read_position, TRUE }, { 211, 213, read_axis_state },
  { 214, 214, read_rpm },         { 221, 221, read_modal_unit },     { 301, 320, read_parameter },
  { 406, 409, read_buffer },
};

/* These give several of the others at once. */
static const struct {
  int code;
  int parts[7];
} lists[] = {
  { 120, { 121, 122, 123 } }, { 190, { 191, 192, 193, 194 } }, { 200, { 204, 205, 206, 201, 202, 203 } },
  { 210, { 211, 212, 213 } }, { 410, { 406, 407, 408, 409 } },
};

static void append_number (const SwarfAceG3 *self, GString *reply, double value, gboolean is_fractional) {
  guint n_decimals = is_fractional || value != floor (value) ? self->traits.n_decimals : 0;
  g_string_append_printf (reply, "%s%s", reply->len > 0 ? "," : "", swarf_number_fixed (value, n_decimals).text);
}

static void append_value (const SwarfAceG3 *self, int code, GString *reply) {
  for (gsize i = 0; i < G_N_ELEMENTS (readers); i++)
    if (code >= readers[i].first && code <= readers[i].last)
      append_number (self, reply, readers[i].read (self, code - readers[i].first), readers[i].is_fractional);
}

static void append_modes (const SwarfAceG3 *self, int code, GString *reply) {
  const SwarfAceG3Memory *ram = &self->ram;
  const double modes[] = { ram->motion_code, ram->is_relative ? 2 : 1, ram->rapid_ramp_ms, ram->spindle_ramp_ms };
  const double speeds[] = { ram->feeds[0], ram->feeds[1], ram->feeds[1], ram->set_rpm };
  for (int i = 0; i < 4 && (code == 220 || code == 223); i++)
    append_number (self, reply, code == 220 ? modes[i] : speeds[i], code == 223);
  for (int i = 0; i < 2 * N_AXES && code == 222; i++)
    append_number (self, reply, i < N_AXES ? ram->target[i] : (double)ram->target_steps[i - N_AXES], i < N_AXES);
  if (code == 222)
    append_value (self, 221, reply);
}

/* Writing */

static const struct {
  int first, last;
  double min, max;
} ranges[] = {
  { 101, 104, 0, 1 },        { 160, 160, 1, 100 }, { 207, 209, G_MININT32, G_MAXINT32 },
  { 301, 301, 0, 1 },        { 302, 304, 0, 1e9 }, { 305, 308, 0, 7 },
  { 309, 309, 0, 99 },       { 310, 310, 0, 1e9 }, { 311, 311, 0, 1 },
  { 312, 317, -1e13, 1e13 }, { 318, 320, 0, 1 },
};

static const char *write_value (SwarfAceG3 *self, int code, double value) {
  SwarfAceG3Memory *ram = &self->ram;
  gsize i = 0;
  while (i < G_N_ELEMENTS (ranges) && (code < ranges[i].first || code > ranges[i].last))
    i++;
  if (i == G_N_ELEMENTS (ranges) || value < ranges[i].min || value > ranges[i].max) {
    swarf_emulator_add_violation (&self->emulator, "M%d cannot be set to that: %s", code, self->report);
    return "?4-Invalid value";
  }
  if (code >= M_UNIT)
    ram->parameters[code - M_UNIT] = value;
  else if (code >= 207)
    ram->encoder_zeros[code - 207] += read_encoder (self, code - 207) - value;
  else if (code == 160)
    ram->feed_percent = value;
  else
    ram->pins = (ram->pins & ~(1U << (code - 101))) | (guint)value << (code - 101);
  return "OK";
}

/* Returns NULL if the code is no action. */
static const char *act (SwarfAceG3 *self, int code) {
  SwarfAceG3Memory *ram = &self->ram;
  switch (code) {
  case 291:
    return "V1.00 (emulated)";
  case 300:
    memcpy (self->flash, ram->parameters, sizeof self->flash);
    return "OK";
  case 400:
    ram->state = ram->state == STATE_RUN ? STATE_IDLE : ram->state;
    return "OK";
  case 401:
    ram->state = ram->state == STATE_IDLE ? STATE_RUN : ram->state;
    return ram->state == STATE_RUN ? "OK" : "?5-Buffer in error";
  case 402:
    swarf_ace_g3_halt (self);
    ram->tail = ram->head;
    ram->state = STATE_IDLE;
    ram->direction = SWARF_SPINDLE_OFF;
    ram->rpm = ram->wanted_rpm = 0.0;
    return "OK";
  case 403:
    ram->head = ram->tail = 0;
    return "OK";
  case 404:
    ram->state = ram->state == STATE_ERROR ? STATE_IDLE : ram->state;
    return "OK";
  case 405:
    return ram->state == STATE_ERROR ? ram->error : "No error";
  default:
    return NULL;
  }
}

static void answer_immediate (SwarfAceG3 *self, const SwarfAceG3Line *line, GString *reply) {
  const char *text = line->assigns ? write_value (self, line->code, line->assigned) : act (self, line->code);
  if (text != NULL) {
    g_string_assign (reply, text);
    return;
  }
  append_value (self, line->code, reply);
  append_modes (self, line->code, reply);
  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    for (const int *part = lists[i].parts; lists[i].code == line->code && *part != 0; part++)
      append_value (self, *part, reply);
  if (reply->len == 0)
    g_string_assign (reply, "?50-Unknown M-code number");
}

/* The emulator */

static void receive (SwarfEmulator *emulator, guint8 byte) {
  SwarfAceG3 *self = (SwarfAceG3 *)emulator;
  self->report[self->n_received++] = (char)byte;
  if (self->n_received < REPORT_BYTES)
    return;
  self->n_received = 0;
  SwarfAceG3Line line = { 0 };
  g_autoptr (GString) reply = g_string_new (parse (self->report, &line));
  if (reply->len > 0)
    swarf_emulator_add_violation (emulator, "%s: %s", reply->str, self->report);
  else if (line.letter == 'M' && line.code >= FIRST_IMMEDIATE)
    answer_immediate (self, &line, reply);
  else
    g_string_assign (reply, swarf_ace_g3_load (self, &line));
  swarf_ace_g3_show_outputs (self);
  char report[REPORT_BYTES] = { 0 };
  memcpy (report, reply->str, MIN (reply->len, sizeof report));
  swarf_emulator_reply (emulator, report, sizeof report);
}

static void restart (SwarfEmulator *emulator) {
  SwarfAceG3 *self = (SwarfAceG3 *)emulator;
  SwarfAceG3Memory *ram = &self->ram;
  memset (ram, 0, sizeof *ram);
  memcpy (ram->parameters, self->flash, sizeof self->flash);
  ram->is_inch = get_parameter (self, M_UNIT) == 1;
  ram->feed_percent = 100;
  ram->feeds[0] = ram->feeds[1] = 1;
  ram->rapid_ramp_ms = ram->spindle_ramp_ms = 300;
  for (int axis = 0; axis < N_AXES; axis++) {
    ram->parameters[M_FIRST_LIMIT - M_UNIT + 2 * axis] = -1;
    ram->parameters[M_FIRST_LIMIT - M_UNIT + 2 * axis + 1] = 1;
    ram->encoder_zeros[axis] = read_encoder (self, axis);
  }
  swarf_ace_g3_show_outputs (self);
}

static void clear (SwarfEmulator *emulator) {
}

static const SwarfEmulatorClass ace_g3_class = { receive, swarf_ace_g3_tick, restart, clear };

SwarfEmulator *swarf_ace_g3_emulator_new (const SwarfProfile *profile) {
  SwarfAceG3 *self = swarf_emulator_alloc (&ace_g3_class, sizeof (SwarfAceG3), profile, SWARF_EMULATOR_HID);
  self->wiring = profile->ace_g3;
  self->traits = (SwarfAceG3Traits){ .n_motions = 8, .n_decimals = 3, .clock_factor = 1.0 };
  for (int axis = 0; axis < N_AXES; axis++)
    self->flash[M_RATIO - M_UNIT + axis] = profile->axes[axis].steps_per_unit;
  self->flash[M_SPINDLE_RATIO - M_UNIT] = 200;
  restart (&self->emulator);
  return &self->emulator;
}

SwarfAceG3Traits *swarf_ace_g3_emulator_get_traits (SwarfEmulator *emulator) {
  g_assert (emulator->class == &ace_g3_class);
  return &((SwarfAceG3 *)emulator)->traits;
}

double *swarf_ace_g3_emulator_get_flash (SwarfEmulator *emulator, int code) {
  g_assert (emulator->class == &ace_g3_class && code >= M_UNIT && code <= M_SPINDLE_RATIO);
  return &((SwarfAceG3 *)emulator)->flash[code - M_UNIT];
}
