/* swarf-verdict-bar.h: says whether the open program can run, or what it is waiting for. */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-document.h"

#define SWARF_TYPE_VERDICT_BAR (swarf_verdict_bar_get_type ())
G_DECLARE_FINAL_TYPE (SwarfVerdictBar, swarf_verdict_bar, SWARF, VERDICT_BAR, AdwBin)

void swarf_verdict_bar_show_document (SwarfVerdictBar *self, SwarfDocument *document);
