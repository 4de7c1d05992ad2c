#include "core/gcode/swarf-flatten.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-number.h"
#include "core/gcode/swarf-flatten-signals.h"

#define HEADER "G21 G90 G91.1 G94 G17 G64"
#define DECIMALS 6
#define STEPS_PER_UNIT 1e6
#define CHORD_ERROR_MM 0.0005
#define FULL_TURN_RAD (2.0 * G_PI)
/* Of ends this near along the circle, rounding could swap the order and so add or lose a whole turn. */
#define MIN_END_GAP_MM 0.001
/* With a margin, what LinuxCNC accepts: of a radius, of its change along an arc, and of the text on a line. */
#define MIN_RADIUS_MM 0.002
#define MAX_RADIUS_CHANGE_MM 0.025
#define MAX_MESSAGE_BYTES 200

struct _SwarfFlattener {
  SwarfSink sink;
  FILE *stream;
  GString *line;
  int write_errno;
  gboolean has_begun;
  gboolean
      needs_g8; /* It undoes diameter programming and, as only LinuxCNC has it, shows that dwells are in seconds. */

  /* What a reader of the lines so far would hold. */
  SwarfPoint position;
  int normal_axis;
  double feed_word;
  SwarfCorner corner;
  double tolerance_mm;
  gboolean ignores_override;
  SwarfCoolant coolant;
  SwarfRestraints restraints;
};

static void write_text (SwarfFlattener *self, const char *text) {
  if (fputs_unlocked (text, self->stream) == EOF && self->write_errno == 0)
    self->write_errno = errno;
}

static void begin_line (SwarfFlattener *self, const char *text) {
  if (!self->has_begun)
    write_text (self, self->needs_g8 ? HEADER " G8\n" : HEADER "\n");
  self->has_begun = TRUE;
  g_string_assign (self->line, text);
}

static void add_word (SwarfFlattener *self, char letter, double value) {
  if (self->line->len > 0)
    g_string_append_c (self->line, ' ');
  g_string_append_c (self->line, letter);
  swarf_number_append_short (self->line, value, DECIMALS);
}

static void end_line (SwarfFlattener *self) {
  write_text (self, g_string_append_c (self->line, '\n')->str);
}

static void write_line (SwarfFlattener *self, const char *text) {
  begin_line (self, text);
  end_line (self);
}

static double round_as_written (double value) {
  return rint (value * STEPS_PER_UNIT) / STEPS_PER_UNIT;
}

static SwarfPoint round_point (SwarfPoint point) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    point.axis[axis] = round_as_written (point.axis[axis]);
  return point;
}

static void write_modes (SwarfFlattener *self, const SwarfMove *move) {
  static const char *const corner_codes[] = {
    [SWARF_CORNER_BLEND] = "G64", [SWARF_CORNER_EXACT_PATH] = "G61", [SWARF_CORNER_EXACT_STOP] = "G61.1"
  };
  double tolerance_mm = move->corner == SWARF_CORNER_BLEND ? move->tolerance_mm : 0.0;
  if (move->corner != self->corner || tolerance_mm != self->tolerance_mm) {
    begin_line (self, corner_codes[move->corner]);
    if (tolerance_mm > 0.0)
      add_word (self, 'P', MAX (tolerance_mm, 1.0 / STEPS_PER_UNIT));
    end_line (self);
  }
  if (move->ignores_override != self->ignores_override)
    write_line (self, move->ignores_override ? "M49" : "M48");
  self->corner = move->corner;
  self->tolerance_mm = tolerance_mm;
  self->ignores_override = move->ignores_override;
}

/* A rotary axis is named only when it moves, so a machine that lacks it can read the result. */
static void add_end (SwarfFlattener *self, const SwarfPoint *to) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (axis < SWARF_N_LINEAR_AXES || to->axis[axis] != self->position.axis[axis])
      add_word (self, SWARF_AXIS_LETTERS[axis], to->axis[axis]);
  self->position = *to;
}

static void add_feed (SwarfFlattener *self, const SwarfMove *move) {
  double feed_word = MAX (round_as_written (move->feed * 60.0), 1.0 / STEPS_PER_UNIT);
  if (move->kind == SWARF_MOVE_RAPID || feed_word == self->feed_word)
    return;
  add_word (self, 'F', feed_word);
  self->feed_word = feed_word;
}

