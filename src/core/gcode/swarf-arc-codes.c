/* Arcs and helices: G2 and G3. The geometry is worked out in machine coordinates, about the arc's own normal, so one
 * set of formulas serves every plane and direction. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/gcode/swarf-context.h"

#define CENTRE_LETTERS "IJK"
#define MAX_TURNS 100000

/* The limits are those of LinuxCNC, so that both accept the same arcs. The radii at the two ends may differ by the
 * slack; on a large arc by a share of the radius, up to a multiple of the slack. */
#define END_SLACK_MM (0.02 * G_SQRT2)
#define END_SLACK_INCH (0.002 * G_SQRT2)
#define END_SLACK_SHARE 0.001
#define END_SLACK_MAX_MULTIPLE 100.0
/* The least radius, and how far R may fall short of half the chord. */
#define RADIUS_SLACK_MM 0.00127
/* Near a half circle, the last bit of a double would move the centre a million times as far. */
#define HALF_CIRCLE_SHARE (1.0 - 1e-12)
#define SAME_POINT_MM 1e-7

typedef struct {
  SwarfMove move;
  SwarfPoint normal; /* The arc goes anticlockwise about it. */
  SwarfPoint centre;
  double scale; /* Of G51, in its plane. The slack and the messages are in programmed lengths. */
} Arc;

/* Sets the part of the step between two points that lies in the arc's plane, and returns its length. */
static double project (const Arc *arc, const SwarfPoint *from, const SwarfPoint *to, double step[3]) {
  double height = 0.0;
  for (int i = 0; i < 3; i++)
    height += (to->axis[i] - from->axis[i]) * arc->normal.axis[i];
  for (int i = 0; i < 3; i++)
    step[i] = to->axis[i] - from->axis[i] - height * arc->normal.axis[i];
  return sqrt (step[0] * step[0] + step[1] * step[1] + step[2] * step[2]);
}

static SwarfNumberText length_to_text (const SwarfContext *context, double length_mm) {
  return swarf_number_short (length_mm / swarf_context_get_mm_per_unit (context), 4);
}

/* The centre is on the chord's bisector, sqrt (r² - (chord / 2)²) from it: to the left for the short way round, and
 * to the right for the long way, which a negative R asks for. */
static gboolean find_centre_by_radius (const SwarfContext *context, Arc *arc, GError **error) {
  double signed_radius_mm = swarf_block_get (&context->block, 'R') * swarf_context_get_mm_per_unit (context);
  double radius_mm = fabs (signed_radius_mm);
  double chord[3];
  double chord_mm = project (arc, &arc->move.from, &arc->move.to, chord) / arc->scale;
  double half_mm = chord_mm / 2.0;
  if (chord_mm < SAME_POINT_MM)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("An arc given by R cannot end where it starts. For a whole circle, give its centre"));
  if (half_mm - radius_mm > RADIUS_SLACK_MM)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s is too small: the ends of the arc are %s apart"),
                       swarf_block_word_to_text (&context->block, SWARF_WORD ('R')).text,
                       length_to_text (context, chord_mm).text);

  double aside_mm = half_mm > radius_mm * HALF_CIRCLE_SHARE ? 0.0 : sqrt (radius_mm * radius_mm - half_mm * half_mm);
  const double *normal = arc->normal.axis;
  for (int i = 0; i < 3; i++) {
    double left = (normal[(i + 1) % 3] * chord[(i + 2) % 3] - normal[(i + 2) % 3] * chord[(i + 1) % 3]) / chord_mm;
    arc->centre.axis[i] = arc->move.from.axis[i] + chord[i] / 2.0 + copysign (aside_mm, signed_radius_mm) * left;
  }
  return TRUE;
}

