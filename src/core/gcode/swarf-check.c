#include "core/gcode/swarf-check.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-foreign.h"

#define COMMAND_WORDS (SWARF_WORD ('F') | SWARF_WORD ('S') | SWARF_WORD ('T'))
/* Without one of these, a line does not repeat the modal motion code. */
#define MOVING_WORDS (SWARF_AXIS_WORDS | SWARF_CENTRE_WORDS)
#define TENTHS_SLACK 0.001

G_STATIC_ASSERT (SWARF_N_GROUPS <= 64);

typedef struct {
  const SwarfBlock *block;
  SwarfCommands *commands;
  SwarfWords words; /* The block's, with X and Y in the place of @ and ^. */
  SwarfWords taken;
  const SwarfCode *takers[SWARF_N_LETTERS]; /* Of the words in `taken`. */
  GError **error;
} Check;

static void add_code (SwarfCommands *commands, const SwarfCode *code) {
  commands->groups |= (guint64)1 << code->group;
  commands->codes[code->group] = code;
}

static const SwarfCode *find_code (const SwarfCode *own_codes, SwarfWord word) {
  double tenths = rint (word.value * 10.0);
  if (fabs (word.value * 10.0 - tenths) > TENTHS_SLACK || fabs (tenths) > G_MAXINT)
    return NULL;
  for (const SwarfCode *code = own_codes; code != NULL && code->letter != '\0'; code++)
    if (code->letter == word.letter && code->tenths == (int)tenths)
      return code;
  return swarf_code_find (word.letter, (int)tenths);
}

static gboolean add_code_word (Check *self, SwarfWord word) {
  const SwarfCode *code = find_code (self->commands->own_codes, word);
  if (code == NULL)
    return swarf_refuse_code (word, NULL, self->error);
  const SwarfCode *rival = swarf_commands_get (self->commands, code->group);
  if (rival != NULL && rival != code)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("%s and %s cannot be on the same line"),
                       swarf_code_to_text (rival).text, swarf_code_to_text (code).text);
  add_code (self->commands, code);
  return TRUE;
}

static gboolean refuse_missing_word (const Check *self, const SwarfCode *code) {
  if (code->needs == SWARF_AXIS_WORDS)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("%s needs an axis word"), swarf_code_to_text (code).text);
  return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("%s needs the word %c"), swarf_code_to_text (code).text,
                     swarf_words_get_first (code->needs));
}

static gboolean take_words (Check *self, const SwarfCode *code) {
  SwarfWords words = self->words;
  if (code->needs != 0 && (words & code->needs) == 0)
    return refuse_missing_word (self, code);
  if (words & code->refuses)
    return swarf_refuse_code ((SwarfWord){ code->letter, code->tenths / 10.0 },
                              swarf_block_word_to_text (self->block, words & code->refuses).text, self->error);
  SwarfWords contested = words & code->takes & self->taken;
  if (contested != 0)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("%s and %s would both use %s: put them on separate lines"),
                       swarf_code_to_text (self->takers[__builtin_ctz (contested)]).text,
                       swarf_code_to_text (code).text, swarf_block_word_to_text (self->block, contested).text);
  for (SwarfWords rest = words & code->takes; rest != 0; rest &= rest - 1)
    self->takers[__builtin_ctz (rest)] = code;
  self->taken |= words & code->takes;
  return TRUE;
}

/* Posts write G0 beside G28 and G30, which are rapids anyway. It then only sets the mode. */
static gboolean is_rapid_to_home (const SwarfCommands *commands, const SwarfCode *motion) {
  const SwarfCode *other = swarf_commands_get (commands, SWARF_GROUP_NON_MODAL);
  return other != NULL && motion->tenths == SWARF_G0 && (other->tenths == SWARF_G28 || other->tenths == SWARF_G30);
}

