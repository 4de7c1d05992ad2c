/* swarf-question-panel.h: the dialog of a program's DlgMsg. It lies over the toolpath and is not modal, so Stop and the
 * readout stay in reach. It answers through the action machine.answer. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"

#define SWARF_TYPE_QUESTION_PANEL (swarf_question_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfQuestionPanel, swarf_question_panel, SWARF, QUESTION_PANEL, AdwBin)

void swarf_question_panel_show_status (SwarfQuestionPanel *self, const SwarfStatus *status);
