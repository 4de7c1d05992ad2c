/* swarf-clues.h: what a file's text shows without being run: which control it is for, and which tools it names. */
#pragma once

#include "core/gcode/swarf-code.h"
#include "core/profile/swarf-tools.h"

typedef struct {
  guint ruled_out;      /* The SWARF_DIALECT_BIT of each dialect that lacks one of its constructs. */
  SwarfDialect proven;  /* By the first construct that only one dialect has; or SWARF_DIALECT_AUTO. */
  SwarfDialect leaning; /* By the first that is only typical of one. */
  gboolean sets_high_parameters;
  gboolean applies_tool_length; /* It has a G43. */
  guint n_tools;
  guint tools[SWARF_MAX_TOOLS]; /* Of its T words, in the order in which they first stand. */
  gboolean has_other_tools;     /* Worked out as it runs, or too many to list. */
} SwarfClues;

/* The construct is known only in `dialects`. */
void swarf_clues_add (SwarfClues *self, guint dialects);
/* `at` is where the words of a line begin. */
void swarf_clues_read_line (SwarfClues *self, const char *at);
/* Where the clues leave a choice, `usual` is preferred and `is_guess` is set. */
SwarfDialect swarf_clues_get_dialect (const SwarfClues *self, SwarfDialect usual, gboolean *is_guess);
