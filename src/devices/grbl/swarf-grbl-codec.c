#include "devices/grbl/swarf-grbl-codec.h"

#include <math.h>
#include <string.h>

#include "core/base/swarf-number.h"

#define MAX_NUMBER 1e9
#define UNITS_PER_MM 1e4 /* Of SWARF_GRBL_DECIMALS. */

/* Returns how many there are between the commas, or 0 if one is bad. Those past the sixth are not kept. */
static guint read_numbers (const char *text, SwarfPoint *numbers, const char **rest) {
  for (guint n = 0;; n++) {
    gsize length = strspn (text, "-0123456789.");
    char *end = NULL;
    double value = g_ascii_strtod (text, &end);
    if (length == 0 || end != text + length || fabs (value) > MAX_NUMBER)
      return 0;
    if (n < SWARF_N_AXES)
      numbers->axis[n] = value;
    *rest = end;
    if (*end != ',')
      return MIN (n + 1, SWARF_N_AXES);
    text = end + 1;
  }
}

static guint read_list (const char *text, SwarfPoint *numbers) {
  const char *rest = "";
  guint n = read_numbers (text, numbers, &rest);
  return *rest == '\0' ? n : 0;
}

static gboolean read_state (const char *text, SwarfGrblState *state) {
  static const struct {
    const char *name;
    SwarfGrblState state;
  } states[] = {
    { "Idle", SWARF_GRBL_IDLE },      { "Run", SWARF_GRBL_RUN },     { "Jog", SWARF_GRBL_JOG },
    { "Hold:1", SWARF_GRBL_BRAKING }, { "Hold:0", SWARF_GRBL_HELD }, { "Home", SWARF_GRBL_HOMING },
    { "Alarm", SWARF_GRBL_LOCKED },   { "Door", SWARF_GRBL_DOOR },   { "Starting", SWARF_GRBL_STARTING },
    { "Check", SWARF_GRBL_ASIDE },    { "Sleep", SWARF_GRBL_ASIDE }, { "Tool", SWARF_GRBL_ASIDE },
    { "Hold", SWARF_GRBL_HELD },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (states); i++) {
    gsize length = strlen (states[i].name);
    if (strncmp (text, states[i].name, length) == 0 && (text[length] == '\0' || text[length] == ':')) {
      *state = states[i].state;
      return TRUE;
    }
  }
  return FALSE;
}

static void read_pins (const char *letters, SwarfGrblReport *report) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (strchr (letters, SWARF_AXIS_LETTERS[axis]) != NULL)
      report->limits |= 1U << axis;
  report->probe_touches = strchr (letters, 'P') != NULL;
  report->is_estopped = strchr (letters, 'E') != NULL;
  report->is_reset_pressed = strchr (letters, 'R') != NULL;
}

static void read_field (const char *name, const char *value, SwarfGrblReport *report) {
  SwarfPoint numbers = { 0 };
  guint n = read_list (value, &numbers);
  if (g_str_equal (name, "MPos") || g_str_equal (name, "WPos")) {
    report->position = numbers;
    report->n_axes = n;
    report->is_work_position = name[0] == 'W';
  } else if (g_str_equal (name, "WCO")) {
    report->offset = numbers;
    report->has_offset = n >= SWARF_N_LINEAR_AXES;
  } else if ((g_str_equal (name, "FS") || g_str_equal (name, "F")) && n > 0) {
    report->feed_per_minute = numbers.axis[0];
  } else if (g_str_equal (name, "Ov") && n == 3) {
    report->feed_percent = (int)CLAMP (numbers.axis[0], 0, 255);
    report->spindle_percent = (int)CLAMP (numbers.axis[2], 0, 255);
  } else if (g_str_equal (name, "A")) {
    report->has_flood = strchr (value, 'F') != NULL;
    report->has_mist = strchr (value, 'M') != NULL;
  } else if (g_str_equal (name, "Pn")) {
    read_pins (value, report);
  }
}

static gboolean read_report (const char *line, SwarfGrblReport *report) {
  if (line[0] != '<' || !g_str_has_suffix (line, ">"))
    return FALSE;
  g_autofree char *fields = g_strndup (line + 1, strlen (line) - 2);
  g_strdelimit (fields, "|", '\0');
  const char *end = fields + strlen (line) - 2;
  for (char *field = fields + strlen (fields) + 1, *next = NULL; field < end; field = next) {
    next = field + strlen (field) + 1;
    char *colon = strchr (field, ':');
    if (colon != NULL) {
      *colon = '\0';
      read_field (field, colon + 1, report);
    }
  }
  return read_state (fields, &report->state) && report->n_axes > 0;
}

