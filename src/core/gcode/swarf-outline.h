/* swarf-outline.h: one reading of a whole file, in slices, before any of it runs. It pairs up the lines that steer the
 * flow, so that no jump or call has to search. A line left without its partner is an error only when it is run. */
#pragma once

#include "core/base/swarf-diagnostic.h"
#include "core/gcode/swarf-clues.h"
#include "core/gcode/swarf-source.h"
#include "core/gcode/swarf-statement.h"

/* Marks are known by their index. */
#define SWARF_NO_MARK G_MAXUINT

typedef struct {
  guint line;
  SwarfStatementKind kind;
  gboolean is_o_word;
  const char *label, *computed, *rest; /* As in SwarfStatement. */
  guint head;   /* The mark that opens what this one continues, leaves or closes; of one that opens, itself. */
  guint end;    /* Of a head: the mark that closes it. */
  guint branch; /* Of if, elseif and else: the next of them, or the endif. Of a subroutine: the next of its name. */
} SwarfMark;

typedef enum {
  SWARF_UNITS_UNDECLARED,
  SWARF_UNITS_MM,
  SWARF_UNITS_INCHES,
} SwarfDeclaredUnits;

typedef struct {
  SwarfSource *source;
  GArray *marks; /* SwarfMark, by line. */
  SwarfClues clues;
  SwarfDeclaredUnits units; /* By "@unit mm" on the first line, where it may be a comment. */
  guint n_read_lines;       /* After an error, the line at fault. */

  /* For the user of the outline: how the file is read. */
  SwarfDialect dialect;
  gboolean dialect_is_guess;

  /* Private. */
  gboolean block_delete;
  GStringChunk *labels;
  GHashTable *subroutines; /* From a label to its mark. */
  GArray *open;            /* Of the heads that are not yet closed, the mark and that of the last branch. */
} SwarfOutline;

/* Reads nothing yet. */
SwarfOutline *swarf_outline_new (SwarfSource *source, gboolean block_delete);
void swarf_outline_free (SwarfOutline *self);

/* Does a bounded amount of work. */
gboolean swarf_outline_read_on (SwarfOutline *self, GError **error);
/* The first subroutine of that label, or SWARF_NO_MARK. */
guint swarf_outline_find (const SwarfOutline *self, const char *label);
/* Says why a SWARF_STATEMENT_FAULTY is refused. */
gboolean swarf_outline_refuse_o_word (GError **error);
/* What "@unit" declares, if it stands at `at`. `rest` is then what follows. */
SwarfDeclaredUnits swarf_read_declared_units (const char *at, const char **rest);

static inline gboolean swarf_outline_is_whole (const SwarfOutline *self) {
  return self->n_read_lines == swarf_source_get_n_lines (self->source);
}

static inline SwarfMark *swarf_outline_get_mark (const SwarfOutline *self, guint index) {
  return &g_array_index (self->marks, SwarfMark, index);
}
