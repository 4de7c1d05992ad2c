/* swarf-draping.h: the interpreter under a height map or a wrap. Its position and its moves are flat points
 * (swarf-drape.h), so arcs, cycles and cutter compensation know of neither. What deals in true machine positions goes
 * through these. */
#pragma once

#include "core/gcode/swarf-code.h"
#include "core/path/swarf-drape-stage.h"

typedef struct {
  SwarfDrape drape; /* That the position is under. */
  SwarfDrapeStage stage;
  /* What ZHCS wrote last, as the disk does not have it during the check. */
  char saved_name[SWARF_FILE_NAME_SIZE];
  char *saved_text;
} SwarfDraping;

void swarf_draping_clear (SwarfDraping *self);

SwarfPoint swarf_context_to_machine (const SwarfContext *self, const SwarfPoint *flat);
SwarfPoint swarf_context_to_flat (const SwarfContext *self, const SwarfPoint *machine);
SwarfPoint swarf_context_get_machine_position (const SwarfContext *self);
/* The machine stands there, under the work state as it is now. A bent knife in its groove is beside its path. */
void swarf_context_stand_at (SwarfContext *self, SwarfPoint machine);
/* What a flat point reads as in the program's coordinates. */
SwarfPoint swarf_context_read_flat (SwarfContext *self, const SwarfPoint *flat);

/* Call after anything that may have changed the work state. The tool stays where it is, and its flat point changes. */
gboolean swarf_context_follow_drape (SwarfContext *self, GError **error);
/* Refuses a block that gives A a place of its own under a wrap. */
gboolean swarf_context_check_wrapped_words (const SwarfContext *self, GError **error);
/* Refuses a move if the settings have changed since the map or the wrap was switched on. */
gboolean swarf_context_check_drape (const SwarfContext *self, GError **error);
/* Call on each move before it is queued. The first cut pins a loose map, and a rapid stays below the top of Z. */
void swarf_context_drape_move (SwarfContext *self, SwarfMove *move);
