#include "core/machine/swarf-briefing.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/machine/swarf-wording.h"
#include "core/pipeline/swarf-pipeline.h"
#include "core/pipeline/swarf-rehearsal.h"
#include "core/profile/swarf-display.h"

/* Less than the readout shows. */
#define SAME_MM 0.0005
#define MAX_STEPS 16

gboolean swarf_briefing_parse_place (const char *text, SwarfRestart *place, GError **error) {
  g_auto (GStrv) parts = g_strsplit (text, ":", 2);
  guint64 line = 0, pass = 1;
  if (parts[0] == NULL || !g_ascii_string_to_unsigned (g_strstrip (parts[0]), 10, 1, G_MAXUINT, &line, NULL) ||
      (parts[1] != NULL && !g_ascii_string_to_unsigned (g_strstrip (parts[1]), 10, 1, G_MAXUINT, &pass, NULL)))
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("“%s” is no line. Give its number from 1, as 120, or with a pass, as 120:3"), text);
  *place = (SwarfRestart){ (guint)line, .pass = (guint)pass };
  return TRUE;
}

/* Comparing */

static void compare (SwarfBriefing *self, SwarfSubject subject, char *machine, char *job) {
  static const struct {
    const char *id, *label;
  } subjects[] = {
    [SWARF_SUBJECT_TOOL] = { "tool", N_ ("Tool") },          [SWARF_SUBJECT_SPINDLE] = { "spindle", N_ ("Spindle") },
    [SWARF_SUBJECT_COOLANT] = { "coolant", N_ ("Coolant") }, [SWARF_SUBJECT_POSITION] = { "position", N_ ("Position") },
    [SWARF_SUBJECT_OFFSETS] = { "offsets", N_ ("Offsets") },
  };
  self->comparisons[subject] =
      (SwarfComparison){ subjects[subject].id,        _ (subjects[subject].label), machine,       job,
                         !g_str_equal (machine, job), g_strdup (machine),          g_strdup (job) };
}

static void show_as (SwarfComparison *comparison, char *machine, char *job) {
  g_free (comparison->shown_machine);
  g_free (comparison->shown_job);
  comparison->shown_machine = machine;
  comparison->shown_job = job;
}

/* Takes both texts. `shown` is NULL where there is no length in it. */
static void warn (SwarfBriefing *self, char *text, char *shown) {
  g_ptr_array_add (self->shown_warnings, shown != NULL ? shown : g_strdup (text));
  g_ptr_array_add (self->warnings, text);
}

/* Both positions are in the job's work coordinates, so that their difference is the way to go. */
static void compare_all (SwarfBriefing *self, const SwarfJob *job, const SwarfEntry *entry) {
  SwarfPoint here = swarf_work_state_to_work (entry->work, &job->start);
  SwarfPoint there = swarf_work_state_to_work (entry->work, &entry->position);
  guint axes = swarf_profile_get_axes (job->profile);
  self->has_arrived = TRUE;
  self->tool = entry->work->tool_in_spindle;
  compare (self, SWARF_SUBJECT_TOOL, swarf_word_tool (job->work), swarf_word_tool (entry->work));
  compare (self, SWARF_SUBJECT_SPINDLE, swarf_word_spindle (job->modes.spindle),
           swarf_word_spindle (entry->modes.spindle));
  compare (self, SWARF_SUBJECT_COOLANT, swarf_word_coolant (job->modes.coolant),
           swarf_word_coolant (entry->modes.coolant));
  compare (self, SWARF_SUBJECT_POSITION, swarf_word_point (&here, axes, 0), swarf_word_point (&there, axes, 0));
  show_as (&self->comparisons[SWARF_SUBJECT_POSITION], swarf_word_point (&here, axes, self->inch_axes),
           swarf_word_point (&there, axes, self->inch_axes));
  compare (self, SWARF_SUBJECT_OFFSETS, swarf_word_offsets (job->work, 0), swarf_word_offsets (entry->work, 0));
  show_as (&self->comparisons[SWARF_SUBJECT_OFFSETS], swarf_word_offsets (job->work, self->inch_axes),
           swarf_word_offsets (entry->work, self->inch_axes));
  self->comparisons[SWARF_SUBJECT_OFFSETS].differs |= !swarf_work_state_places_alike (job->work, entry->work);
}

static guint find_moved_axes (const SwarfPoint *from, const SwarfPoint *to) {
  guint axes = 0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (fabs (to->axis[axis] - from->axis[axis]) >= SAME_MM)
      axes |= 1U << axis;
  return axes;
}

