/* The feed and its overrides: F, G93 to G95 and M48 to M53. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-feed.h"

#define MIN_PERCENT 1
#define MAX_PERCENT 1000

static gboolean run_feed (SwarfContext *context, const SwarfCode *code, GError **error) {
  return swarf_feed_word_is_of_g64 (context, 'F') ||
         swarf_block_get_unsigned (&context->block, 'F', &context->modes.feed_word, error);
}

/* The last F would be a quite different speed in another mode, so it is forgotten. */
static gboolean run_feed_mode (SwarfContext *context, const SwarfCode *code, GError **error) {
  if ((int)context->modes.feed_mode != code->value)
    context->modes.feed_word = 0.0;
  SWARF_SET_MODE (context, feed_mode, code->value);
  return TRUE;
}

static void set_speed_trim (SwarfContext *context, double trim) {
  SwarfModes *modes = &context->modes;
  if (trim == modes->trim.speed)
    return;
  modes->spindle.rpm *= (1.0 + trim) / (1.0 + modes->trim.speed);
  modes->trim.speed = trim;
  swarf_context_set_spindle (context, modes->spindle.direction);
}

static gboolean run_both_overrides (SwarfContext *context, const SwarfCode *code, GError **error) {
  SWARF_SET_MODE (context, ignores_override, code->value);
  SWARF_SET_MODE (context, ignores_speed_override, code->value);
  context->modes.trim.feed = 0.0;
  set_speed_trim (context, 0.0);
  return TRUE;
}

/* In LinuxCNC, P0 switches an override off. In Eding CNC a negative P does, and any other is a percentage. */
static gboolean read_override (SwarfContext *context, const SwarfCode *code, gboolean *is_ignored, double *trim,
                               GError **error) {
  const SwarfBlock *block = &context->block;
  double value = swarf_block_get (block, 'P');
  context->state_changed = TRUE;
  if (!swarf_block_has (block, 'P') || !swarf_context_settle_code (context, code)->m50_is_percent) {
    *is_ignored = swarf_block_has (block, 'P') && value == 0.0;
    return TRUE;
  }
  *is_ignored = value < 0.0;
  if (*is_ignored)
    return TRUE;
  if (value < MIN_PERCENT || value > MAX_PERCENT)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s needs a percentage from %d to %d, or a negative P"),
                       swarf_code_to_text (code).text, MIN_PERCENT, MAX_PERCENT);
  *trim = value / 100.0 - 1.0;
  return TRUE;
}

static gboolean run_feed_override (SwarfContext *context, const SwarfCode *code, GError **error) {
  return read_override (context, code, &context->modes.ignores_override, &context->modes.trim.feed, error);
}

static gboolean run_speed_override (SwarfContext *context, const SwarfCode *code, GError **error) {
  double trim = context->modes.trim.speed;
  if (!read_override (context, code, &context->modes.ignores_speed_override, &trim, error))
    return FALSE;
  set_speed_trim (context, trim);
  return TRUE;
}

static gboolean asks_for_on (const SwarfBlock *block) {
  return !swarf_block_has (block, 'P') || swarf_block_get (block, 'P') != 0.0;
}

static gboolean run_adaptive_feed (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (asks_for_on (&context->block))
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("M52 has no effect: no input adapts the feed on this machine"));
  return TRUE;
}

static gboolean run_feed_stop (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (!asks_for_on (&context->block))
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("M53 P0 has no effect: the operator can always hold a job"));
  return TRUE;
}

const SwarfCode swarf_feed_codes[] = {
  { 'F', 0, SWARF_GROUP_FEED, run_feed },
  { 'G', 930, SWARF_GROUP_FEED_MODE, run_feed_mode, SWARF_FEED_INVERSE_TIME },
  { 'G', 940, SWARF_GROUP_FEED_MODE, run_feed_mode, SWARF_FEED_PER_MINUTE },
  { 'G', 950, SWARF_GROUP_FEED_MODE, run_feed_mode, SWARF_FEED_PER_TURN },
  { 'M', 480, SWARF_GROUP_OVERRIDE, run_both_overrides, FALSE },
  { 'M', 490, SWARF_GROUP_OVERRIDE, run_both_overrides, TRUE },
  { 'M', 500, SWARF_GROUP_OVERRIDE, run_feed_override, .takes = SWARF_WORD ('P') },
  { 'M', 510, SWARF_GROUP_OVERRIDE, run_speed_override, .takes = SWARF_WORD ('P') },
  { 'M', 520, SWARF_GROUP_OVERRIDE, run_adaptive_feed, .takes = SWARF_WORD ('P') },
  { 'M', 530, SWARF_GROUP_OVERRIDE, run_feed_stop, .takes = SWARF_WORD ('P') },
  { 0 },
};
