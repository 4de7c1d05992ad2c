/* swarf-token.h: cuts a line into what an editor's cursor can stand on. Unlike the lexer it works nothing out, and
 * takes any text, however faulty or half typed. */
#pragma once

#include <glib.h>

typedef struct {
  const char *start, *end;
  /* In capitals: "G38.2", "M3", "X", "DLGMSG", "#", "@UNIT"; for a comment "(", with its first word if that may be a
   * command, as in "(MSG". */
  char name[32];
  double value; /* The plain number after a single letter, or NAN. */
} SwarfToken;

/* Reads the next token from `at`, and moves that on. FALSE at the first LF or NUL. */
gboolean swarf_token_read (SwarfToken *self, const char **at);
