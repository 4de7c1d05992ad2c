/* swarf-help.h: a few words on each code and keyword, for the editor. The rows are in swarf-help-table.c. */
#pragma once

#include "core/profile/swarf-profile.h"

typedef struct {
  const char *names;    /* As in SwarfToken, with blanks between them. */
  const char *form;     /* How it is written: "G4 P". */
  const char *text;     /* Marked with N_(). */
  SwarfDialect dialect; /* SWARF_DIALECT_AUTO: each that has no row of its own, which would stand before this one. */
} SwarfHelp;

/* Ends in a row of zeros. */
extern const SwarfHelp swarf_help_table[];

/* `name` is in either case. NULL if there is no help for it. */
const SwarfHelp *swarf_help_find (const char *name, SwarfDialect dialect);
/* For what stands at that byte of a line, or last before it. A word such as P is explained by its code. */
const SwarfHelp *swarf_help_find_at (const char *line, gsize index, SwarfDialect dialect);
