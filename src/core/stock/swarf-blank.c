#include "core/stock/swarf-blank.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-printer.h"
#include "core/stock/swarf-route.h"

#define SAME_MM 1e-3
#define LEAST_SIZE_MM 0.01
#define FURTHEST_MM 1e5
#define GUESSED_FLOOR_MM 1.0
#define GUESSED_CUT_MM 1.0
#define GUESSED_STUB_MM 5.0

/* Of the tool's tip. */
typedef struct {
  double min_mm[3], max_mm[3];
} Box;

typedef struct {
  Box cuts;                               /* All feeds. */
  Box sunk;                               /* Those that go below the work zero. */
  double reach_mm;                        /* The radius of the largest tool. */
  double above_mm, below_mm;              /* The lengths of feeds sideways, above and below the work zero. */
  double highest_cut_mm, lowest_rapid_mm; /* Of moves sideways. */
  double widest_turn_mm;                  /* The greatest radius at which a feed ends. */
} Survey;

static const Box no_box = { { INFINITY, INFINITY, INFINITY }, { -INFINITY, -INFINITY, -INFINITY } };

static void extend (Box *box, const float tip_mm[3]) {
  for (int i = 0; i < 3; i++) {
    box->min_mm[i] = MIN (box->min_mm[i], tip_mm[i]);
    box->max_mm[i] = MAX (box->max_mm[i], tip_mm[i]);
  }
}

static Survey survey_path (const SwarfPreview *preview, const GArray *kit) {
  Survey self = { no_box, no_box, .highest_cut_mm = -INFINITY, .lowest_rapid_mm = INFINITY };
  const double *origin_mm = preview->cut_origin.axis;
  for (guint i = 1; i < preview->vertices->len; i++) {
    const SwarfVertex *vertex = &g_array_index (preview->vertices, SwarfVertex, i);
    float from[3], to[3];
    swarf_preview_get_tip (preview, i - 1, i, from);
    swarf_preview_get_tip (preview, i, i, to);
    double sideways_mm = hypotf (to[0] - from[0], to[1] - from[1]), low_mm = MIN (from[2], to[2]);
    gboolean has_cut = self.cuts.min_mm[0] <= self.cuts.max_mm[0];
    if (vertex->is_rapid && !vertex->is_to_machine_place && sideways_mm > SAME_MM && has_cut && low_mm > origin_mm[2])
      self.lowest_rapid_mm = MIN (self.lowest_rapid_mm, low_mm);
    if (!swarf_vertex_is_cut (vertex))
      continue;
    gboolean is_sunk = low_mm < origin_mm[2] - SAME_MM;
    for (int end = 0; end < 2; end++) {
      extend (&self.cuts, end ? to : from);
      if (is_sunk)
        extend (&self.sunk, end ? to : from);
    }
    self.reach_mm = MAX (self.reach_mm, swarf_kit_find (kit, i)->cutter.radius_mm);
    *(is_sunk ? &self.below_mm : &self.above_mm) += sideways_mm;
    if (sideways_mm > SAME_MM)
      self.highest_cut_mm = MAX (self.highest_cut_mm, low_mm);
    self.widest_turn_mm = MAX (self.widest_turn_mm, fabs (to[0] - origin_mm[0]));
  }
  return self;
}

/* Some posts write their rapids as feeds, so much of the length can be in the air. */
static gboolean zero_is_on_top (const Survey *survey) {
  return survey->sunk.min_mm[2] < INFINITY && survey->below_mm * 3.0 >= survey->above_mm;
}

