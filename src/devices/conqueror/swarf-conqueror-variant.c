#include "devices/conqueror/swarf-conqueror-variant.h"

#include <math.h>

#include "core/profile/swarf-motors.h"
#include "devices/conqueror/swarf-conqueror-codec.h"

#define BITS_PER_BYTE 10.0
/* What a round trip takes beyond its bytes, as the host looks at its port only every millisecond or so. */
#define TURN_ROUND_S 0.001
/* Of a usual move: "G1 F1234.567 " and, for each axis, "X123.456 ". */
#define LINE_BYTES 13.0
#define AXIS_BYTES 8.0

/* The guide allows 300 queries a second, and 100 on the M100. These leave room for queries that bunch on their way. */
static const SwarfConquerorVariant variants[] = {
  [SWARF_CONQUEROR_STANDARD] = { 115200, 4000, FALSE, 6 },
  [SWARF_CONQUEROR_M100] = { 38400, 11000, TRUE, 4 },
  [SWARF_CONQUEROR_M401] = { 38400, 11000, TRUE, 6 },
  [SWARF_CONQUEROR_M401_MM] = { 38400, 11000, FALSE, 6 },
};

const SwarfConquerorVariant *swarf_conqueror_variant_get (const SwarfProfile *profile) {
  return &variants[profile->conqueror.model];
}

gboolean swarf_conqueror_variant_needs_wide_reply (const SwarfProfile *profile) {
  gboolean needs_it = profile->conqueror.has_encoders;
  for (int motor = SWARF_CONQUEROR_N_BASIC_MOTORS; motor < SWARF_N_MOTORS; motor++)
    needs_it |= swarf_motors_get_axis (profile, motor) >= 0;
  return needs_it && swarf_conqueror_variant_get (profile)->n_motors > SWARF_CONQUEROR_N_BASIC_MOTORS;
}

SwarfConquerorPace swarf_conqueror_variant_get_pace (const SwarfProfile *profile) {
  const SwarfConquerorVariant *variant = swarf_conqueror_variant_get (profile);
  double byte_s = BITS_PER_BYTE / variant->baud, n_line_bytes = LINE_BYTES;
  for (int motor = 0; motor < SWARF_N_MOTORS; motor++)
    n_line_bytes += swarf_motors_get_axis (profile, motor) >= 0 ? AXIS_BYTES : 0.0;

  double n_reply_bytes = SWARF_CONQUEROR_SHORT_PACKET;
  if (!profile->conqueror.uses_binary)
    n_reply_bytes = SWARF_CONQUEROR_STATE_BYTES;
  else if (swarf_conqueror_variant_needs_wide_reply (profile))
    n_reply_bytes = SWARF_CONQUEROR_LONG_PACKET;

  double reply_s = n_reply_bytes * byte_s + TURN_ROUND_S;
  return (SwarfConquerorPace){
    .poll_s = fmax ((double)variant->query_period_us / G_USEC_PER_SEC, reply_s),
    .reply_s = reply_s,
    .line_s = n_line_bytes * byte_s + (profile->conqueror.checks_echo ? TURN_ROUND_S : 0.0),
  };
}