static char *word_moved_zero (guint system, const SwarfPoint *shift, guint axes, guint inch_axes) {
  g_autofree char *name = swarf_work_system_dup_name (system), *by = swarf_word_point (shift, axes, inch_axes);
  return axes != 0 ? g_strdup_printf (_ ("The zero of %s has moved by %s since the job last ran."), name, by)
                   : g_strdup_printf (_ ("%s has been turned since the job last ran."), name);
}

static void compare_zeros (SwarfBriefing *self, const SwarfWorkState *then, const SwarfWorkState *now) {
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++) {
    const SwarfWorkSystem *old = &then->systems[i], *new = &now->systems[i];
    guint axes = find_moved_axes (&old->origin, &new->origin);
    if (axes == 0 && fabs (old->rotation_deg - new->rotation_deg) < 1e-6)
      continue;
    SwarfPoint shift;
    for (int axis = 0; axis < SWARF_N_AXES; axis++)
      shift.axis[axis] = new->origin.axis[axis] - old->origin.axis[axis];
    self->zero_has_moved = TRUE;
    warn (self, word_moved_zero (i, &shift, axes, 0), word_moved_zero (i, &shift, axes, self->inch_axes));
  }
}

/* The approach */

typedef struct {
  SwarfSink sink;
  SwarfBriefing *briefing;
  SwarfWorkState *work;
  guint64 block; /* Of the first move, which the whole approach shares. */
  gboolean is_over;
} Listener;

static char *word_move (const Listener *self, const SwarfMove *move, guint inch_axes) {
  SwarfPoint from = swarf_work_state_to_work (self->work, &move->from);
  SwarfPoint to = swarf_work_state_to_work (self->work, &move->to);
  guint axes = find_moved_axes (&from, &to);
  if (axes == 0)
    return NULL;
  g_autofree char *target = swarf_word_point (&to, axes, inch_axes);
  if (move->kind == SWARF_MOVE_FEED) {
    g_autofree char *feed = swarf_display_dup_feed (inch_axes != 0, swarf_move_get_feed (move));
    return g_strdup_printf (_ ("Feed to %s at %s"), target, feed);
  }
  if (axes != 1U << SWARF_AXIS_Z)
    return g_strdup_printf (_ ("Rapid to %s"), target);
  gboolean rises = move->to.axis[SWARF_AXIS_Z] > move->from.axis[SWARF_AXIS_Z];
  return g_strdup_printf (rises ? _ ("Rapid up to %s") : _ ("Rapid down to %s"), target);
}

static char *word_step (const Listener *self, const SwarfOp *op, guint inch_axes) {
  g_autofree char *value = NULL;
  switch (op->kind) {
  case SWARF_OP_MOVE:
    return word_move (self, &op->move, inch_axes);
  case SWARF_OP_SPINDLE:
    value = swarf_word_spindle (op->spindle);
    return g_strdup_printf (_ ("Spindle: %s"), value);
  case SWARF_OP_COOLANT:
    value = swarf_word_coolant (op->coolant);
    return g_strdup_printf (_ ("Coolant: %s"), value);
  case SWARF_OP_DWELL:
    return g_strdup_printf (_ ("Wait for %.1f s"), op->dwell.time_s);
  case SWARF_OP_TOOL_CHANGE:
    return g_strdup_printf (_ ("Wait for you to fit tool %u"), op->tool);
  case SWARF_OP_PAUSE:
    return op->pause_is_optional ? NULL : g_strdup (_ ("Pause"));
  case SWARF_OP_SWITCH:
    if (op->switching.signal.kind == SWARF_SIGNAL_HEAT && op->switching.signal.number < SWARF_N_HEATERS)
      return g_strdup_printf (_ ("%s: set to %.0f °C, and wait for it"),
                              swarf_heat_item_get_label (op->switching.signal.number), op->switching.value);
    return g_strdup (_ ("Set an output as the job has it"));
  default:
    return NULL;
  }
}

/* What Swarf makes up has no visit. */
static gboolean hear (SwarfSink *sink, const SwarfOp *op, GError **error) {
  Listener *self = (Listener *)sink;
  gboolean is_move = op->kind == SWARF_OP_MOVE;
  self->is_over |= (is_move && op->visit != 0) || (self->block != 0 && op->block != self->block) ||
                   self->briefing->steps->len == MAX_STEPS;
  if (self->is_over)
    return TRUE;
  if (is_move)
    self->block = op->block;
  if (op->kind == SWARF_OP_STATE) {
    swarf_work_state_unref (self->work);
    self->work = swarf_work_state_ref (op->work);
  }
  char *step = word_step (self, op, 0);
  if (step != NULL) {
    g_ptr_array_add (self->briefing->steps, step);
    g_ptr_array_add (self->briefing->shown_steps, word_step (self, op, self->briefing->inch_axes));
  }
  return TRUE;
}

