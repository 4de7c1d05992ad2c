#include "ui/editor/swarf-paging.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* U+2029 ends a line in GTK but not in G-code, so each would put the marks below it on the wrong line. */
#define PARAGRAPH_SEPARATOR "\u2029"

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

  if (shape.longest_line_bytes > SWARF_EDITABLE_LINE_BYTES)
    return _ ("A line is too long to edit.");
  if (n_bytes > SWARF_EDITABLE_BYTES || shape.n_lines > SWARF_EDITABLE_LINES)
    return _ ("Too large to edit.");
  if (g_strstr_len (text, (gssize)n_bytes, PARAGRAPH_SEPARATOR) != NULL)
    return _ ("A paragraph separator (U+2029) cannot be edited here.");
  return NULL;
}

char *swarf_paging_dup_whole (const SwarfSource *source) {
  if (swarf_source_get_n_lines (source) > SWARF_EDITABLE_LINES || swarf_source_measure (source) > SWARF_EDITABLE_BYTES)
    return NULL;

  g_autofree char *text = swarf_source_dup_lines (source, 1, SWARF_EDITABLE_LINES);
  return swarf_paging_find_obstacle (text, strlen (text)) == NULL ? g_steal_pointer (&text) : NULL;
}

static char *dup_for_display (const char *lines) {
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

char *swarf_paging_dup_page (const SwarfSource *source, guint first_line, const char **obstacle) {
  g_autofree char *lines = swarf_source_dup_lines (source, first_line, SWARF_PAGE_LINES);
  gsize length = strlen (lines);

  *obstacle = swarf_paging_find_obstacle (lines, length);
  if (*obstacle != NULL)
    return dup_for_display (lines);
  if (first_line + SWARF_PAGE_LINES <= swarf_source_get_n_lines (source))
    lines[length - 1] = '\0';
  return g_steal_pointer (&lines);
}
