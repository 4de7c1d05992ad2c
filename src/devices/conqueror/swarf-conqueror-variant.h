/* swarf-conqueror-variant.h: how Conqueror Design's cards differ, and what follows from that for the pace of the
 * dialogue. Plain values. */
#pragma once

#include "core/profile/swarf-profile.h"

#define SWARF_CONQUEROR_M100_STEPS_PER_S 2750.0

typedef struct {
  guint baud;
  gint64 query_period_us;
  gboolean takes_steps; /* Also feeds in steps a second, and spindle speeds from 0 to 255. */
  guint n_motors;
} SwarfConquerorVariant;

typedef struct {
  double poll_s; /* From one query to the next. */
  double reply_s;
  double line_s; /* From a report until the line that it called for is run. */
} SwarfConquerorPace;

const SwarfConquerorVariant *swarf_conqueror_variant_get (const SwarfProfile *profile);
/* Whether the machine needs what only the reply to Ctrl-P holds. */
gboolean swarf_conqueror_variant_needs_wide_reply (const SwarfProfile *profile);
SwarfConquerorPace swarf_conqueror_variant_get_pace (const SwarfProfile *profile);
