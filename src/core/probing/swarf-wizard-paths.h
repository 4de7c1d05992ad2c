/* swarf-wizard-paths.h: the way that each wizard takes over the work, and what it makes of the touches. */
#pragma once

#include "core/probing/swarf-prober.h"
#include "core/probing/swarf-wizard.h"

typedef struct {
  guint axes;       /* A bit for each work axis on which `point` is the feature. */
  SwarfPoint point; /* The machine position that would put the middle of the tool's tip on it. */
  double diameter_mm;
  gboolean has_angle;
  double angle_deg; /* Of the edge, anticlockwise from the work axis. */
} SwarfFinding;

/* Any wizard but that of the tool. It goes along the work's axes, however they are turned. The finding is true if the
 * prober is not halted afterwards. */
SwarfFinding swarf_wizard_walk (const SwarfWizardOrder *order, const SwarfWorkState *work, SwarfProber *prober);
/* Zeroes the active system on the finding, or turns it about its zero. */
void swarf_finding_apply (const SwarfFinding *self, SwarfWorkState *work);
/* For the operator, in the work coordinates of before that. */
char *swarf_finding_dup_text (const SwarfFinding *self, const SwarfProfile *profile, const SwarfWorkState *work,
                              gboolean is_applied);
