#include "core/commission/swarf-eding-ini.h"

#include <string.h>

static void free_entry (gpointer data) {
  SwarfEdingEntry *entry = data;
  g_free (entry->section);
  g_free (entry->key);
  g_free (entry->value);
  g_free (entry);
}

static char *dup_value (const char *text) {
  text += strspn (text, " \t");
  if (text[0] == '"')
    return g_strndup (text + 1, strcspn (text + 1, "\""));
  return g_strchomp (g_strndup (text, strcspn (text, ";")));
}

GPtrArray *swarf_eding_ini_parse (const char *text) {
  GPtrArray *entries = g_ptr_array_new_with_free_func (free_entry);
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  g_autofree char *section = g_strdup ("");
  for (guint i = 0; lines[i] != NULL; i++) {
    const char *line = g_strstrip (lines[i]);
    gsize key_length = strcspn (line, "=;");
    if (line[0] == '[') {
      g_free (section);
      section = g_strstrip (g_strndup (line + 1, strcspn (line + 1, "]")));
    } else if (line[key_length] == '=') {
      SwarfEdingEntry *entry = g_new (SwarfEdingEntry, 1);
      *entry = (SwarfEdingEntry){ g_strdup (section), g_strchomp (g_strndup (line, key_length)),
                                  dup_value (line + key_length + 1), i + 1 };
      g_ptr_array_add (entries, entry);
    }
  }
  return entries;
}

const SwarfEdingEntry *swarf_eding_ini_find (const GPtrArray *entries, const char *section, const char *key) {
  for (guint i = 0; i < entries->len; i++) {
    SwarfEdingEntry *entry = entries->pdata[i];
    if (g_ascii_strcasecmp (entry->key, key) == 0 && g_ascii_strcasecmp (entry->section, section) == 0) {
      entry->is_read = TRUE;
      return entry;
    }
  }
  return NULL;
}
