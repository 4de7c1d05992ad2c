/* swarf-withdrawal.h: the way out for a bent knife that was stopped in its groove, which can go only along itself. */
#pragma once

#include "core/path/swarf-slant.h"

/* Appends rapids to just above the groove, and moves `position` there. Does nothing if it is not in the groove. */
void swarf_ops_add_withdrawal (GArray *ops, const SwarfSlant *slant, SwarfPoint *position);
