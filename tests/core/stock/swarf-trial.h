/* swarf-trial.h: a program, previewed and ready to cut a stock. */
#pragma once

#include "core/stock/swarf-stock.h"
#include "support/swarf-test-support.h"

#define SWARF_TRIAL_LATHE "[gcode]\nlathe=true\n"

typedef struct {
  SwarfJob job;
  SwarfPreview *preview;
  SwarfBlank blank;
  SwarfStock *stock; /* After swarf_trial_cut (). */
} SwarfTrial;

/* `tools` is the text of a tool table and `settings` of a profile; either may be NULL. */
SwarfTrial *swarf_trial_new (const char *program, const char *tools, const char *settings);
void swarf_trial_free (SwarfTrial *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTrial, swarf_trial_free)

/* To the end. `corners_mm` has the least and then the greatest; if it is NULL the program gives the blank. */
void swarf_trial_cut (SwarfTrial *self, const double *corners_mm, double cell_mm);
double swarf_trial_measure_mm3 (SwarfTrial *self);
/* "kind:line kind:line". */
char *swarf_trial_dup_findings (SwarfTrial *self);
/* One a line. */
char *swarf_trial_dup_assumptions (SwarfTrial *self);
