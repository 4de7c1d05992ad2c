#include "core/gcode/swarf-feed.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/path/swarf-feed-stage.h"
#include "core/profile/swarf-spindle-speed.h"

gboolean swarf_feed_check (const SwarfContext *context, GError **error) {
  const SwarfModes *modes = &context->modes;
  if (modes->feed_mode == SWARF_FEED_INVERSE_TIME && !swarf_block_has (&context->block, 'F'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("In inverse time (G93), each feed move needs its own F word"));
  if (modes->feed_word <= 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The move has no feed rate: it needs an F word above zero"));
  if (modes->feed_mode == SWARF_FEED_PER_TURN && modes->spindle.rpm <= 0.0)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("A feed per revolution (G95) needs a spindle speed (S) above zero"));
  return TRUE;
}

double swarf_feed_get_rpm (const SwarfContext *context) {
  return swarf_spindle_fit_rpm (context->job.profile, context->modes.spindle.rpm);
}

double swarf_feed_get_speed (const SwarfContext *context, const SwarfMove *move) {
  const SwarfModes *modes = &context->modes;
  double per_second = modes->feed_word * (1.0 + modes->trim.feed) / SWARF_SECONDS_PER_MINUTE;
  if (modes->feed_mode == SWARF_FEED_INVERSE_TIME)
    return per_second * swarf_move_get_feed_length (move);
  if (modes->feed_mode == SWARF_FEED_PER_TURN)
    per_second *= swarf_feed_get_rpm (context);
  /* Where only rotary axes move, F is in degrees whatever the units, unless it is measured at the tool's tip. */
  gboolean is_in_inches =
      modes->inches && (!swarf_move_only_turns (move) || swarf_feed_stage_is_at_tip (context->job.profile, move));
  return is_in_inches ? per_second * SWARF_MM_PER_INCH : per_second;
}

/* Beside a code that has a use for the word, it is never G64's. Beside R or D, which only Eding CNC has, it is. */
gboolean swarf_feed_word_is_of_g64 (SwarfContext *context, char letter) {
  const SwarfCommands *commands = &context->commands;
  const SwarfCode *corner = swarf_commands_get (commands, SWARF_GROUP_CORNER);
  if (corner == NULL || corner->tenths != SWARF_G64 ||
      swarf_commands_get (commands, letter == 'F' ? SWARF_GROUP_MOTION : SWARF_GROUP_SPINDLE) != NULL ||
      swarf_commands_get (commands, letter == 'F' ? SWARF_GROUP_FEED_MODE : SWARF_GROUP_SPINDLE_MODE) != NULL)
    return FALSE;
  return (commands->spare_words & corner->may_take) != 0 ||
         swarf_context_settle (context, letter == 'F' ? "G64 F" : "G64 S")->g64_takes_f_and_s;
}