static gboolean read_contact (const char *line, SwarfGrblReport *report) {
  const char *rest = "";
  if (g_str_has_prefix (line, "[PRB:"))
    report->n_axes = read_numbers (line + strlen ("[PRB:"), &report->position, &rest);
  return report->n_axes > 0 && g_str_equal (rest, ":1]");
}

static int read_code (const char *line) {
  gint64 code = g_ascii_strtoll (strchr (line, ':') + 1, NULL, 10);
  return (int)CLAMP (code, 0, G_MAXINT16);
}

SwarfGrblMessage swarf_grbl_decode (const char *line) {
  SwarfGrblReport report = { 0 }, contact = { 0 };
  if (g_str_equal (line, "ok"))
    return (SwarfGrblMessage){ SWARF_GRBL_OK };
  if (read_report (line, &report))
    return (SwarfGrblMessage){ SWARF_GRBL_REPORT, .report = report };
  if (read_contact (line, &contact))
    return (SwarfGrblMessage){ SWARF_GRBL_CONTACT, .report = contact };
  if (g_str_has_prefix (line, "error:"))
    return (SwarfGrblMessage){ SWARF_GRBL_ERROR, read_code (line) };
  if (g_str_has_prefix (line, "ALARM:"))
    return (SwarfGrblMessage){ SWARF_GRBL_ALARM, read_code (line) };
  /* A board that restarts breaks off the line that it was sending. */
  gboolean is_banner = line[0] != '[' && (strstr (line, "Grbl ") != NULL || strstr (line, "GrblHAL ") != NULL);
  return (SwarfGrblMessage){ is_banner ? SWARF_GRBL_BANNER : SWARF_GRBL_TEXT };
}

static void append_word (GString *line, char letter, double value, guint decimals) {
  g_string_append_c (line, letter);
  swarf_number_append_short (line, value, decimals);
}

/* Each line names its own distance mode, so that the loss of one changes the meaning of no other. */
char *swarf_grbl_encode_move (const SwarfGrblMove *move) {
  static const char *const heads[][2] = {
    [SWARF_GRBL_CUT] = { "G91G1", "G21G90G94G53G1" },
    [SWARF_GRBL_JOG_MOVE] = { "$J=G21G91", "$J=G21G90G53" },
    [SWARF_GRBL_SEEK_TOUCH] = { "G21G91G94G38.3" },
    [SWARF_GRBL_SEEK_RELEASE] = { "G21G91G94G38.5" },
  };
  GString *line = g_string_new (heads[move->motion][move->is_absolute]);
  gsize n_head = line->len;
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    double units = round (move->to.axis[axis] * UNITS_PER_MM);
    if (!move->is_absolute)
      units -= round (move->from.axis[axis] * UNITS_PER_MM);
    gboolean is_last_chance = line->len == n_head && move->axes >> axis == 1;
    if ((move->axes >> axis & 1) != 0 && (move->is_absolute || units != 0.0 || is_last_chance))
      append_word (line, SWARF_AXIS_LETTERS[axis], units / UNITS_PER_MM, SWARF_GRBL_DECIMALS);
  }
  double feed_mm_min = move->feed_mm_s * SWARF_SECONDS_PER_MINUTE;
  if (feed_mm_min > 0.0)
    append_word (line, 'F', fmax (feed_mm_min, 0.01), feed_mm_min < 500.0 ? 2 : 0);
  if (move->has_power)
    append_word (line, 'S', move->power, 1);
  return g_string_free (line, FALSE);
}

SwarfGrblRealtime swarf_grbl_step_override (int *percent, int wanted_percent) {
  int gap = wanted_percent - *percent;
  if (wanted_percent == 100) {
    *percent = 100;
    return SWARF_GRBL_FEED_100;
  }
  int size = ABS (gap) >= 10 ? 10 : 1;
  *percent += gap > 0 ? size : -size;
  if (gap > 0)
    return size == 10 ? SWARF_GRBL_FEED_UP_10 : SWARF_GRBL_FEED_UP_1;
  return size == 10 ? SWARF_GRBL_FEED_DOWN_10 : SWARF_GRBL_FEED_DOWN_1;
}

gboolean swarf_grbl_is_plain_line (const char *line) {
  for (const char *c = line; *c != '\0'; c++)
    if (!g_ascii_isprint (*c) || strchr ("?!~", *c) != NULL)
      return FALSE;
  return line[0] != '\0' && strlen (line) <= SWARF_GRBL_MAX_LINE;
}

gboolean swarf_grbl_may_store (const char *line) {
  return g_regex_match_simple ("^ *\\$(?! *J *=).*=|G *0*(10|28\\.1|30\\.1)", line, G_REGEX_CASELESS, 0);
}
