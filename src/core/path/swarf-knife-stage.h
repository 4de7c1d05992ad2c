/* swarf-knife-stage.h: a path stage that keeps a tangential knife's edge along the cut. It lifts the knife for sharp
 * corners and to wind it back, and holds a plunge back until the cut after it shows which way to face. */
#pragma once

#include "core/path/swarf-op.h"

typedef struct _SwarfKnifeStage SwarfKnifeStage;

/* NULL if the machine has no knife. Borrows the profile and the next sink. `work` is as it is at the start. */
SwarfKnifeStage *swarf_knife_stage_new (const SwarfProfile *profile, const SwarfWorkState *work, SwarfSink *next);
void swarf_knife_stage_free (SwarfKnifeStage *self);

SwarfSink *swarf_knife_stage_get_sink (SwarfKnifeStage *self);
/* Lets go of what it holds back, as at the end of a job. */
gboolean swarf_knife_stage_flush (SwarfKnifeStage *self, GError **error);
/* Puts in the angles that it has turned the knife to, which whoever makes the moves cannot know. */
void swarf_knife_stage_tell_angles (SwarfKnifeStage *self, SwarfPoint *position);
/* After a failure: if it lay in an operation that was held back, puts in the place of that. */
void swarf_knife_stage_tell_fault (const SwarfKnifeStage *self, SwarfPlace *place);
