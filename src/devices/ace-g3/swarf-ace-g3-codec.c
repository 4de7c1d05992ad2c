#include "devices/ace-g3/swarf-ace-g3-codec.h"

#include <math.h>

#define MAX_NUMBER 1e15
#define SPEED_DIGITS 6
#define MAX_DECIMALS 12

/* Returns how many there are, or 0 if the text holds anything else. */
static guint read_numbers (SwarfAceReply *reply) {
  static const char separators[] = ",; ";
  guint n_numbers = 0;
  for (const char *at = reply->text; *at != '\0'; at += strspn (at, separators)) {
    char field[sizeof reply->text] = "";
    gsize n_bytes = strcspn (at, separators);
    memcpy (field, at, n_bytes);
    at += n_bytes;
    double value = 0.0;
    if (!swarf_number_parse (field, &value) || fabs (value) >= MAX_NUMBER)
      return reply->is_cut && *at == '\0' ? n_numbers : 0;
    if (n_numbers == G_N_ELEMENTS (reply->numbers))
      return 0;
    reply->numbers[n_numbers++] = value;
  }
  return n_numbers;
}

static SwarfAceShape find_shape (SwarfAceReply *reply) {
  static const SwarfAceShape by_count[] = {
    SWARF_ACE_TEXT, SWARF_ACE_ONE, SWARF_ACE_TEXT, SWARF_ACE_THREE, SWARF_ACE_FOUR, SWARF_ACE_TEXT, SWARF_ACE_SIX,
  };
  if (reply->text[0] == '?')
    return SWARF_ACE_ERROR;
  if (g_ascii_strcasecmp (reply->text, "OK") == 0)
    return SWARF_ACE_OK;
  guint n_numbers = read_numbers (reply);
  return reply->is_cut && n_numbers > SWARF_ACE_N_AXES ? SWARF_ACE_SIX : by_count[n_numbers];
}

SwarfAceReply swarf_ace_decode (const guint8 report[SWARF_ACE_REPORT_BYTES]) {
  SwarfAceReply reply = { 0 };
  gsize n_bytes = strnlen ((const char *)report, SWARF_ACE_REPORT_BYTES);
  for (gsize i = 0; i < n_bytes; i++)
    reply.text[i] = (char)(g_ascii_isgraph (report[i]) ? report[i] : g_ascii_isspace (report[i]) ? ' ' : '_');
  g_strstrip (reply.text);
  /* A card may keep the last byte for a NUL. */
  reply.is_cut = strlen (reply.text) >= SWARF_ACE_REPORT_BYTES - 1;
  reply.shape = find_shape (&reply);
  return reply;
}

static gboolean is_pointer (double value) {
  return value >= 1 && value <= SWARF_ACE_BUFFER_LINES;
}

gboolean swarf_ace_decode_buffer (const SwarfAceReply *reply, SwarfAceBuffer *buffer) {
  const double *numbers = reply->numbers;
  if (reply->shape != SWARF_ACE_FOUR || !is_pointer (numbers[0]) || !is_pointer (numbers[1]) ||
      (numbers[3] != SWARF_ACE_IDLE && numbers[3] != SWARF_ACE_RUNNING && numbers[3] != SWARF_ACE_ERRORED))
    return FALSE;
  *buffer = (SwarfAceBuffer){ (guint)numbers[0], (guint)numbers[1], (SwarfAceState)numbers[3] };
  return TRUE;
}

guint swarf_ace_count_lines (guint from, guint to) {
  return (to + SWARF_ACE_BUFFER_LINES - from) % SWARF_ACE_BUFFER_LINES;
}

SwarfAceCommand swarf_ace_format (const char *format, ...) {
  SwarfAceCommand command = { 0 };
  va_list arguments;
  va_start (arguments, format);
  int n_bytes = g_vsnprintf (command.text, sizeof command.text, format, arguments);
  va_end (arguments);
  return n_bytes < SWARF_ACE_REPORT_BYTES ? command : (SwarfAceCommand){ 0 };
}

gboolean swarf_ace_ratio_is_usable (double steps_per_unit) {
  return steps_per_unit >= 1e-3 && steps_per_unit <= 1e8;
}

double swarf_ace_get_steps_per_mm (const SwarfAceScale *scale, int axis) {
  return scale->steps_per_unit[axis] / (scale->is_inch ? SWARF_MM_PER_INCH : 1.0);
}

static guint limit_decimals (double n_decimals) {
  return (guint)CLAMP (n_decimals, 0, MAX_DECIMALS);
}

/* It aims a quarter of a step beyond the count, and is written to a hundredth of one. */
SwarfNumberText swarf_ace_encode_coordinate (const SwarfAceScale *scale, int axis, gint64 steps) {
  double ratio = scale->steps_per_unit[axis];
  double aim = steps == 0 ? 0.0 : (double)steps + copysign (0.25, (double)steps);
  return swarf_number_short (aim / ratio, limit_decimals (ceil (log10 (ratio)) + 2));
}

SwarfNumberText swarf_ace_encode_speed (double units_per_s) {
  return swarf_number_short (units_per_s, limit_decimals (SPEED_DIGITS - 1 - floor (log10 (units_per_s))));
}

static SwarfAceCommand encode_axes (const SwarfAceScale *scale, const SwarfSteps *steps) {
  return swarf_ace_format ("X%sY%sZ%s", swarf_ace_encode_coordinate (scale, 0, steps->motor[0]).text,
                           swarf_ace_encode_coordinate (scale, 1, steps->motor[1]).text,
                           swarf_ace_encode_coordinate (scale, 2, steps->motor[2]).text);
}

SwarfAceCommand swarf_ace_encode_line (const SwarfAceScale *scale, const SwarfSteps *from, const SwarfSteps *to,
                                       gint64 time_us) {
  double length = 0.0;
  for (int axis = 0; axis < SWARF_ACE_N_AXES; axis++)
    length = hypot (length, (double)(to->motor[axis] - from->motor[axis]) / scale->steps_per_unit[axis]);
  if (length == 0.0)
    return swarf_ace_format ("G4P%d", (int)(time_us / 1000));
  return swarf_ace_format ("G1%sF%s", encode_axes (scale, to).text,
                           swarf_ace_encode_speed (length * G_USEC_PER_SEC / (double)time_us).text);
}

SwarfAceCommand swarf_ace_encode_position (const SwarfAceScale *scale, const SwarfSteps *steps) {
  return swarf_ace_format ("G68%s", encode_axes (scale, steps).text);
}
