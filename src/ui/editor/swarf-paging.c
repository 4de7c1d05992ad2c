#include "ui/editor/swarf-paging.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* U+2029 ends a line in GTK but not in G-code, so each would put the marks below it on the wrong line. */
#define PARAGRAPH_SEPARATOR "\u2029"

static const char too_large[] = N_ ("Too large to edit.");

typedef struct {
  guint n_lines;
  gsize longest_line_bytes;
} Shape;

static Shape measure (const char *text, gsize n_bytes) {
  Shape shape = { 0 };

  for (gsize start = 0; start < n_bytes; shape.n_lines++) {
    const char *newline = memchr (text + start, '\n', n_bytes - start);
    gsize end = newline != NULL ? (gsize)(newline - text) : n_bytes;
    shape.longest_line_bytes = MAX (shape.longest_line_bytes, end - start);
    start = end + 1;
  }
  return shape;
}

gboolean swarf_paging_can_highlight (const char *text) {
  return measure (text, strlen (text)).longest_line_bytes <= SWARF_HIGHLIGHTED_LINE_BYTES;
}

const char *swarf_paging_find_obstacle (const char *text, gsize n_bytes) {
  Shape shape = measure (text, n_bytes);

  if (n_bytes > SWARF_EDITABLE_BYTES || shape.n_lines > SWARF_EDITABLE_LINES)
    return _ (too_large);
  if (shape.longest_line_bytes > SWARF_EDITABLE_LINE_BYTES)
    return _ ("A line is too long to edit.");
  if (g_strstr_len (text, (gssize)n_bytes, PARAGRAPH_SEPARATOR) != NULL)
    return _ ("A paragraph separator (U+2029) cannot be edited here.");
  return NULL;
}

char *swarf_paging_dup_whole (const SwarfSource *source, const char **obstacle) {
  *obstacle = _ (too_large);
  if (swarf_source_get_n_lines (source) > SWARF_EDITABLE_LINES)
    return NULL;

  g_autofree char *text = swarf_source_dup_lines (source, 1, SWARF_EDITABLE_LINES);
  *obstacle = swarf_paging_find_obstacle (text, strlen (text));
  return *obstacle == NULL ? g_steal_pointer (&text) : NULL;
}

char *swarf_paging_dup_page (const SwarfSource *source, guint first_line) {
  g_autofree char *lines = swarf_source_dup_lines (source, first_line, SWARF_PAGE_LINES);
  GString *page = g_string_new (NULL);

  for (const char *line = lines; *line != '\0';) {
    const char *end = strchrnul (line, '\n');
    const char *cut = line;
    for (guint column = 0; column < SWARF_PAGE_COLUMNS && cut < end; column++)
      cut = g_utf8_next_char (cut);
    if (line != lines)
      g_string_append_c (page, '\n');
    g_string_append_len (page, line, cut - line);
    if (cut < end)
      g_string_append (page, "…");
    line = *end == '\0' ? end : end + 1;
  }
  g_string_replace (page, PARAGRAPH_SEPARATOR, "¶", 0);
  return g_string_free (page, FALSE);
}

static gboolean holds_text (const SwarfSource *source, guint line, const char *folded_text) {
  const char *start = swarf_source_get_line (source, line);
  gssize n_bytes = (gssize)swarf_source_measure_line (source, line);
  g_autofree char *folded =
      g_str_is_ascii (folded_text) ? g_ascii_strdown (start, n_bytes) : g_utf8_casefold (start, n_bytes);
  return strstr (folded, folded_text) != NULL;
}

guint swarf_paging_search (const SwarfSource *source, const char *text, guint line, gboolean backward,
                           GCancellable *cancellable) {
  g_autofree char *folded_text = g_utf8_casefold (text, -1);
  guint n_lines = swarf_source_get_n_lines (source);

  for (guint i = 0; i < n_lines && !g_cancellable_is_cancelled (cancellable); i++) {
    if (line < 1 || line > n_lines)
      line = backward ? n_lines : 1;
    if (holds_text (source, line, folded_text))
      return line;
    line = backward ? line - 1 : line + 1;
  }
  return 0;
}