static void write_straight (SwarfFlattener *self, const SwarfMove *move, double end_share) {
  SwarfPoint to = round_point (swarf_move_get_point (move, end_share));
  if (swarf_point_equal (&to, &self->position))
    return;
  gboolean follows_spindle = move->pitch_mm > 0.0;
  const char *code = move->kind == SWARF_MOVE_RAPID ? "G0" : follows_spindle ? "G33" : "G1";
  begin_line (self, move->seek != SWARF_SEEK_NOTHING ? swarf_flatten_get_probe_code (move) : code);
  add_end (self, &to);
  if (follows_spindle)
    add_word (self, 'K', MAX (move->pitch_mm, 1.0 / STEPS_PER_UNIT));
  else
    add_feed (self, move);
  end_line (self);
}

/* The component along an axis of the normal that the arc goes anticlockwise about. */
static double get_normal (const SwarfArc *arc, int axis) {
  return arc->u[(axis + 1) % 3] * arc->v[(axis + 2) % 3] - arc->u[(axis + 2) % 3] * arc->v[(axis + 1) % 3];
}

/* The axis that is square to the arc, or -1 if its plane is none of G17, G18 and G19. */
static int find_normal_axis (const SwarfArc *arc) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (fabs (arc->u[axis]) < 1e-12 && fabs (arc->v[axis]) < 1e-12)
      return axis;
  return -1;
}

static void write_arc_line (SwarfFlattener *self, const SwarfMove *move, int normal_axis, const SwarfPoint *to,
                            double n_turns) {
  static const char *const plane_codes[] = { "G19", "G18", "G17" };
  if (normal_axis != self->normal_axis)
    write_line (self, plane_codes[normal_axis]);
  self->normal_axis = normal_axis;

  SwarfPoint from = self->position;
  begin_line (self, get_normal (&move->arc, normal_axis) > 0.0 ? "G3" : "G2");
  add_end (self, to);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    if (axis != normal_axis)
      add_word (self, "IJK"[axis], round_as_written (move->arc.centre[axis]) - from.axis[axis]);
  if (n_turns > 1.0)
    add_word (self, 'P', n_turns);
  add_feed (self, move);
  end_line (self);
}

/* Writes the part of an arc between two shares, halving it until each piece can be read in only one way. */
static void write_arc (SwarfFlattener *self, const SwarfMove *move, int normal_axis, double start, double end) {
  const SwarfArc *arc = &move->arc;
  SwarfPoint to = round_point (swarf_move_get_point (move, end));
  int first = (normal_axis + 1) % 3;
  int second = (normal_axis + 2) % 3;
  double sweep_rad = arc->sweep_rad * (end - start);
  double radius_mm = MIN (arc->start_radius_mm, arc->end_radius_mm);
  gboolean is_closed = to.axis[first] == self->position.axis[first] && to.axis[second] == self->position.axis[second];
  gboolean ends_are_near = radius_mm * fabs (remainder (sweep_rad, FULL_TURN_RAD)) < MIN_END_GAP_MM;
  gboolean is_spiral = fabs (arc->end_radius_mm - arc->start_radius_mm) * (end - start) > MAX_RADIUS_CHANGE_MM;

  if (ends_are_near && sweep_rad < G_PI) {
    write_straight (self, move, end);
  } else if (is_closed) {
    write_arc_line (self, move, normal_axis, &to, round (sweep_rad / FULL_TURN_RAD));
  } else if (ends_are_near || is_spiral) {
    write_arc (self, move, normal_axis, start, (start + end) / 2.0);
    write_arc (self, move, normal_axis, (start + end) / 2.0, end);
  } else {
    write_arc_line (self, move, normal_axis, &to, ceil (sweep_rad / FULL_TURN_RAD));
  }
}

static void write_move (SwarfFlattener *self, const SwarfMove *move) {
  const SwarfArc *arc = &move->arc;
  self->position = round_point (move->from);
  write_modes (self, move);
  int normal_axis = swarf_move_is_arc (move) ? find_normal_axis (arc) : -1;
  if (normal_axis >= 0 && MIN (arc->start_radius_mm, arc->end_radius_mm) >= MIN_RADIUS_MM) {
    write_arc (self, move, normal_axis, 0.0, 1.0);
    return;
  }
  guint n_chords = swarf_move_count_chords (move, CHORD_ERROR_MM);
  for (guint i = 1; i <= n_chords; i++)
    write_straight (self, move, (double)i / n_chords);
}

static void write_spindle (SwarfFlattener *self, SwarfSpindle spindle) {
  static const char *const codes[] = {
    [SWARF_SPINDLE_OFF] = "M5", [SWARF_SPINDLE_CLOCKWISE] = "M3", [SWARF_SPINDLE_ANTICLOCKWISE] = "M4"
  };
  begin_line (self, codes[spindle.direction]);
  if (spindle.direction != SWARF_SPINDLE_OFF)
    add_word (self, 'S', spindle.rpm);
  end_line (self);
}

