#include "core/stock/swarf-route.h"

#include <glib/gi18n-lib.h>

#define SAME_MM 1e-3
#define LASER_KERF_MM 0.2
#define LASER_MARK_MM 0.2
#define PLASMA_KERF_MM 1.5

typedef enum {
  ROLE_NONE,
  ROLE_MOVE,
  ROLE_DROP, /* It comes from nobody knows where, so only its end counts. */
  ROLE_DRAG, /* It goes to nobody knows where, but not downwards. */
} Role;

static const SwarfVertex *get_vertex (const SwarfPreview *preview, guint vertex) {
  return &g_array_index (preview->vertices, SwarfVertex, vertex);
}

static const SwarfTooling *get_tooling (const SwarfPreview *preview, guint vertex) {
  return &g_array_index (preview->toolings, SwarfTooling, get_vertex (preview, vertex)->tooling);
}

static float get_length_mm (const SwarfTooling *tooling) {
  return (float)swarf_tool_get_offset (&tooling->tool).axis[SWARF_AXIS_Z];
}

/* G49 does not make a tool shorter. So one whose length was in force keeps it, until it is changed or measured. */
static void keep_lengths (SwarfRoute *self) {
  const SwarfPreview *preview = self->preview;
  for (guint i = 1; i < preview->vertices->len; i++) {
    const SwarfTooling *before = get_tooling (preview, i - 1), *now = get_tooling (preview, i);
    self->keeps_length[i] =
        now->offset_mm[2] == 0.0F && now->tool.number == before->tool.number && !get_vertex (preview, i)->is_probing &&
        (self->keeps_length[i - 1] || (before->offset_mm[2] != 0.0F && before->offset_mm[2] == get_length_mm (now)));
  }
}

/* From the machine's position to the tip, along the segment that ends at a vertex. */
static float get_offset_mm (const SwarfRoute *self, guint vertex, int axis) {
  const SwarfTooling *tooling = get_tooling (self->preview, vertex);
  return axis == SWARF_AXIS_Z && self->keeps_length[vertex] ? get_length_mm (tooling) : tooling->offset_mm[axis];
}

static void get_ends (const SwarfRoute *self, guint vertex, double from_mm[3], double to_mm[3]) {
  for (int i = 0; i < 3; i++) {
    float offset_mm = get_offset_mm (self, vertex, i);
    from_mm[i] = get_vertex (self->preview, vertex - 1)->position_mm[i] - offset_mm;
    to_mm[i] = get_vertex (self->preview, vertex)->position_mm[i] - offset_mm;
  }
}

SwarfProcess swarf_route_find_process (const SwarfPreview *preview, const SwarfProfile *profile,
                                       const SwarfCamNotes *notes, double top_mm) {
  if (profile->simulation.process != SWARF_PROCESS_AUTO)
    return profile->simulation.process;
  if (profile->is_lathe)
    return SWARF_PROCESS_SPINDLE;
  if (notes->is_for_beam)
    return notes->names_torch ? SWARF_PROCESS_PLASMA : SWARF_PROCESS_LASER;
  if (g_str_has_prefix (profile->device, "grbl") && profile->grbl.laser == SWARF_GRBL_LASER_BY_SPINDLE)
    return SWARF_PROCESS_LASER;
  if (g_str_has_prefix (profile->device, "toad4") && profile->toad4.has_torch)
    return SWARF_PROCESS_PLASMA;
  /* A stray word in a comment must never silence a finding, so it counts only if no move goes into the stock. */
  gboolean has_beam = FALSE;
  for (guint i = 1; i < preview->vertices->len; i++) {
    float tip_mm[3];
    swarf_preview_get_tip (preview, i, i, tip_mm);
    if (!get_vertex (preview, i)->is_probing && tip_mm[2] < top_mm - SAME_MM)
      return SWARF_PROCESS_SPINDLE;
    has_beam |= get_vertex (preview, i)->beam_is_on;
  }
  if (notes->names_torch)
    return SWARF_PROCESS_PLASMA;
  gboolean is_flat = preview->max.axis[SWARF_AXIS_Z] - preview->min.axis[SWARF_AXIS_Z] < SAME_MM;
  return notes->names_laser || (is_flat && has_beam) ? SWARF_PROCESS_LASER : SWARF_PROCESS_SPINDLE;
}

