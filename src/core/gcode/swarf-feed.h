/* swarf-feed.h: what the F word means for a move, in each feed mode. */
#pragma once

#include "core/gcode/swarf-context.h"

/* Fails if a feed move on this line would have no speed. */
gboolean swarf_feed_check (const SwarfContext *context, GError **error);
/* Per second, along swarf_move_get_feed_length (). */
double swarf_feed_get_speed (const SwarfContext *context, const SwarfMove *move);
/* The speed at which the spindle turns, or would: S, up to what it can reach. */
double swarf_feed_get_rpm (const SwarfContext *context);
/* Whether the block's F or S is one of Eding CNC's values for G64, and so neither a feed nor a speed. */
gboolean swarf_feed_word_is_of_g64 (SwarfContext *context, char letter);