static void guess_box (SwarfBlank *blank, const Survey *survey, double zero_mm, gboolean is_beam) {
  gboolean is_on_top = zero_is_on_top (survey);
  const Box *box = is_on_top ? &survey->sunk : &survey->cuts;
  for (int i = 0; i < 2; i++) {
    blank->min_mm[i] = box->min_mm[i] - survey->reach_mm - SWARF_BLANK_MARGIN_MM;
    blank->max_mm[i] = box->max_mm[i] + survey->reach_mm + SWARF_BLANK_MARGIN_MM;
  }
  double lowest_mm = box->min_mm[2], top_mm = MAX (survey->highest_cut_mm, lowest_mm) + GUESSED_CUT_MM;
  if (survey->lowest_rapid_mm > lowest_mm + LEAST_SIZE_MM)
    top_mm = MIN (top_mm, survey->lowest_rapid_mm);
  blank->max_mm[2] = is_on_top || is_beam ? zero_mm : top_mm;
  blank->min_mm[2] = MIN (lowest_mm, blank->max_mm[2]) - GUESSED_FLOOR_MM;
}

/* A size with no place is put with a corner or its middle at the work zero: whichever holds the cuts. */
static gboolean place_size (SwarfBlank *blank, const SwarfCamNotes *notes, const Survey *survey,
                            const double *origin_mm) {
  static const double shares[][2] = { { 0, 0 }, { 0.5, 0.5 }, { 0, 1 }, { 1, 0 }, { 1, 1 } };
  const Box *box = zero_is_on_top (survey) ? &survey->sunk : &survey->cuts;
  double slack_mm = 2.0 * survey->reach_mm + SAME_MM;
  for (gsize i = 0; i < G_N_ELEMENTS (shares); i++) {
    double min_mm[2];
    gboolean holds = TRUE;
    for (int axis = 0; axis < 2; axis++) {
      min_mm[axis] = origin_mm[axis] - shares[i][axis] * notes->size_mm[axis];
      holds &= notes->size_mm[axis] >= LEAST_SIZE_MM && box->min_mm[axis] >= min_mm[axis] - slack_mm &&
               box->max_mm[axis] <= min_mm[axis] + notes->size_mm[axis] + slack_mm;
    }
    for (int axis = 0; axis < 2 && holds; axis++) {
      blank->min_mm[axis] = min_mm[axis];
      blank->max_mm[axis] = min_mm[axis] + notes->size_mm[axis];
    }
    if (holds)
      return TRUE;
  }
  return FALSE;
}

static void read_box (SwarfBlank *blank, const SwarfCamNotes *notes, const Survey *survey, const double *origin_mm) {
  SwarfBlank told = { SWARF_BLANK_BOX, SWARF_BLANK_FROM_PROGRAM };
  for (int i = 0; i < 3; i++) {
    told.min_mm[i] = origin_mm[i] + notes->min_mm[i];
    told.max_mm[i] = origin_mm[i] + notes->max_mm[i];
  }
  if (swarf_blank_validate (&told, NULL)) {
    *blank = told;
    return;
  }
  told = *blank;
  gboolean has_depth = notes->size_mm[2] >= LEAST_SIZE_MM;
  if (has_depth) {
    double zero_height = isnan (notes->zero_height) ? zero_is_on_top (survey) : notes->zero_height;
    told.min_mm[2] = origin_mm[2] - zero_height * notes->size_mm[2];
    told.max_mm[2] = told.min_mm[2] + notes->size_mm[2];
  }
  if (place_size (&told, notes, survey, origin_mm)) {
    told.source = SWARF_BLANK_FROM_PROGRAM;
    told.has_guessed_depth = !has_depth;
  }
  if (swarf_blank_validate (&told, NULL))
    *blank = told;
}

static void find_bar (SwarfBlank *blank, const SwarfCamNotes *notes, const Survey *survey, const SwarfProfile *profile,
                      const double *origin_mm) {
  double radius_mm = MAX (survey->widest_turn_mm, survey->reach_mm + GUESSED_CUT_MM);
  gboolean is_sunk = survey->sunk.min_mm[2] < INFINITY;
  blank->shape = SWARF_BLANK_BAR;
  blank->max_mm[2] = is_sunk ? origin_mm[2] : survey->cuts.max_mm[2];
  blank->min_mm[2] = survey->cuts.min_mm[2] - GUESSED_STUB_MM;
  if (notes->bar_diameter_mm >= LEAST_SIZE_MM) {
    radius_mm = notes->bar_diameter_mm / 2.0;
    blank->source = SWARF_BLANK_FROM_PROGRAM;
    blank->has_guessed_depth = !(notes->bar_length_mm >= LEAST_SIZE_MM);
  }
  /* Eding CNC's other choice stands the bar on the end of Z's travel, where the chuck is. */
  if (notes->bar_length_mm >= LEAST_SIZE_MM) {
    gboolean is_at_zero = notes->bar_is_at_work_zero != 0.0;
    blank->min_mm[2] = is_at_zero ? origin_mm[2] - notes->bar_length_mm : profile->axes[SWARF_AXIS_Z].min;
    blank->max_mm[2] = blank->min_mm[2] + notes->bar_length_mm;
  }
  for (int i = 0; i < 2; i++) {
    blank->min_mm[i] = origin_mm[i] - radius_mm;
    blank->max_mm[i] = origin_mm[i] + radius_mm;
  }
}

