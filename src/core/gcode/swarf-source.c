#include "core/gcode/swarf-source.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* So that the index takes four bytes a line. */
#define MAX_LENGTH G_MAXUINT32

/* Lines that were read or typed together. Counted. Here and in a piece, lines count from 0. */
typedef struct {
  char *bytes;
  guint n_lines;
  guint32 *line_starts; /* One more than there are lines: the last is the length. */
  guint8 *newlines;     /* The SwarfNewline that each line has on disk. NULL if all have the form's. */
} Text;

/* Lines of a text that follow each other in the source. */
typedef struct {
  Text *text;
  guint first, n_lines;
  guint n_before; /* In the source. */
} Piece;

struct _SwarfSource {
  const char *name;
  SwarfTextForm form;
  GArray *pieces; /* None is empty. */
  guint n_lines;
  gsize length;
  guint hash; /* Atomic. 0 until it has been asked for. */
};

/* ---- Texts and pieces ---- */

static const char *find_next_line (const char *line, const char *end) {
  const char *newline = memchr (line, '\n', end - line);
  return newline != NULL ? newline + 1 : end;
}

static Text *take_text (char *bytes, gsize length) {
  Text *text = g_atomic_rc_box_new0 (Text);
  text->bytes = bytes;
  const char *end = bytes + length;
  for (const char *line = bytes; line < end; line = find_next_line (line, end))
    text->n_lines++;
  text->line_starts = g_new (guint32, (gsize)text->n_lines + 1);
  guint32 *start = text->line_starts;
  for (const char *line = bytes; line < end; line = find_next_line (line, end))
    *start++ = (guint32)(line - bytes);
  *start = (guint32)length;
  return text;
}

static void clear_text (gpointer data) {
  Text *text = data;
  g_free (text->bytes);
  g_free (text->line_starts);
  g_free (text->newlines);
}

static void unref_text (Text *text) {
  g_atomic_rc_box_release_full (text, clear_text);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Text, unref_text)

static void clear_piece (gpointer piece) {
  unref_text (((Piece *)piece)->text);
}

static const char *get_bytes (const Piece *piece) {
  return piece->text->bytes + piece->text->line_starts[piece->first];
}

static gsize count_bytes (const Piece *piece) {
  return piece->text->line_starts[piece->first + piece->n_lines] - piece->text->line_starts[piece->first];
}

/* The lines that follow the first `n_before` of the source, as far as they are in one piece and at most `n_lines`. */
static inline Piece find_piece (const SwarfSource *self, guint n_before, guint n_lines) {
  const Piece *piece = (const Piece *)self->pieces->data;
  for (guint n_left = self->pieces->len; n_left > 1; n_left -= n_left / 2)
    if (piece[n_left / 2].n_before <= n_before)
      piece += n_left / 2;
  guint n_skipped = n_before - piece->n_before;
  return (Piece){ piece->text, piece->first + n_skipped, MIN (n_lines, piece->n_lines - n_skipped), n_before };
}

static SwarfNewline get_newline (const SwarfSource *self, guint line) {
  Piece piece = find_piece (self, line - 1, 1);
  if (piece.text->newlines == NULL || get_bytes (&piece)[count_bytes (&piece) - 1] != '\n')
    return swarf_text_form_get_newline (&self->form);
  return piece.text->newlines[piece.first];
}

/* ---- Making ---- */

static SwarfSource *new_empty (const char *name, const SwarfTextForm *form) {
  SwarfSource *self = g_atomic_rc_box_new0 (SwarfSource);
  self->name = g_intern_string (name);
  self->form = *form;
  self->pieces = g_array_new (FALSE, FALSE, sizeof (Piece));
  g_array_set_clear_func (self->pieces, clear_piece);
  return self;
}

static void add_piece (SwarfSource *self, Text *text, guint first, guint n_lines) {
  if (n_lines == 0)
    return;
  Piece piece = { g_atomic_rc_box_acquire (text), first, n_lines, self->n_lines };
  g_array_append_val (self->pieces, piece);
  self->n_lines += n_lines;
  self->length += count_bytes (&piece);
}

