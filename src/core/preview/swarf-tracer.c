#include "core/preview/swarf-tracer.h"

#include <math.h>

#include "core/profile/swarf-roles.h"

#define DISPLAY_ERROR_MM 0.005
/* Wrapped on its axis, a chord of 3° strays by 1 - cos 1.5° of the radius: 0.017 mm at 50 mm. */
#define CHORD_TURN_DEG 3.0
#define MAX_TURN_CHORDS 100000.0
/* Past this many vertices arcs are drawn coarsely, so that no program can fill the memory with them. */
#define FINE_VERTICES (4U << 20)
#define COARSE_CHORDS 4U
/* On top of one for each line. Past either the picture stops. */
#define MAX_VERTICES (8U << 20)
#define MAX_TOOLINGS 100000

struct _SwarfTracer {
  SwarfPreview *preview;
  SwarfWorkState *work;
  gboolean spindle_is_on, spindle_has_speed, beam_is_on, has_cut;
  gboolean has_wire, has_knife;
  guint tooling;
  gboolean tooling_is_stale;
  GHashTable *known_toolings; /* From the GBytes of a SwarfTooling to its index. */
};

static void look_up_tooling (SwarfTracer *self, const char *file) {
  SwarfTooling tooling;
  memset (&tooling, 0, sizeof tooling); /* The padding is part of the key. */
  const SwarfTool *tool = swarf_tool_table_find (&self->work->tools, self->work->tool_in_spindle);
  if (tool != NULL)
    memcpy (&tooling.tool, tool, sizeof *tool);
  tooling.tool.number = self->work->tool_in_spindle;
  tooling.file = file;
  for (int i = 0; i < SWARF_N_LINEAR_AXES; i++)
    tooling.offset_mm[i] = (float)self->work->tool_offset.axis[i];

  g_autoptr (GBytes) key = g_bytes_new (&tooling, sizeof tooling);
  gpointer index = NULL;
  if (!g_hash_table_lookup_extended (self->known_toolings, key, NULL, &index)) {
    index = GUINT_TO_POINTER (self->preview->toolings->len);
    g_hash_table_insert (self->known_toolings, g_steal_pointer (&key), index);
    g_array_append_val (self->preview->toolings, tooling);
  }
  self->tooling = GPOINTER_TO_UINT (index);
  self->tooling_is_stale = FALSE;
}

static void add_turn (SwarfTracer *self, const SwarfPoint *point) {
  float turn_deg = (float)remainder (point->axis[SWARF_AXIS_A], 360.0);
  g_array_append_val (self->preview->turns_deg, turn_deg);
}

static void add_vertex (SwarfTracer *self, const SwarfPoint *point, const SwarfOp *op) {
  gboolean knife_is_on = self->has_knife && self->work->knife.is_on; /* It cuts with no spindle. */
  SwarfVertex vertex = {
    .position_mm = { (float)point->axis[0], (float)point->axis[1], (float)point->axis[2] },
    .block = (guint32)MIN (op->block, G_MAXUINT32),
    .line = op->place.line,
    .is_rapid = op->move.kind == SWARF_MOVE_RAPID,
    .spindle_is_on = self->spindle_is_on || knife_is_on,
    .is_probing = op->move.seek != SWARF_SEEK_NOTHING,
    .beam_is_on = (self->spindle_is_on && self->spindle_has_speed) || self->beam_is_on,
    .is_to_machine_place = op->move.is_to_machine_place,
    .has_no_speed = self->spindle_is_on && !self->spindle_has_speed && !knife_is_on,
    .tooling = self->tooling,
  };
  g_array_append_val (self->preview->vertices, vertex);
  if (self->preview->turns_deg->len > 0)
    add_turn (self, point);
  if (self->has_wire)
    g_array_append_vals (self->preview->far_ends_mm, &(float){ (float)point->axis[SWARF_AXIS_A] }, 1);
}

static void note_origin (SwarfTracer *self) {
  SwarfPoint *origin = &self->preview->cut_origin;
  *origin = swarf_work_state_to_machine (self->work, &(SwarfPoint){ 0 });
  for (int i = 0; i < SWARF_N_AXES; i++)
    origin->axis[i] -= self->work->tool_offset.axis[i];
}