gboolean swarf_blank_check_job (const SwarfPreview *preview, const SwarfProfile *profile, GError **error) {
  if (swarf_printer_is_used (profile))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("A printer cuts nothing, so there is no stock to simulate"));
  for (int axis = SWARF_N_LINEAR_AXES; axis < SWARF_N_AXES && preview->feed_length_mm > 0.0; axis++)
    if (preview->cut_max.axis[axis] - preview->cut_min.axis[axis] > SAME_MM)
      return swarf_fail (error, SWARF_ERROR_PROGRAM,
                         _ ("The job cuts with the %c axis, and the stock can be simulated only for X, Y and Z"),
                         SWARF_AXIS_LETTERS[axis]);
  if (profile->is_lathe && preview->cut_max.axis[SWARF_AXIS_Y] - preview->cut_min.axis[SWARF_AXIS_Y] > SAME_MM)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The job cuts with the Y axis, and a lathe’s stock can be simulated only for X and Z"));
  return TRUE;
}

gboolean swarf_blank_find (SwarfBlank *blank, const SwarfJob *job, const SwarfPreview *preview, GError **error) {
  if (!swarf_blank_check_job (preview, job->profile, error))
    return FALSE;
  g_autoptr (SwarfCamNotes) notes = swarf_cam_notes_new (preview->source, preview->cuts_in_inches);
  g_autoptr (GArray) kit = swarf_kit_new (preview, job->profile, notes, NULL);
  Survey survey = survey_path (preview, kit);
  if (survey.cuts.min_mm[0] > survey.cuts.max_mm[0])
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The job has no feed move, so it cuts nothing"));
  const double *origin_mm = preview->cut_origin.axis;
  SwarfBlank found = { SWARF_BLANK_BOX, SWARF_BLANK_FROM_EXTENTS };
  if (job->profile->is_lathe) {
    find_bar (&found, notes, &survey, job->profile, origin_mm);
  } else {
    SwarfProcess process = swarf_route_find_process (preview, job->profile, notes, origin_mm[2]);
    guess_box (&found, &survey, origin_mm[2], swarf_process_is_beam (process));
    read_box (&found, notes, &survey, origin_mm);
  }
  g_autoptr (GError) cause = NULL;
  if (!swarf_blank_validate (&found, &cause))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", cause->message);
  *blank = found;
  return TRUE;
}

gboolean swarf_blank_validate (const SwarfBlank *self, GError **error) {
  for (int i = 0; i < 3; i++) {
    if (!(fabs (self->min_mm[i]) <= FURTHEST_MM && fabs (self->max_mm[i]) <= FURTHEST_MM))
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The stock must be within 100 m of zero in %c"),
                         SWARF_AXIS_LETTERS[i]);
    gboolean is_unused = self->shape == SWARF_BLANK_BAR && i == SWARF_AXIS_Y;
    if (!is_unused && self->max_mm[i] - self->min_mm[i] < LEAST_SIZE_MM)
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("The stock has no size in %c: its end must be past its start"),
                         SWARF_AXIS_LETTERS[i]);
  }
  return TRUE;
}

const char *swarf_blank_source_to_string (SwarfBlankSource source) {
  static const char *const names[] = { "operator", "program", "extents" };
  return names[source];
}