/* Those of `other` after the first `from`, up to the `to`th. */
static void add_lines (SwarfSource *self, const SwarfSource *other, guint from, guint to) {
  for (Piece piece; from < to; from += piece.n_lines) {
    piece = find_piece (other, from, to - from);
    add_piece (self, piece.text, piece.first, piece.n_lines);
  }
}

static SwarfSource *new_taking_bytes (const char *name, char *bytes, gsize length, const SwarfTextForm *form,
                                      guint8 *newlines) {
  SwarfSource *self = new_empty (name, form);
  g_autoptr (Text) text = take_text (bytes, length);
  text->newlines = newlines;
  add_piece (self, text, 0, text->n_lines);
  return self;
}

SwarfSource *swarf_source_load_watched (const char *path, const SwarfLoadWatch *watch, GError **error) {
  gsize length = 0;
  SwarfTextForm form;
  g_autofree guint8 *newlines = NULL;
  g_autofree char *bytes = swarf_text_load_exactly (path, watch, &length, &form, &newlines, error);
  if (bytes == NULL)
    return NULL;
  if (length > MAX_LENGTH) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("%s is too large: a program may have up to 4 GB"),
                 path);
    return NULL;
  }
  return new_taking_bytes (path, g_steal_pointer (&bytes), length, &form, g_steal_pointer (&newlines));
}

SwarfSource *swarf_source_load (const char *path, GError **error) {
  return swarf_source_load_watched (path, &(SwarfLoadWatch){ 0 }, error);
}

SwarfSource *swarf_source_new (const char *name, const char *text) {
  gsize length = strlen (text);
  g_return_val_if_fail (length <= MAX_LENGTH && g_utf8_validate_len (text, length, NULL), NULL);
  SwarfTextForm form;
  char *unified = swarf_text_decode ((const guint8 *)text, length, &length, &form, NULL);
  return new_taking_bytes (name, unified, length, &form, NULL);
}

SwarfSource *swarf_source_rename (SwarfSource *self, const char *name) {
  if (g_str_equal (self->name, name))
    return swarf_source_ref (self);
  SwarfSource *renamed = new_empty (name, &self->form);
  add_lines (renamed, self, 0, self->n_lines);
  return renamed;
}