/* `skin_mm` is how far above the top still counts. */
static gboolean is_inside (const SwarfRoute *self, const double tip_mm[3], const SwarfBit *bit, double skin_mm) {
  const SwarfBlank *blank = &self->blank;
  double radius_mm = bit->cutter.radius_mm;
  if (tip_mm[2] >= blank->max_mm[2] + skin_mm)
    return FALSE;
  for (int i = 0; i < (blank->shape == SWARF_BLANK_BAR ? 1 : 2); i++)
    if (tip_mm[i] <= blank->min_mm[i] - radius_mm || tip_mm[i] >= blank->max_mm[i] + radius_mm)
      return FALSE;
  return TRUE;
}

static gboolean changes_tip (const SwarfRoute *self, guint vertex) {
  for (int i = 0; i < 3; i++)
    if (get_offset_mm (self, vertex - 1, i) != get_offset_mm (self, vertex, i))
      return TRUE;
  return FALSE;
}

static gboolean is_upright (const double from_mm[3], const double to_mm[3]) {
  return hypot (to_mm[0] - from_mm[0], to_mm[1] - from_mm[1]) < SAME_MM;
}

static gboolean has_z_offset (const SwarfPreview *preview) {
  return fabs (preview->cut_origin.axis[SWARF_AXIS_Z]) > SAME_MM;
}

/* Whether a move of a tool that has been astray since the start is as real as any other. A tool can stand on the top,
 * where it was zeroed. On a machine that has been zeroed and moved, it can also have been left in a cut. */
static gboolean start_is_real (const SwarfRoute *self, const double from_mm[3], const double to_mm[3]) {
  double top_mm = self->blank.max_mm[2] - SAME_MM;
  if (from_mm[2] >= top_mm)
    return to_mm[2] < top_mm;
  const float *start_mm = get_vertex (self->preview, 0)->position_mm;
  gboolean has_moved = start_mm[0] != 0.0F || start_mm[1] != 0.0F || start_mm[2] != 0.0F;
  return has_moved && has_z_offset (self->preview) && self->blank.shape == SWARF_BLANK_BOX &&
         !is_upright (from_mm, to_mm);
}

/* Of a move to a place that the preview cannot know. Wherever that is, a mill must not go there sideways from a cut. */
static Role cast_blind_move (const SwarfRoute *self, guint vertex, const double from_mm[3], const double to_mm[3]) {
  gboolean is_dragged = self->blank.shape == SWARF_BLANK_BOX && !get_vertex (self->preview, vertex)->is_probing &&
                        !changes_tip (self, vertex) && !is_upright (from_mm, to_mm) &&
                        is_inside (self, from_mm, swarf_kit_find (self->kit, vertex), -SAME_MM);
  return is_dragged ? ROLE_DRAG : ROLE_NONE;
}

static Role cast_stray_move (const SwarfRoute *self, guint vertex, const double from_mm[3], const double to_mm[3]) {
  gboolean rises = to_mm[2] > from_mm[2], falls = to_mm[2] < from_mm[2];
  if (!get_vertex (self->preview, vertex)->is_rapid && !rises)
    return ROLE_MOVE;
  /* A lift from the end of a probing move may stop short of the top. */
  gboolean backs_off = rises && get_vertex (self->preview, vertex - 1)->is_probing;
  gboolean ends_inside = is_inside (self, to_mm, swarf_kit_find (self->kit, vertex), -SAME_MM);
  return (rises || falls) && !backs_off && ends_inside ? ROLE_DROP : ROLE_NONE;
}

/* Whether a move that is passed over would be a crash, if the preview had the tool in the right place. */
static gboolean is_doubtful (const SwarfRoute *self, guint vertex, const double from_mm[3], const double to_mm[3]) {
  const SwarfBit *bit = swarf_kit_find (self->kit, vertex);
  return !get_vertex (self->preview, vertex)->is_probing &&
         MIN (from_mm[2], to_mm[2]) < self->blank.max_mm[2] - SAME_MM &&
         !(is_upright (from_mm, to_mm) && to_mm[2] >= from_mm[2]) &&
         (is_inside (self, from_mm, bit, SAME_MM) || is_inside (self, to_mm, bit, SAME_MM));
}

