/* swarf-recess.h: a held job that has been set aside, so that the operator can have the machine; and the way back into
 * it. Whatever runs meanwhile runs as an aside. */
#pragma once

#include "core/machine/swarf-run.h"

typedef enum {
  SWARF_RECESS_GOES_ON,
  SWARF_RECESS_OVER,     /* The job has the rig again: resumed, or stopping. */
  SWARF_RECESS_REPLACED, /* The offsets have changed, and swarf_recess_steal_run () is the job now. */
} SwarfRecessState;

typedef struct _SwarfRecess SwarfRecess;

/* Borrows all. The run can step aside. */
SwarfRecess *swarf_recess_new (SwarfRun *run, SwarfRig *rig, SwarfStatus *status, GQueue *messages);
void swarf_recess_free (SwarfRecess *self);
/* Not while the operator jogs. */
SwarfRecessState swarf_recess_tick (SwarfRecess *self, double time_s);
SwarfRun *swarf_recess_steal_run (SwarfRecess *self);

/* What runs aside, or NULL. */
SwarfRun *swarf_recess_get_aside (const SwarfRecess *self);
/* These three only while nothing does. */
void swarf_recess_lift (SwarfRecess *self);
void swarf_recess_type (SwarfRecess *self, const SwarfJob *job);
gboolean swarf_recess_reverse (SwarfRecess *self, GError **error);

void swarf_recess_hold (SwarfRecess *self);
/* Not while a resume waits for the lift to end, so that it can be taken back. */
gboolean swarf_recess_is_holding (const SwarfRecess *self);
gboolean swarf_recess_resume (SwarfRecess *self, GError **error);
void swarf_recess_stop (SwarfRecess *self);
/* The operator wants this coolant, also after the hold. */
void swarf_recess_keep_coolant (SwarfRecess *self, SwarfCoolant coolant);

/* Whether the profile has anything happen on a hold. */
gboolean swarf_recess_has_habits (const SwarfProfile *profile);