/* Checks the job to its end, and notes the approach on the way. */
static SwarfStep check (SwarfBriefing *self, const SwarfJob *job, SwarfWorkState *work, GCancellable *cancellable) {
  Listener listener = { { hear }, self, swarf_work_state_ref (work) };
  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (job, &listener.sink);
  g_ptr_array_set_size (self->steps, 0);
  g_ptr_array_set_size (self->shown_steps, 0);
  g_clear_pointer (&self->fault, swarf_diagnostic_free);
  SwarfStep step = swarf_pipeline_run (pipeline, cancellable);
  if (step == SWARF_STEP_FAILED)
    self->fault = swarf_pipeline_dup_error (pipeline);
  swarf_work_state_unref (listener.work);
  return step;
}

static void rehearse (SwarfBriefing *self, const SwarfJob *job, GCancellable *cancellable) {
  g_autoptr (SwarfRehearsal) rehearsal = swarf_rehearsal_new (job);
  SwarfStep step = SWARF_STEP_MORE;
  while (step == SWARF_STEP_MORE && !g_cancellable_is_cancelled (cancellable))
    step = swarf_rehearsal_step (rehearsal);
  if (step == SWARF_STEP_FAILED)
    self->fault = swarf_rehearsal_dup_error (rehearsal);
  if (step != SWARF_STEP_DONE)
    return;
  const SwarfEntry *entry = swarf_rehearsal_get_entry (rehearsal);
  compare_all (self, job, entry);
  if (swarf_rehearsal_get_guessed_line (rehearsal) != 0)
    warn (self,
          g_strdup_printf (_ ("Line %u asks a question, reads an input or runs a program. It is skipped, "
                              "and its answer is guessed."),
                           swarf_rehearsal_get_guessed_line (rehearsal)),
          NULL);
  SwarfJob rehearsed = *swarf_rehearsal_get_job (rehearsal);
  if (check (self, &rehearsed, entry->work, cancellable) != SWARF_STEP_FAILED ||
      self->tool == job->work->tool_in_spindle)
    return;
  g_autoptr (SwarfWorkState) fitted = swarf_work_state_ref (rehearsed.work);
  rehearsed.work = swarf_work_state_edit (&fitted);
  rehearsed.work->tool_in_spindle = self->tool;
  self->needs_tool = check (self, &rehearsed, entry->work, cancellable) == SWARF_STEP_DONE;
}

static SwarfBriefing *new_empty (const SwarfRestart *restart, SwarfDialect dialect) {
  SwarfBriefing *self = g_new (SwarfBriefing, 1);
  *self = (SwarfBriefing){ *restart,
                           dialect,
                           .steps = g_ptr_array_new_with_free_func (g_free),
                           .warnings = g_ptr_array_new_with_free_func (g_free),
                           .shown_steps = g_ptr_array_new_with_free_func (g_free),
                           .shown_warnings = g_ptr_array_new_with_free_func (g_free) };
  return self;
}

static SwarfBriefing *brief (const SwarfStatus *status, SwarfSource *source, SwarfDialect dialect,
                             const SwarfRestart *restart, const SwarfBookmark *bookmark, GCancellable *cancellable) {
  g_autoptr (SwarfBriefing) self = new_empty (restart, dialect);
  SwarfJob job = swarf_status_make_job (status, source, dialect);
  job.restart = *restart;
  self->inch_axes = swarf_display_get_inch_axes (status->profile);
  rehearse (self, &job, cancellable);
  if (bookmark != NULL)
    compare_zeros (self, bookmark->work, status->work);
  gboolean deletes_blocks = swarf_status_deletes_blocks (status);
  if (bookmark != NULL && bookmark->block_delete != deletes_blocks)
    warn (self,
          g_strdup (deletes_blocks ? _ ("Block delete was off when the job last ran.")
                                   : _ ("Block delete was on when the job last ran.")),
          NULL);
  return g_cancellable_is_cancelled (cancellable) ? NULL : g_steal_pointer (&self);
}