/* A preview can put the tool inside the blank where no machine would: at the start, at the end of a probing move, when
 * a length offset changes, and at a machine position while no work offset parts the machine from the work. The tool is
 * then astray, and does nothing until it is clear, or the program sends it down. */
static void cast_roles (SwarfRoute *self) {
  const SwarfPreview *preview = self->preview;
  gboolean is_astray = TRUE, is_at_start = TRUE;
  for (guint i = 1; i < preview->vertices->len; i++) {
    const SwarfVertex *vertex = get_vertex (preview, i);
    double from_mm[3], to_mm[3];
    get_ends (self, i, from_mm, to_mm);
    if (vertex->is_probing || (vertex->is_to_machine_place && !has_z_offset (preview))) {
      self->roles[i] = is_astray ? ROLE_NONE : cast_blind_move (self, i, from_mm, to_mm);
      is_astray = TRUE;
      is_at_start = FALSE;
    } else {
      is_at_start &= is_astray && !changes_tip (self, i);
      is_astray = (is_astray || changes_tip (self, i)) &&
                  is_inside (self, from_mm, swarf_kit_find (self->kit, i), SAME_MM) &&
                  !(is_at_start && start_is_real (self, from_mm, to_mm));
      self->roles[i] = is_astray ? cast_stray_move (self, i, from_mm, to_mm) : ROLE_MOVE;
      is_astray = self->roles[i] == ROLE_NONE;
    }
    if (self->roles[i] == ROLE_NONE && self->first_unchecked_vertex == 0 && is_doubtful (self, i, from_mm, to_mm))
      self->first_unchecked_vertex = i;
  }
}

/* A router that is only switched needs no S. But a program that sets a speed anywhere means S0 to stand still. */
static gboolean survey_spindle (SwarfRoute *self, const SwarfCamNotes *notes) {
  gboolean is_switched = FALSE, has_speed = FALSE;
  for (guint i = 1; i < self->preview->vertices->len; i++) {
    const SwarfVertex *vertex = get_vertex (self->preview, i);
    is_switched |= vertex->spindle_is_on;
    has_speed |= vertex->spindle_is_on && !vertex->has_no_speed;
  }
  self->has_fixed_speed = is_switched && !has_speed && !notes->sets_speed;
  self->starts_spindle = has_speed || self->has_fixed_speed;
  return is_switched;
}

static gboolean misses_blank (const SwarfRoute *self) {
  for (guint i = 1; i < self->preview->vertices->len; i++) {
    double from_mm[3], to_mm[3], nearest_mm[3];
    get_ends (self, i, from_mm, to_mm);
    for (int axis = 0; axis < 3; axis++)
      nearest_mm[axis] =
          CLAMP (self->blank.min_mm[axis], MIN (from_mm[axis], to_mm[axis]), MAX (from_mm[axis], to_mm[axis]));
    if (is_inside (self, nearest_mm, swarf_kit_find (self->kit, i), -SAME_MM) && self->roles[i] != ROLE_NONE)
      return FALSE;
  }
  return TRUE;
}

/* A preview's probe runs to the end of its move. A zero that is taken from there sinks the whole job into the blank. */
static gboolean zero_is_probed_too_deep (const SwarfRoute *self) {
  for (guint i = 1; i < self->preview->vertices->len; i++) {
    double from_mm[3], to_mm[3];
    get_ends (self, i, from_mm, to_mm);
    if (get_vertex (self->preview, i)->is_probing && is_inside (self, to_mm, swarf_kit_find (self->kit, i), SAME_MM))
      return to_mm[2] < MIN (from_mm[2], self->blank.max_mm[2] - SAME_MM) &&
             self->preview->cut_origin.axis[SWARF_AXIS_Z] < to_mm[2] + SAME_MM;
    if (swarf_vertex_is_cut (get_vertex (self->preview, i)))
      break;
  }
  return FALSE;
}

static double get_offside_mm (const SwarfRoute *self, const double tip_mm[3]) {
  return tip_mm[0] - (self->blank.min_mm[0] + self->blank.max_mm[0]) / 2.0;
}

