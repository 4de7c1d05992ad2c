#include "core/gcode/swarf-source.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <string.h>

/* So that the index takes four bytes a line. */
#define MAX_LENGTH G_MAXUINT32

struct _SwarfSource {
  const char *name;
  SwarfTextForm form;
  char *text;
  guint n_lines;
  guint32 *line_starts; /* One more than there are lines: the last is the length of the text. */
};

static const char *find_next_line (const char *line, const char *end) {
  const char *newline = memchr (line, '\n', end - line);
  return newline != NULL ? newline + 1 : end;
}

static SwarfSource *new_taking_text (const char *name, char *text, gsize length, const SwarfTextForm *form) {
  SwarfSource *self = g_atomic_rc_box_new0 (SwarfSource);
  self->name = g_intern_string (name);
  self->form = *form;
  self->text = text;

  const char *end = text + length;
  for (const char *line = text; line < end; line = find_next_line (line, end))
    self->n_lines++;
  self->line_starts = g_new (guint32, (gsize)self->n_lines + 1);
  guint32 *start = self->line_starts;
  for (const char *line = text; line < end; line = find_next_line (line, end))
    *start++ = (guint32)(line - text);
  *start = (guint32)length;
  return self;
}

SwarfSource *swarf_source_load (const char *path, GError **error) {
  gsize length = 0;
  SwarfTextForm form;
  g_autofree char *text = swarf_text_load (path, &length, &form, error);
  if (text == NULL)
    return NULL;
  if (length > MAX_LENGTH) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("%s is too large: a program may have up to 4 GB"),
                 path);
    return NULL;
  }
  return new_taking_text (path, g_steal_pointer (&text), length, &form);
}

SwarfSource *swarf_source_new (const char *name, const char *text) {
  gsize length = strlen (text);
  g_return_val_if_fail (length <= MAX_LENGTH && g_utf8_validate_len (text, length, NULL), NULL);
  SwarfTextForm form;
  char *unified = swarf_text_decode ((const guint8 *)text, length, &length, &form, NULL);
  return new_taking_text (name, unified, length, &form);
}

SwarfSource *swarf_source_ref (SwarfSource *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear (gpointer data) {
  SwarfSource *self = data;
  g_free (self->text);
  g_free (self->line_starts);
}

void swarf_source_unref (SwarfSource *self) {
  g_atomic_rc_box_release_full (self, clear);
}

const char *swarf_source_get_name (const SwarfSource *self) {
  return self->name;
}

guint swarf_source_get_n_lines (const SwarfSource *self) {
  return self->n_lines;
}

const SwarfTextForm *swarf_source_get_form (const SwarfSource *self) {
  return &self->form;
}

const char *swarf_source_get_line (const SwarfSource *self, guint line) {
  g_return_val_if_fail (line >= 1 && line <= self->n_lines, "");
  return self->text + self->line_starts[line - 1];
}

gsize swarf_source_measure (const SwarfSource *self) {
  return self->line_starts[self->n_lines];
}

gsize swarf_source_measure_line (const SwarfSource *self, guint line) {
  return self->line_starts[line] - self->line_starts[line - 1];
}

guint swarf_source_hash (const SwarfSource *self) {
  return g_str_hash (self->text);
}

char *swarf_source_dup_checksum (const SwarfSource *self) {
  return g_compute_checksum_for_string (G_CHECKSUM_SHA256, self->text, -1);
}

char *swarf_source_dup_lines (const SwarfSource *self, guint first, guint n_lines) {
  g_return_val_if_fail (first >= 1, NULL);
  guint n_before = MIN (first - 1, self->n_lines);
  guint32 start = self->line_starts[n_before];
  guint32 end = self->line_starts[n_before + MIN (n_lines, self->n_lines - n_before)];
  return g_strndup (self->text + start, end - start);
}
