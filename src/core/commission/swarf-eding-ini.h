/* swarf-eding-ini.h: Eding CNC's cnc.ini, which is no key file: its comments start with a semicolon, even behind a
 * value, and its text is in quotes. It remembers which keys nobody has asked for. */
#pragma once

#include <glib.h>

typedef struct {
  char *section, *key, *value;
  guint line;
  gboolean is_read;
} SwarfEdingEntry;

/* SwarfEdingEntry, in the order of the file. Lines that are neither a section nor a key are left out. */
GPtrArray *swarf_eding_ini_parse (const char *text);
/* In any case of letters. NULL if it is missing. Marks it as read. */
const SwarfEdingEntry *swarf_eding_ini_find (const GPtrArray *entries, const char *section, const char *key);