/* Without an orientation that says, a tool is a boring bar if it leaves its longest cut along Z towards the axis. In
 * the outer half of a bar with no hole, that is more likely a retract the wrong way. */
static SwarfTurning find_turning (const SwarfRoute *self, const SwarfBit *bit, guint end_vertex) {
  static const int tip_sides[] = { 0, -1, -1, 1, 1, 0, -1, 0, 1, 0 };
  gboolean is_on_centre = TRUE, has_left = TRUE, leaves_inwards = FALSE;
  double longest_mm = 0.0, bore_mm = INFINITY;
  for (guint i = MAX (bit->first_vertex, 1); i < end_vertex; i++) {
    double from_mm[3], to_mm[3];
    get_ends (self, i, from_mm, to_mm);
    double outwards_mm = (to_mm[0] - from_mm[0]) * self->side;
    gboolean is_cut = swarf_vertex_is_cut (get_vertex (self->preview, i));
    if (is_cut && from_mm[2] - to_mm[2] > longest_mm) {
      longest_mm = from_mm[2] - to_mm[2];
      has_left = leaves_inwards = FALSE;
    } else if (!has_left && fabs (outwards_mm) > SAME_MM) {
      has_left = TRUE;
      leaves_inwards = outwards_mm < 0.0;
    }
    if (is_cut)
      is_on_centre &= fabs (get_offside_mm (self, from_mm)) + fabs (get_offside_mm (self, to_mm)) < SAME_MM;
    if (is_cut)
      bore_mm = MIN (bore_mm, get_offside_mm (self, to_mm) * self->side);
  }
  if (is_on_centre && longest_mm > 0.0)
    return SWARF_TURNS_ON_CENTRE;
  double tip_side = tip_sides[bit->tool.orientation] * self->side;
  gboolean has_room = self->blank.source == SWARF_BLANK_FROM_EXTENTS || isfinite (self->hole_end_mm) ||
                      bore_mm <= get_offside_mm (self, self->blank.max_mm) / 2.0;
  gboolean is_boring = tip_side != 0.0 ? tip_side > 0.0 : leaves_inwards && bore_mm > SAME_MM && has_room;
  return is_boring ? SWARF_TURNS_INSIDE : SWARF_TURNS_OUTSIDE;
}

static void set_up_lathe (SwarfRoute *self) {
  double sum_mm = 0.0;
  for (guint i = 1; i < self->preview->vertices->len; i++) {
    double from_mm[3], to_mm[3];
    get_ends (self, i, from_mm, to_mm);
    if (swarf_vertex_is_cut (get_vertex (self->preview, i)))
      sum_mm += get_offside_mm (self, from_mm) + get_offside_mm (self, to_mm);
  }
  self->side = sum_mm < -SAME_MM ? -1.0 : 1.0;
  SwarfBit *bits = (SwarfBit *)self->kit->data;
  self->bore_is_known = TRUE;
  self->hole_end_mm = INFINITY;
  for (guint i = 0; i < self->kit->len; i++) {
    guint end_vertex = i + 1 < self->kit->len ? bits[i + 1].first_vertex : self->preview->vertices->len;
    bits[i].turning = find_turning (self, &bits[i], end_vertex);
    self->bore_is_known &= bits[i].turning != SWARF_TURNS_ON_CENTRE || !bits[i].is_assumed;
    for (guint j = MAX (bits[i].first_vertex, 1); j < end_vertex && bits[i].turning == SWARF_TURNS_ON_CENTRE; j++) {
      double from_mm[3], to_mm[3];
      get_ends (self, j, from_mm, to_mm);
      if (swarf_vertex_is_cut (get_vertex (self->preview, j)))
        self->hole_end_mm = MIN (self->hole_end_mm, to_mm[2]);
    }
  }
}

static void assume (SwarfRoute *self, const char *text) {
  SwarfPlace place = { swarf_source_get_name (self->preview->source), 0 };
  g_ptr_array_add (self->assumptions, swarf_diagnostic_new (SWARF_SEVERITY_INFO, place, text));
}

