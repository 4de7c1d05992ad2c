#include "core/preview/swarf-landmarks.h"

#include "core/gcode/swarf-interp.h"

#define MAX_TOOL_CHANGES 500

static gboolean ignore (SwarfSink *sink, const SwarfOp *op, GError **error) {
  return TRUE;
}

static GArray *new_counts (void) {
  return g_array_new (FALSE, TRUE, sizeof (guint));
}

/* `files` has the counts of each file, by its interned name. Returns the new count. */
static guint count_pass (GHashTable *files, SwarfPlace place) {
  GArray *counts = g_hash_table_lookup (files, place.file);
  if (counts == NULL) {
    counts = new_counts ();
    g_hash_table_insert (files, (gpointer)place.file, counts);
  }
  if (counts->len <= place.line)
    g_array_set_size (counts, place.line + 1);
  return ++g_array_index (counts, guint, place.line);
}

SwarfLandmarks *swarf_landmarks_new (const SwarfJob *job, guint64 visit, GCancellable *cancellable) {
  g_autoptr (SwarfLandmarks) self = g_new (SwarfLandmarks, 1);
  *self = (SwarfLandmarks){ g_array_new (FALSE, FALSE, sizeof (SwarfToolChange)), new_counts () };
  const char *program = swarf_source_get_name (job->source);
  g_autoptr (GHashTable) files = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
  g_hash_table_insert (files, (gpointer)program, g_array_ref (self->n_passes));

  SwarfSink nowhere = { ignore };
  g_autoptr (SwarfInterp) interp = swarf_interp_new (job, &nowhere);
  SwarfTally before = { 0 };
  SwarfRestart here = { 0 };
  for (SwarfStep step = SWARF_STEP_MORE; step == SWARF_STEP_MORE;) {
    if (g_cancellable_is_cancelled (cancellable))
      return NULL;
    g_autoptr (GError) error = NULL;
    step = swarf_interp_step (interp, &error);
    SwarfTally tally = swarf_interp_get_tally (interp);
    SwarfPlace place = swarf_interp_get_place (interp);
    if (tally.n_visits != before.n_visits)
      here = (SwarfRestart){ place.line, place.file != program ? place.file : NULL, count_pass (files, place) };
    if (tally.n_visits == visit)
      self->pass_of_visit = here.pass;
    SwarfToolChange change = { here, tally.tool };
    if (tally.tool_change_visit != before.tool_change_visit && self->tool_changes->len < MAX_TOOL_CHANGES)
      g_array_append_val (self->tool_changes, change);
    before = tally;
  }
  return g_steal_pointer (&self);
}

void swarf_landmarks_free (SwarfLandmarks *self) {
  g_array_unref (self->tool_changes);
  g_array_unref (self->n_passes);
  g_free (self);
}

guint swarf_landmarks_count_passes (const SwarfLandmarks *self, guint line) {
  return line < self->n_passes->len ? g_array_index (self->n_passes, guint, line) : 0;
}

const SwarfToolChange *swarf_landmarks_find_tool (const SwarfLandmarks *self, guint tool) {
  for (guint i = 0; i < self->tool_changes->len; i++)
    if (g_array_index (self->tool_changes, SwarfToolChange, i).tool == tool)
      return &g_array_index (self->tool_changes, SwarfToolChange, i);
  return NULL;
}
