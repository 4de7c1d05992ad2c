/* swarf-card-profile.h: takes what a card knows of the machine, the answer to its "profile" task, into a profile. */
#pragma once

#include "core/profile/swarf-profile.h"

/* Changes the draft, and returns a line for each value that it changed, for the operator. A card sets no text, such as
 * a path or a program that may be run. After an error the draft is of no use. */
GStrv swarf_card_profile_merge (SwarfProfile *draft, const char *answer, GError **error);
