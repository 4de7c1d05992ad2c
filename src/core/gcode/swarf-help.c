#include "core/gcode/swarf-help.h"

#include <string.h>

#include "core/gcode/swarf-token.h"

/* These mean nothing without a code. */
#define ARGUMENT_LETTERS "DEHIJKLPQR"

static gboolean has_name (const SwarfHelp *help, const char *name) {
  for (const char *at = help->names; *at != '\0'; at += strspn (at, " ")) {
    gsize length = strcspn (at, " ");
    if (g_ascii_strncasecmp (at, name, length) == 0 && name[length] == '\0')
      return TRUE;
    at += length;
  }
  return FALSE;
}

const SwarfHelp *swarf_help_find (const char *name, SwarfDialect dialect) {
  for (const SwarfHelp *help = swarf_help_table; help->names != NULL; help++)
    if ((help->dialect == dialect || help->dialect == SWARF_DIALECT_AUTO) && has_name (help, name))
      return help;
  return NULL;
}

static gboolean is_code (const SwarfToken *token) {
  return (token->name[0] == 'G' || token->name[0] == 'M') && g_ascii_isdigit (token->name[1]);
}

/* Whether the form shows that word, as "G4 P" does P. */
static gboolean shows_word (const SwarfHelp *help, char letter) {
  return help != NULL && strstr (help->form, (char[]){ ' ', letter, '\0' }) != NULL;
}

static const SwarfHelp *find_taker (const char *line, char letter, SwarfDialect dialect) {
  for (SwarfToken token; swarf_token_read (&token, &line);) {
    const SwarfHelp *help = is_code (&token) ? swarf_help_find (token.name, dialect) : NULL;
    if (shows_word (help, letter))
      return help;
  }
  return NULL;
}

const SwarfHelp *swarf_help_find_at (const char *line, gsize index, SwarfDialect dialect) {
  const char *at = line;
  SwarfToken found;
  if (!swarf_token_read (&found, &at))
    return NULL;
  for (SwarfToken next; swarf_token_read (&next, &at) && next.start <= line + index;)
    found = next;

  gboolean is_argument = found.name[1] == '\0' && strchr (ARGUMENT_LETTERS, found.name[0]) != NULL;
  const SwarfHelp *help = is_argument ? find_taker (line, found.name[0], dialect) : NULL;
  if (help == NULL)
    help = swarf_help_find (found.name, dialect);
  if (help == NULL && (found.name[0] == '(' || (found.name[0] == 'M' && is_code (&found))))
    help = swarf_help_find ((char[]){ found.name[0], '\0' }, dialect);
  return help;
}
