/* swarf-revisions.h: the text of a program that is being edited, and the steps of its undo and redo. */
#pragma once

#include "core/gcode/swarf-source.h"

typedef struct _SwarfRevisions SwarfRevisions;

/* The source counts as saved. */
SwarfRevisions *swarf_revisions_new (SwarfSource *source);
void swarf_revisions_free (SwarfRevisions *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfRevisions, swarf_revisions_free)

SwarfSource *swarf_revisions_get_source (const SwarfRevisions *self);
/* The text after an edit at that line. With `joins` it is part of the last step, unless that has been saved or gone
 * back to. */
void swarf_revisions_add (SwarfRevisions *self, SwarfSource *source, guint line, gboolean joins);
gboolean swarf_revisions_can_step (const SwarfRevisions *self, gboolean backward);
/* Returns the line of the edit that it undoes or does again. */
guint swarf_revisions_step (SwarfRevisions *self, gboolean backward);
void swarf_revisions_mark_saved (SwarfRevisions *self);
gboolean swarf_revisions_is_modified (const SwarfRevisions *self);
