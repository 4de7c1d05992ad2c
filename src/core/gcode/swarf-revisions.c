#include "core/gcode/swarf-revisions.h"

#define MAX_STEPS 200

typedef struct {
  SwarfSource *source;
  guint line; /* Of the edit that made it. */
} Step;

struct _SwarfRevisions {
  GArray *steps;
  guint current;
  SwarfSource *saved;
  gboolean may_join;
};

static void clear_step (gpointer step) {
  swarf_source_unref (((Step *)step)->source);
}

SwarfRevisions *swarf_revisions_new (SwarfSource *source) {
  SwarfRevisions *self = g_new0 (SwarfRevisions, 1);
  self->steps = g_array_new (FALSE, FALSE, sizeof (Step));
  g_array_set_clear_func (self->steps, clear_step);
  g_array_append_vals (self->steps, &(Step){ swarf_source_ref (source), 1 }, 1);
  self->saved = swarf_source_ref (source);
  return self;
}

void swarf_revisions_free (SwarfRevisions *self) {
  g_array_unref (self->steps);
  swarf_source_unref (self->saved);
  g_free (self);
}

SwarfSource *swarf_revisions_get_source (const SwarfRevisions *self) {
  return g_array_index (self->steps, Step, self->current).source;
}

void swarf_revisions_add (SwarfRevisions *self, SwarfSource *source, guint line, gboolean joins) {
  Step step = { swarf_source_ref (source), line };
  if (joins && self->may_join)
    self->current--;
  g_array_set_size (self->steps, self->current + 1);
  g_array_append_val (self->steps, step);
  if (self->steps->len > MAX_STEPS + 1)
    g_array_remove_index (self->steps, 0);
  self->current = self->steps->len - 1;
  self->may_join = TRUE;
}

gboolean swarf_revisions_can_step (const SwarfRevisions *self, gboolean backward) {
  return backward ? self->current > 0 : self->current + 1 < self->steps->len;
}

guint swarf_revisions_step (SwarfRevisions *self, gboolean backward) {
  g_return_val_if_fail (swarf_revisions_can_step (self, backward), 1);
  self->may_join = FALSE;
  return g_array_index (self->steps, Step, backward ? self->current-- : ++self->current).line;
}

void swarf_revisions_mark_saved (SwarfRevisions *self) {
  swarf_source_unref (self->saved);
  self->saved = swarf_source_ref (swarf_revisions_get_source (self));
  self->may_join = FALSE;
}

gboolean swarf_revisions_is_modified (const SwarfRevisions *self) {
  return swarf_revisions_get_source (self) != self->saved;
}
