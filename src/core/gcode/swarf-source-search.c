#include "core/gcode/swarf-source-search.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

/* Each call of the matcher has a fixed cost, and each match also one in proportion to the text that it is given. */
#define LINES_AT_ONCE 32U

static GRegex *new_matcher (const char *text, GError **error) {
  g_autofree char *pattern = g_regex_escape_string (text, -1);
  return g_regex_new (pattern, G_REGEX_CASELESS, 0, error);
}

static gboolean holds_text (const SwarfSource *source, guint first, guint n_lines, const GRegex *matcher) {
  g_autofree char *lines = swarf_source_dup_lines (source, first, n_lines);
  return g_regex_match (matcher, lines, 0, NULL);
}

guint swarf_source_search (const SwarfSource *source, const char *text, guint line, gboolean backward,
                           GCancellable *cancellable) {
  g_autoptr (GRegex) matcher = new_matcher (text, NULL);
  guint n_lines = swarf_source_get_n_lines (source);
  for (guint n_seen = 0; matcher != NULL && n_seen < n_lines && !g_cancellable_is_cancelled (cancellable);) {
    if (line < 1 || line > n_lines)
      line = backward ? n_lines : 1;
    guint n_next = MIN (LINES_AT_ONCE, backward ? line : n_lines + 1 - line);
    gboolean is_near = holds_text (source, backward ? line + 1 - n_next : line, n_next, matcher);
    for (guint i = 0; i < n_next; i++, n_seen++) {
      if (is_near && holds_text (source, line, 1, matcher))
        return line;
      line = backward ? line - 1 : line + 1;
    }
  }
  return 0;
}

SwarfSource *swarf_source_replace_all (SwarfSource *source, const char *text, const char *replacement,
                                       GCancellable *cancellable, GError **error) {
  g_autoptr (GRegex) matcher = new_matcher (text, error);
  if (matcher == NULL)
    return NULL;
  guint n_lines = swarf_source_get_n_lines (source);
  g_autoptr (GString) whole = g_string_new (NULL);
  for (guint n_done = 0; n_done < n_lines; n_done += MIN (LINES_AT_ONCE, n_lines - n_done)) {
    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return NULL;
    g_autofree char *lines = swarf_source_dup_lines (source, n_done + 1, LINES_AT_ONCE);
    g_autofree char *replaced = g_regex_replace_literal (matcher, lines, -1, 0, replacement, 0, error);
    if (replaced == NULL)
      return NULL;
    if (g_string_append (whole, replaced)->len > G_MAXUINT32) {
      swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The program would be larger than 4 GB"));
      return NULL;
    }
  }
  return swarf_source_revise (source, 1, n_lines, whole->str);
}