static gboolean check_radii (const SwarfContext *context, const Arc *arc, GError **error) {
  double spoke[3];
  double start_mm = project (arc, &arc->centre, &arc->move.from, spoke) / arc->scale;
  double end_mm = project (arc, &arc->centre, &arc->move.to, spoke) / arc->scale;
  if (MIN (start_mm, end_mm) < RADIUS_SLACK_MM)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The arc has no radius: its centre is at one of its ends"));

  double slack_mm = context->modes.inches ? END_SLACK_INCH * SWARF_MM_PER_INCH : END_SLACK_MM;
  double allowed_mm = CLAMP (END_SLACK_SHARE * MAX (start_mm, end_mm), slack_mm, END_SLACK_MAX_MULTIPLE * slack_mm);
  if (fabs (end_mm - start_mm) <= allowed_mm)
    return TRUE;
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("The end of the arc is not on its circle: the radius is %s at the start and %s at the end. "
                        "Check whether the CAM program writes centres as relative (G91.1) or absolute (G90.1)"),
                     length_to_text (context, start_mm).text, length_to_text (context, end_mm).text);
}

static gboolean find_centre (SwarfContext *context, const SwarfCode *code, Arc *arc, GError **error) {
  const SwarfBlock *block = &context->block;
  const SwarfPlaneAxes *plane = swarf_context_get_plane (context);
  char first = CENTRE_LETTERS[plane->first];
  char second = CENTRE_LETTERS[plane->second];
  char across = CENTRE_LETTERS[plane->normal];
  int n_centre_words = swarf_block_has (block, first) + swarf_block_has (block, second);

  /* Some posts write all three words, with 0 for the one that is square to the plane. */
  if (swarf_block_get (block, across) != 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s does not belong to an arc in the plane of %s"),
                       swarf_block_word_to_text (block, SWARF_WORD (across)).text, plane->name);
  if (swarf_block_has (block, 'R') == (n_centre_words > 0))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s needs either a centre (%c and %c) or a radius (R)"),
                       swarf_code_to_text (code).text, first, second);
  if (n_centre_words == 0)
    return find_centre_by_radius (context, arc, error);
  if (context->modes.absolute_centres && n_centre_words < 2)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("An absolute centre (G90.1) needs both %c and %c"), first,
                       second);

  SwarfCoordinates centre = swarf_context_read_coordinates (context, CENTRE_LETTERS);
  centre.given &= ~(1U << plane->normal);
  arc->centre = swarf_frame_locate (swarf_context_get_frame (context), &context->position, &centre,
                                    !context->modes.absolute_centres);
  return check_radii (context, arc, error);
}

static gboolean find_plane (SwarfContext *context, const SwarfCode *code, Arc *arc, GError **error) {
  const SwarfFrame *frame = swarf_context_get_frame (context);
  const SwarfPlaneAxes *plane = swarf_context_get_plane (context);
  arc->scale = swarf_frame_get_plane_scale (frame, plane->normal);
  if (arc->scale == 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("G51 scales %c and %c unequally, so the arc would be an ellipse. Scale both alike, or have "
                          "the CAM program write arcs as lines"),
                       SWARF_AXIS_LETTERS[plane->first], SWARF_AXIS_LETTERS[plane->second]);
  double sign = swarf_context_reverses_plane (context, code->value < 0 ? "G2" : "G3") ? -code->value : code->value;
  arc->normal = swarf_frame_get_normal (frame, plane->normal);
  for (int i = 0; i < 3; i++)
    arc->normal.axis[i] *= sign;
  return TRUE;
}

static gboolean run_arc (SwarfContext *context, const SwarfCode *code, GError **error) {
  context->modes.motion_tenths = code->tenths;
  Arc arc = { { SWARF_MOVE_FEED, context->position, swarf_context_read_target (context) } };
  guint n_turns = 1;
  if (!swarf_block_get_whole (&context->block, 'P', 1, MAX_TURNS, &n_turns, error) ||
      !find_plane (context, code, &arc, error) || !find_centre (context, code, &arc, error))
    return FALSE;
  swarf_move_set_arc (&arc.move, arc.centre.axis, arc.normal.axis, n_turns - 1);
  return swarf_context_queue_move (context, &arc.move, error);
}

#define ARC_WORDS (SWARF_AXIS_WORDS | SWARF_CENTRE_WORDS | SWARF_WORD ('R') | SWARF_WORD ('P'))

/* The value is the sign of the normal. */
const SwarfCode swarf_arc_codes[] = {
  { 'G', 20, SWARF_GROUP_MOTION, run_arc, -1, .takes = ARC_WORDS },
  { 'G', 30, SWARF_GROUP_MOTION, run_arc, +1, .takes = ARC_WORDS },
  { 0 },
};