static void write_coolant (SwarfFlattener *self, SwarfCoolant coolant) {
  if ((self->coolant.mist && !coolant.mist) || (self->coolant.flood && !coolant.flood)) {
    write_line (self, "M9");
    self->coolant = (SwarfCoolant){ 0 };
  }
  if (coolant.mist && !self->coolant.mist)
    write_line (self, "M7");
  if (coolant.flood && !self->coolant.flood)
    write_line (self, "M8");
  self->coolant = coolant;
}

/* Nothing in the text may end the comment, or the rest would be read as G-code. */
static void write_message (SwarfFlattener *self, const char *text) {
  g_autofree char *safe = g_strdup (text);
  g_strdelimit (g_strdelimit (g_strdelimit (safe, "(", '['), ")", ']'), "\r\n", ' ');
  for (const char *rest = g_strstrip (safe); *rest != '\0';) {
    const char *end = rest;
    while (*end != '\0' && end - rest < MAX_MESSAGE_BYTES)
      end = g_utf8_next_char (end);
    g_autofree char *part = g_strndup (rest, end - rest);
    begin_line (self, "");
    g_string_append_printf (self->line, "(MSG, %s)", g_strstrip (part));
    end_line (self);
    rest = end + strspn (end, " \t");
  }
}

static void write_code_with_word (SwarfFlattener *self, const char *code, char letter, double value) {
  begin_line (self, code);
  add_word (self, letter, value);
  end_line (self);
}

static void write_signal (SwarfFlattener *self, const SwarfOp *op) {
  g_autofree char *line = swarf_flatten_dup_signal_line (op);
  if (line != NULL)
    write_line (self, line);
}

static void write_restraints (SwarfFlattener *self, const SwarfRestraints *restraints) {
  const char *comment = swarf_flatten_describe_restraints (&self->restraints, restraints);
  if (comment != NULL)
    write_line (self, comment);
  self->restraints = *restraints;
}

static gboolean check_written (const SwarfFlattener *self, GError **error) {
  if (self->write_errno != 0)
    g_set_error (error, G_IO_ERROR, g_io_error_from_errno (self->write_errno),
                 _ ("The G-code could not be written: %s"), g_strerror (self->write_errno));
  return self->write_errno == 0;
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfFlattener *self = (SwarfFlattener *)sink;
  switch (op->kind) {
  case SWARF_OP_MOVE:
    write_move (self, &op->move);
    break;
  case SWARF_OP_DWELL:
    /* Whatever runs the result waits for its own spindle. */
    if (!op->dwell.for_spindle)
      write_code_with_word (self, "G4", 'P', op->dwell.time_s);
    break;
  case SWARF_OP_SPINDLE:
    write_spindle (self, op->spindle);
    break;
  case SWARF_OP_COOLANT:
    write_coolant (self, op->coolant);
    break;
  case SWARF_OP_TOOL_CHANGE:
    write_code_with_word (self, "M6", 'T', op->tool);
    break;
  case SWARF_OP_PAUSE:
    write_line (self, op->pause_is_optional ? "M1" : "M0");
    break;
  case SWARF_OP_MESSAGE:
    if (op->severity == SWARF_SEVERITY_INFO)
      write_message (self, op->text);
    break;
  case SWARF_OP_SWITCH:
  case SWARF_OP_HOME:
  case SWARF_OP_WRITE:
  case SWARF_OP_QUESTION:
    write_signal (self, op);
    break;
  case SWARF_OP_STATE:
    write_restraints (self, &op->modes.restraints);
    break;
  }
  return TRUE;
}

SwarfFlattener *swarf_flattener_new (FILE *stream, const SwarfProfile *profile) {
  SwarfFlattener *self = g_new (SwarfFlattener, 1);
  *self = (SwarfFlattener){ { push }, stream, g_string_new (NULL), .normal_axis = SWARF_AXIS_Z };
  self->needs_g8 = profile->is_lathe || profile->starts_in_diameter || profile->dwell_is_in_ms;
  return self;
}

void swarf_flattener_free (SwarfFlattener *self) {
  g_string_free (self->line, TRUE);
  g_free (self);
}

SwarfSink *swarf_flattener_get_sink (SwarfFlattener *self) {
  return &self->sink;
}

gboolean swarf_flattener_finish (SwarfFlattener *self, GError **error) {
  write_line (self, "M2");
  if (fflush (self->stream) == EOF && self->write_errno == 0)
    self->write_errno = errno;
  return check_written (self, error);
}