/* What could hide a crash in a stock whose size is known. */
static void report_gaps (SwarfRoute *self) {
  if (self->first_unchecked_vertex != 0)
    g_ptr_array_add (
        self->assumptions,
        swarf_diagnostic_new (SWARF_SEVERITY_INFO, swarf_kit_get_place (self->preview, self->first_unchecked_vertex),
                              _ ("This move goes through the stock, but is not checked, nor are others like it. "
                                 "A preview cannot place the tool at the start, after a probe or a new length "
                                 "offset, or at a machine position with no work offset")));
  else if (misses_blank (self))
    assume (self, _ ("The job never touches the stock. Check where the stock is"));
}

static void choose_spindle (SwarfRoute *self, gboolean is_switched) {
  gboolean is_guess = self->blank.source == SWARF_BLANK_FROM_EXTENTS;
  if (self->has_fixed_speed)
    assume (self, _ ("The program sets no speed, so the spindle is taken to turn without one"));
  if (self->starts_spindle || is_switched)
    return;
  assume (self, is_guess ? _ ("The program never starts the spindle, so it is taken to be switched by hand")
                         : _ ("The program never starts the spindle. If you switch it by hand, choose that under "
                              "“Cuts with” in the settings"));
  self->process = is_guess ? SWARF_PROCESS_HAND_SPINDLE : self->process;
}

SwarfRoute *swarf_route_new (const SwarfBlank *blank, const SwarfPreview *preview, const SwarfProfile *profile) {
  g_autoptr (SwarfCamNotes) notes = swarf_cam_notes_new (preview->source, preview->cuts_in_inches);
  SwarfRoute *self = g_new (SwarfRoute, 1);
  *self = (SwarfRoute){ *blank, preview, .side = 1.0, .roles = g_new0 (guint8, preview->vertices->len) };
  self->assumptions = g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_diagnostic_free);
  self->process = swarf_route_find_process (preview, profile, notes, blank->max_mm[2]);
  gboolean is_beam = swarf_process_is_beam (self->process);
  self->kit = swarf_kit_new (preview, profile, notes, is_beam ? NULL : self->assumptions);
  self->beam.cutter.radius_mm = (self->process == SWARF_PROCESS_LASER ? LASER_KERF_MM : PLASMA_KERF_MM) / 2.0;
  self->top_is_known = blank->source != SWARF_BLANK_FROM_EXTENTS && !blank->has_guessed_depth;
  self->top_is_known |=
      blank->shape == SWARF_BLANK_BOX && fabs (blank->max_mm[2] - preview->cut_origin.axis[SWARF_AXIS_Z]) < SAME_MM;
  self->keeps_length = g_new0 (guint8, preview->vertices->len);
  if (blank->shape == SWARF_BLANK_BOX)
    keep_lengths (self);
  cast_roles (self);
  if (blank->shape == SWARF_BLANK_BAR)
    set_up_lathe (self);
  for (guint i = 0; i < self->kit->len; i++)
    self->widest_radius_mm = MAX (self->widest_radius_mm, g_array_index (self->kit, SwarfBit, i).cutter.radius_mm);

  if (!is_beam && self->top_is_known && zero_is_probed_too_deep (self)) {
    self->top_is_known = FALSE;
    assume (self,
            _ ("The job probes for its zero. In a preview a probe runs to the end of its move, which sinks the "
               "job into this stock, so nothing is checked. Put the top of the stock where the first probe ends"));
  }
  if (is_beam)
    assume (self, self->process == SWARF_PROCESS_LASER
                      ? _ ("The job is taken to be for a laser: it marks the stock, and nothing is checked")
                      : _ ("The job is taken to be for a torch: it cuts right through, and nothing is checked"));
  else if (blank->source == SWARF_BLANK_FROM_EXTENTS)
    assume (self, _ ("The stock is a guess from the job’s extents, so most crashes cannot be found. Give its size"));
  else if (self->top_is_known)
    report_gaps (self);
  gboolean is_switched = survey_spindle (self, notes);
  if (self->process == SWARF_PROCESS_SPINDLE)
    choose_spindle (self, is_switched);
  return self;
}

