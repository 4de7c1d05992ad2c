/* swarf-step-row.h: two buttons that step an axis or a motor down and up, and what the steps have come to. */
#pragma once

#include <adwaita.h>

#define SWARF_TYPE_STEP_ROW (swarf_step_row_get_type ())
G_DECLARE_FINAL_TYPE (SwarfStepRow, swarf_step_row, SWARF, STEP_ROW, GtkBox)

/* The action gets `prefix` and then the signed distance. */
SwarfStepRow *swarf_step_row_new (const char *name, const char *action, const char *prefix);
void swarf_step_row_set_size (SwarfStepRow *self, double distance);
void swarf_step_row_show_sum (SwarfStepRow *self, double distance);
