/* swarf-step-row.h: two buttons that step an axis or a motor down and up, and what the steps have come to. */
#pragma once

#include <adwaita.h>

#include "core/profile/swarf-profile.h"

#define SWARF_TYPE_STEP_ROW (swarf_step_row_get_type ())
G_DECLARE_FINAL_TYPE (SwarfStepRow, swarf_step_row, SWARF, STEP_ROW, GtkBox)

/* The action gets `prefix` and then the signed distance, in millimetres or degrees. */
SwarfStepRow *swarf_step_row_new (SwarfAxis axis, const char *name, const char *action, const char *prefix);
#define SWARF_N_STEP_SIZES 3
/* As it is shown. */
double swarf_step_size_get (guint index, gboolean in_inches);
/* A rotary axis keeps its sizes in degrees. */
void swarf_step_row_set_size (SwarfStepRow *self, guint index, gboolean in_inches);
void swarf_step_row_show_role (SwarfStepRow *self, const SwarfProfile *profile);
void swarf_step_row_show_sum (SwarfStepRow *self, const SwarfProfile *profile, double distance);