void swarf_route_free (SwarfRoute *self) {
  g_array_unref (self->kit);
  g_ptr_array_unref (self->assumptions);
  g_free (self->roles);
  g_free (self->keeps_length);
  g_free (self);
}

static gboolean aim_beam (const SwarfRoute *self, const SwarfVertex *vertex, SwarfStroke *stroke) {
  const SwarfBlank *blank = &self->blank;
  gboolean is_laser = self->process == SWARF_PROCESS_LASER;
  double mark_mm = MIN (LASER_MARK_MM, (blank->max_mm[2] - blank->min_mm[2]) / 2.0);
  stroke->from_mm[2] = stroke->to_mm[2] = is_laser ? blank->max_mm[2] - mark_mm : blank->min_mm[2];
  stroke->bit = &self->beam;
  return swarf_vertex_is_cut (vertex) && (vertex->beam_is_on || (!is_laser && vertex->spindle_is_on));
}

/* In a hole of unknown width, a boring bar's rapid is sure to crash only past the end, or through the wall. */
static gboolean may_be_in_hole (const SwarfRoute *self, const SwarfStroke *stroke) {
  return stroke->bit->turning == SWARF_TURNS_INSIDE && !self->bore_is_known &&
         stroke->to_mm[2] >= MIN (self->hole_end_mm, stroke->from_mm[2]) - SAME_MM &&
         fabs (get_offside_mm (self, stroke->to_mm)) < get_offside_mm (self, self->blank.max_mm);
}

static void choose_checks (const SwarfRoute *self, const SwarfVertex *vertex, SwarfStroke *stroke) {
  const SwarfBit *bit = stroke->bit;
  if (!self->top_is_known || (vertex->is_rapid && may_be_in_hole (self, stroke)))
    return;
  gboolean is_guess = self->blank.source == SWARF_BLANK_FROM_EXTENTS;
  gboolean goes_sideways = !is_upright (stroke->from_mm, stroke->to_mm);
  gboolean lifts = !goes_sideways && stroke->to_mm[2] > stroke->from_mm[2];
  stroke->must_not_cut =
      vertex->is_rapid || (!swarf_route_spindle_turns (self, vertex) && self->process == SWARF_PROCESS_SPINDLE);
  stroke->may_creep = !vertex->is_rapid && !self->starts_spindle;
  /* A holder cuts nothing away, so the lift out of a crash would be found as another. */
  stroke->checks_holder = !is_guess && !lifts && (bit->tool.flute_length_mm > 0.0 || bit->tool.stick_out_mm > 0.0);
  stroke->checks_floor = !is_guess && !self->blank.has_guessed_depth;
  /* Another program may have cleared the way, and the real stock may end at the rim of the job. So only a rapid that
   * leaves a cut with no lift, and crosses the job, counts. */
  if (is_guess && vertex->is_rapid) {
    stroke->rim_mm = SWARF_BLANK_MARGIN_MM + self->widest_radius_mm + bit->cutter.radius_mm;
    stroke->must_not_cut = goes_sideways && swarf_vertex_is_cut (vertex - 1);
  }
}

gboolean swarf_route_get_stroke (const SwarfRoute *self, guint vertex, SwarfStroke *stroke) {
  const SwarfVertex *end = get_vertex (self->preview, vertex);
  *stroke = (SwarfStroke){ 0 };
  get_ends (self, vertex, stroke->from_mm, stroke->to_mm);
  if (swarf_process_is_beam (self->process))
    return aim_beam (self, end, stroke);
  if (self->roles[vertex] == ROLE_NONE)
    return FALSE;
  if (self->roles[vertex] == ROLE_DROP) {
    memcpy (stroke->from_mm, stroke->to_mm, sizeof stroke->from_mm);
    stroke->from_mm[2] = self->blank.max_mm[2];
  }
  if (self->roles[vertex] == ROLE_DRAG)
    stroke->to_mm[2] = MAX (stroke->to_mm[2], stroke->from_mm[2]);
  stroke->bit = swarf_kit_find (self->kit, vertex);
  choose_checks (self, end, stroke);
  return self->blank.shape == SWARF_BLANK_BAR || MIN (stroke->from_mm[2], stroke->to_mm[2]) < self->blank.max_mm[2];
}