static double get_turn_deg (const SwarfMove *move) {
  gboolean is_linear = (move->measure.linear_axes >> SWARF_AXIS_A & 1) != 0;
  return is_linear ? 0.0 : fabs (move->to.axis[SWARF_AXIS_A] - move->from.axis[SWARF_AXIS_A]);
}

guint swarf_tracer_count_chords (const SwarfMove *move, guint n_vertices) {
  guint room = FINE_VERTICES - MIN (n_vertices, FINE_VERTICES - COARSE_CHORDS);
  double n_turn_chords = fmin (ceil (get_turn_deg (move) / CHORD_TURN_DEG), MAX_TURN_CHORDS);
  return (guint)fmin (fmax (swarf_move_count_chords (move, DISPLAY_ERROR_MM), n_turn_chords), room);
}

guint swarf_tracer_get_max_vertices (guint n_lines) {
  return (guint)MIN ((guint64)MAX_VERTICES + n_lines, G_MAXINT);
}

static gboolean add_move (SwarfTracer *self, const SwarfOp *op) {
  SwarfPreview *preview = self->preview;
  if (preview->vertices->len >= swarf_tracer_get_max_vertices (preview->n_lines) ||
      preview->toolings->len >= MAX_TOOLINGS)
    return FALSE;
  if (self->tooling_is_stale || g_array_index (preview->toolings, SwarfTooling, self->tooling).file != op->place.file)
    look_up_tooling (self, op->place.file);
  if (!self->has_cut && op->move.kind == SWARF_MOVE_FEED && op->move.seek == SWARF_SEEK_NOTHING) {
    note_origin (self);
    self->has_cut = TRUE;
  }

  if (get_turn_deg (&op->move) > 0.0)
    while (preview->turns_deg->len < preview->vertices->len)
      add_turn (self, &op->move.from);
  guint n_chords = swarf_tracer_count_chords (&op->move, preview->vertices->len);
  for (guint i = 1; i <= n_chords; i++) {
    SwarfPoint point = swarf_move_get_point (&op->move, (double)i / n_chords);
    add_vertex (self, &point, op);
  }
  return TRUE;
}

gboolean swarf_tracer_add (SwarfTracer *self, const SwarfOp *op) {
  if (op->kind == SWARF_OP_SPINDLE) {
    self->spindle_is_on = op->spindle.direction != SWARF_SPINDLE_OFF;
    self->spindle_has_speed = op->spindle.rpm > 0.0;
  }
  if (op->kind == SWARF_OP_SWITCH &&
      (op->switching.signal.kind == SWARF_SIGNAL_BEAM || op->switching.signal.kind == SWARF_SIGNAL_BEAM_OUT))
    self->beam_is_on = op->switching.value != 0.0;
  if (op->kind == SWARF_OP_STATE && !self->has_cut)
    self->preview->cuts_in_inches = op->modes.inches;
  if (op->kind == SWARF_OP_STATE && op->work != self->work) {
    swarf_work_state_unref (self->work);
    self->work = swarf_work_state_ref (op->work);
    self->tooling_is_stale = TRUE;
  }
  return op->kind != SWARF_OP_MOVE || add_move (self, op);
}

SwarfTracer *swarf_tracer_new (const SwarfJob *job, SwarfPreview *preview) {
  SwarfTracer *self = g_new0 (SwarfTracer, 1);
  self->preview = preview;
  self->has_wire = swarf_roles_find_axis (job->profile, SWARF_ROLE_FOAM) >= 0;
  self->has_knife = swarf_roles_find_axis (job->profile, SWARF_ROLE_KNIFE) >= 0;
  self->work = swarf_work_state_ref (job->work);
  self->spindle_is_on = job->modes.spindle.direction != SWARF_SPINDLE_OFF;
  self->spindle_has_speed = job->modes.spindle.rpm > 0.0;
  preview->cuts_in_inches = job->modes.inches;
  self->known_toolings = g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  look_up_tooling (self, swarf_source_get_name (job->source));
  note_origin (self);
  add_vertex (self, &job->start, &(SwarfOp){ .move.kind = SWARF_MOVE_RAPID });
  return self;
}

void swarf_tracer_free (SwarfTracer *self) {
  swarf_work_state_unref (self->work);
  g_hash_table_unref (self->known_toolings);
  g_free (self);
}
