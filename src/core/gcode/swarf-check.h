/* swarf-check.h: finds the codes that a block asks for, and checks that each of its words has exactly one use. */
#pragma once

#include "core/gcode/swarf-code.h"
#include "core/path/swarf-modes.h"

typedef struct {
  guint64 groups; /* A bit for each group that has a code. The other entries of `codes` are stale. */
  const SwarfCode *codes[SWARF_N_GROUPS];
  SwarfWords motion_words;    /* Those that the motion code is to read. */
  SwarfWords spare_words;     /* Those that only the `may_take` of a code has claimed. */
  const SwarfCode *own_codes; /* Set by the caller: those of this kind of machine, which come first; or NULL. */
} SwarfCommands;

/* NULL if the block has no code of that group. */
static inline const SwarfCode *swarf_commands_get (const SwarfCommands *self, SwarfGroup group) {
  return (self->groups >> group) & 1 ? self->codes[group] : NULL;
}

/* Fills `commands`, with the modal motion code if the block has words for it. */
gboolean swarf_check_block (const SwarfBlock *block, const SwarfModes *modes, SwarfCommands *commands, GError **error);