SwarfBriefing *swarf_briefing_new (const SwarfStatus *status, SwarfSource *source, SwarfDialect dialect,
                                   const SwarfRestart *place, const SwarfBookmark *bookmark,
                                   GCancellable *cancellable) {
  SwarfRestart restart = swarf_status_make_restart (status, source, place->line, place->pass);
  restart.file = place->file;
  if (!restart.outset.is_known && bookmark != NULL &&
      bookmark->restart.outset.source_hash == swarf_source_hash (source))
    restart.outset = bookmark->restart.outset;
  return brief (status, source, dialect, &restart, bookmark, cancellable);
}

SwarfBriefing *swarf_briefing_new_at_bookmark (const SwarfStatus *status, SwarfSource *source,
                                               const SwarfBookmark *bookmark, GCancellable *cancellable) {
  g_autoptr (GError) error = NULL;
  if (swarf_bookmark_check_source (bookmark, source, &error) && swarf_briefing_check_homed (status, bookmark, &error))
    return brief (status, source, bookmark->dialect, &bookmark->restart, bookmark, cancellable);
  SwarfBriefing *self = new_empty (&bookmark->restart, bookmark->dialect);
  self->fault =
      swarf_diagnostic_new (SWARF_SEVERITY_ERROR, (SwarfPlace){ swarf_source_get_name (source) }, error->message);
  return self;
}

void swarf_briefing_free (SwarfBriefing *self) {
  for (int i = 0; i < SWARF_N_SUBJECTS; i++) {
    g_free (self->comparisons[i].machine);
    g_free (self->comparisons[i].job);
    show_as (&self->comparisons[i], NULL, NULL);
  }
  g_clear_pointer (&self->fault, swarf_diagnostic_free);
  g_ptr_array_unref (self->steps);
  g_ptr_array_unref (self->warnings);
  g_ptr_array_unref (self->shown_steps);
  g_ptr_array_unref (self->shown_warnings);
  g_free (self);
}

/* Judging */

gboolean swarf_briefing_outlasts (const SwarfStatus *then, const SwarfStatus *now) {
  const SwarfModes *old = &then->modes, *new = &now->modes;
  return then->profile == now->profile && then->work == now->work && then->homed_axes == now->homed_axes &&
         swarf_point_equal (&then->machine_position, &now->machine_position) &&
         old->spindle.direction == new->spindle.direction && old->spindle.rpm == new->spindle.rpm &&
         old->coolant.flood == new->coolant.flood && old->coolant.mist == new->coolant.mist &&
         then->switches.drives_are_off == now->switches.drives_are_off &&
         then->options[SWARF_OPTION_BLOCK_DELETE] == now->options[SWARF_OPTION_BLOCK_DELETE];
}

gboolean swarf_briefing_check_homed (const SwarfStatus *status, const SwarfBookmark *bookmark, GError **error) {
  return !bookmark->was_interrupted || swarf_status_is_homed (status) ||
         swarf_fail (error, SWARF_ERROR_REFUSED,
                     _ ("The position was lost with the job. Home the machine first, to its switches or by hand"));
}

gboolean swarf_briefing_can_start (const SwarfBriefing *self, GError **error) {
  if (self->fault != NULL)
    return swarf_fail_in_file (error, self->fault->place.file, self->fault->place.line, "%s", self->fault->message);
  return !self->needs_tool ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The job cuts with tool %u here. Change to it first"), self->tool);
}

/* Requests */

SwarfRequest swarf_briefing_make_start (const SwarfBriefing *self, SwarfSource *source) {
  return (SwarfRequest){ SWARF_REQUEST_RUN, .program = { swarf_source_ref (source), self->dialect, self->restart } };
}

SwarfRequest swarf_briefing_make_tool_change (const SwarfBriefing *self) {
  g_autofree char *line = g_strdup_printf ("T%u M6", self->tool);
  return (SwarfRequest){ SWARF_REQUEST_MDI, .program = { swarf_source_new ("MDI", line), self->dialect } };
}

static gboolean put_zeros (SwarfWorkState *work, const SwarfPoint *position, gconstpointer systems, GError **error) {
  memcpy (work->systems, systems, sizeof work->systems);
  return TRUE;
}

SwarfRequest swarf_briefing_make_zero_change (const SwarfBookmark *bookmark) {
  const SwarfWorkState *work = bookmark->work;
  return (SwarfRequest){ SWARF_REQUEST_EDIT_WORK,
                         .edit = { put_zeros, g_memdup2 (work->systems, sizeof work->systems) } };
}