/* After all other codes, because the modal motion code gets only the words that they leave. */
static gboolean check_motion (Check *self, const SwarfModes *modes) {
  SwarfCommands *commands = self->commands;
  const SwarfCode *motion = swarf_commands_get (commands, SWARF_GROUP_MOTION);
  SwarfWords words = self->words;
  commands->motion_words = 0;
  if (motion == NULL) {
    gboolean is_cancelled = swarf_commands_get (commands, SWARF_GROUP_CANCEL_MOTION) != NULL;
    motion = swarf_code_find ('G', is_cancelled ? modes->straight_tenths : modes->motion_tenths);
    g_assert (motion != NULL);
    if ((words & ~self->taken & motion->takes & MOVING_WORDS) == 0)
      return TRUE;
    add_code (commands, motion);
  } else if (is_rapid_to_home (commands, motion)) {
    return TRUE;
  }
  commands->motion_words = words & motion->takes;
  return take_words (self, motion);
}

static gboolean replace_polar_words (Check *self) {
  if (self->words & SWARF_XY_WORDS)
    return swarf_fail (self->error, SWARF_ERROR_PROGRAM, _ ("A line cannot have both polar coordinates (@, ^) and %c"),
                       swarf_words_get_first (self->words & SWARF_XY_WORDS));
  self->words = (self->words & ~SWARF_POLAR_WORDS) | SWARF_XY_WORDS;
  return TRUE;
}

static SwarfWords find_zeros (const SwarfBlock *block, SwarfWords words) {
  SwarfWords zeros = 0;
  for (; words != 0; words &= words - 1)
    if (swarf_block_get (block, swarf_words_get_first (words)) == 0.0)
      zeros |= SWARF_WORD (swarf_words_get_first (words));
  return zeros;
}

static gboolean take_spare_words (Check *self) {
  SwarfCommands *commands = self->commands;
  SwarfWords idle = 0;
  for (guint64 rest = commands->groups; rest != 0; rest &= rest - 1) {
    const SwarfCode *code = commands->codes[__builtin_ctzll (rest)];
    SwarfWords wanted = self->words & code->may_take & ~self->taken;
    if (wanted & commands->spare_words)
      return swarf_fail (
          self->error, SWARF_ERROR_PROGRAM, _ ("%s could belong to two codes: put %s on a line of its own"),
          swarf_block_word_to_text (self->block, wanted & commands->spare_words).text, swarf_code_to_text (code).text);
    commands->spare_words |= wanted;
    idle |= find_zeros (self->block, code->idle);
  }
  SwarfWords unused = self->words & ~self->taken & ~commands->spare_words & ~idle;
  return unused == 0 || swarf_refuse_words (self->block, unused, self->error);
}

gboolean swarf_check_block (const SwarfBlock *block, const SwarfModes *modes, SwarfCommands *commands, GError **error) {
  Check self; /* Not cleared as a whole: this runs for every line. */
  self.block = block;
  self.commands = commands;
  self.words = block->words;
  self.taken = block->words & COMMAND_WORDS;
  self.error = error;

  commands->groups = 0;
  commands->spare_words = 0;
  gboolean has_polar_words = (block->words & SWARF_POLAR_WORDS) != 0;
  if (has_polar_words && !replace_polar_words (&self))
    return FALSE;
  for (guint i = 0; i < block->n_code_words; i++)
    if (!add_code_word (&self, block->code_words[i]))
      return FALSE;
  for (guint64 rest = commands->groups; rest != 0; rest &= rest - 1) {
    const SwarfCode *code = commands->codes[__builtin_ctzll (rest)];
    if (code->group != SWARF_GROUP_MOTION && !take_words (&self, code))
      return FALSE;
  }
  if (!check_motion (&self, modes))
    return FALSE;
  if (self.words != self.taken && !take_spare_words (&self))
    return FALSE;
  if (has_polar_words || modes->polar.is_on || swarf_commands_get (commands, SWARF_GROUP_POLAR) != NULL)
    add_code (commands, swarf_code_find ('@', 0));
  for (SwarfWords rest = block->words & COMMAND_WORDS; rest != 0; rest &= rest - 1)
    add_code (commands, swarf_code_find (swarf_words_get_first (rest), 0));
  return TRUE;
}