SwarfSource *swarf_source_ref (SwarfSource *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear (gpointer data) {
  g_array_unref (((SwarfSource *)data)->pieces);
}

void swarf_source_unref (SwarfSource *self) {
  g_atomic_rc_box_release_full (self, clear);
}

/* ---- Editing ---- */

static gboolean is_same_line (const SwarfSource *self, guint line, const SwarfSource *other, guint other_line) {
  gsize length = swarf_source_measure_line (self, line);
  return length == swarf_source_measure_line (other, other_line) &&
         memcmp (swarf_source_get_line (self, line), swarf_source_get_line (other, other_line), length) == 0;
}

/* A line that takes the place of another ends as that did. Where lines have come or gone, only the last is sure to. */
static void inherit_newlines (Text *text, const SwarfSource *old, guint n_before, guint n_replaced) {
  SwarfNewline usual = swarf_text_form_get_newline (&old->form);
  for (guint i = 1; i <= MIN (text->n_lines, text->n_lines == n_replaced ? n_replaced : MIN (n_replaced, 1)); i++) {
    SwarfNewline newline = get_newline (old, n_before + n_replaced + 1 - i);
    if (newline != usual && text->newlines == NULL)
      text->newlines = memset (g_malloc (text->n_lines), (int)usual, text->n_lines);
    if (newline != usual)
      text->newlines[text->n_lines - i] = newline;
  }
}

SwarfSource *swarf_source_revise (SwarfSource *self, guint first, guint n_lines, const char *text) {
  g_return_val_if_fail (first >= 1 && first - 1 <= self->n_lines, swarf_source_ref (self));
  guint from = first - 1, to = from + MIN (n_lines, self->n_lines - from);
  g_autoptr (SwarfSource) typed = swarf_source_new ("", text);
  guint typed_from = 0, typed_to = typed->n_lines;
  for (; from < to && typed_from < typed_to && is_same_line (self, from + 1, typed, typed_from + 1); from++)
    typed_from++;
  for (; from < to && typed_from < typed_to && is_same_line (self, to, typed, typed_to); to--)
    typed_to--;
  if (from == to && typed_from == typed_to)
    return swarf_source_ref (self);

  char *bytes = swarf_source_dup_lines (typed, typed_from + 1, typed_to - typed_from);
  g_autoptr (Text) changed = take_text (bytes, strlen (bytes));
  inherit_newlines (changed, self, from, to - from);
  SwarfSource *revised = new_empty (self->name, &self->form);
  add_lines (revised, self, 0, from);
  add_piece (revised, changed, 0, changed->n_lines);
  add_lines (revised, self, to, self->n_lines);
  return revised;
}

gboolean swarf_source_save (const SwarfSource *self, const char *path, GError **error) {
  g_autoptr (GString) text = g_string_sized_new (self->length + self->n_lines);
  for (guint line = 1; line <= self->n_lines; line++) {
    const char *bytes = swarf_source_get_line (self, line);
    gsize length = swarf_source_measure_line (self, line);
    gboolean is_ended = bytes[length - 1] == '\n';
    SwarfNewline newline = get_newline (self, line);
    g_string_append_len (text, bytes, (gssize)length - is_ended);
    /* An edit has put an empty line after one that ends in CR. The two ends must not read as one. */
    if (newline == SWARF_NEWLINE_LF && text->len > 0 && text->str[text->len - 1] == '\r')
      newline = SWARF_NEWLINE_CRLF;
    if (is_ended)
      g_string_append (text, swarf_newline_to_string (newline));
  }
  return swarf_text_save_exactly (path, text, &self->form, error);
}

/* ---- Reading ---- */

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
  Piece piece = find_piece (self, line - 1, 1);
  return get_bytes (&piece);
}

gsize swarf_source_measure (const SwarfSource *self) {
  return self->length;
}

gsize swarf_source_measure_line (const SwarfSource *self, guint line) {
  Piece piece = find_piece (self, line - 1, 1);
  return count_bytes (&piece);
}

/* Journals hold this number, so it stays what g_str_hash () gives: h = 33 h + c from 5381, with signed bytes. */
guint swarf_source_hash (const SwarfSource *self) {
  guint hash = g_atomic_int_get (&self->hash);
  if (hash != 0)
    return hash;
  hash = 5381;
  for (guint i = 0; i < self->pieces->len; i++) {
    const Piece *piece = &g_array_index (self->pieces, Piece, i);
    for (const char *byte = get_bytes (piece), *end = byte + count_bytes (piece); byte < end; byte++)
      hash = 33 * hash + (guint)(gint8)*byte;
  }
  g_atomic_int_set (&((SwarfSource *)self)->hash, hash);
  return hash;
}

char *swarf_source_dup_checksum (const SwarfSource *self) {
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  for (guint i = 0; i < self->pieces->len; i++) {
    const Piece *piece = &g_array_index (self->pieces, Piece, i);
    g_checksum_update (checksum, (const guchar *)get_bytes (piece), (gssize)count_bytes (piece));
  }
  return g_strdup (g_checksum_get_string (checksum));
}

char *swarf_source_dup_lines (const SwarfSource *self, guint first, guint n_lines) {
  g_return_val_if_fail (first >= 1, NULL);
  guint from = MIN (first - 1, self->n_lines), to = from + MIN (n_lines, self->n_lines - from);
  GString *lines = g_string_new (NULL);
  for (Piece piece; from < to; from += piece.n_lines) {
    piece = find_piece (self, from, to - from);
    g_string_append_len (lines, get_bytes (&piece), (gssize)count_bytes (&piece));
  }
  return g_string_free (lines, FALSE);
}
