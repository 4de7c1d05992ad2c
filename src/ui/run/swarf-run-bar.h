/* swarf-run-bar.h: Run or Resume, Hold and Stop, the menu of a job's options, and how far the job has got. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_RUN_BAR (swarf_run_bar_get_type ())
G_DECLARE_FINAL_TYPE (SwarfRunBar, swarf_run_bar, SWARF, RUN_BAR, AdwBin)

/* `is_this_job`: the status's progress is about the open program. `preview` is NULL unless that is checked and good.
 * `time_s` is NAN until its time is known. */
void swarf_run_bar_show (SwarfRunBar *self, const SwarfStatus *status, gboolean is_this_job,
                         const SwarfPreview *preview, double time_s);
