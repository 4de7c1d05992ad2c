#include "core/base/swarf-text.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define UTF8_BOM "\xEF\xBB\xBF"
#define HUGE_PAGE_BYTES (2 << 20)
#define DOS_END_OF_FILE '\x1A'

static const struct {
  const char *charset, *bytes;
} byte_order_marks[] = { { "UTF-8", UTF8_BOM }, { "UTF-16LE", "\xFF\xFE" }, { "UTF-16BE", "\xFE\xFF" } };

/* In order of trial. The last takes any byte. Only comments and messages hold more than ASCII, so a wrong guess
 * garbles a word but never a move, and the bytes go back as they came. */
static const char *const legacy_charsets[] = { "WINDOWS-1252", "ISO-8859-1" };

/* UTF-16 with no mark: mostly ASCII, so most of its high bytes are zero and none of its low ones. */
static const char *guess_utf16 (const guint8 *bytes, gsize n_bytes) {
  gsize n_units = MIN (n_bytes, 4096) / 2;
  gsize n_zeros[2] = { 0, 0 };
  for (gsize i = 0; i < 2 * n_units; i++)
    n_zeros[i % 2] += bytes[i] == 0;
  if (n_zeros[1] > n_units / 2 && n_zeros[0] <= n_units / 16)
    return "UTF-16LE";
  if (n_zeros[0] > n_units / 2 && n_zeros[1] <= n_units / 16)
    return "UTF-16BE";
  return NULL;
}

/* Sets the charset if the bytes declare or betray it, and returns the length of the mark. */
static gsize find_charset (const guint8 *bytes, gsize n_bytes, SwarfTextForm *form) {
  for (gsize i = 0; i < G_N_ELEMENTS (byte_order_marks); i++) {
    gsize length = strlen (byte_order_marks[i].bytes);
    if (n_bytes >= length && memcmp (bytes, byte_order_marks[i].bytes, length) == 0) {
      form->charset = byte_order_marks[i].charset;
      form->has_bom = TRUE;
      return length;
    }
  }
  form->charset = guess_utf16 (bytes, n_bytes);
  return 0;
}

/* Nearly all programs are ASCII, which is far quicker to tell. */
static gboolean is_utf8 (const char *bytes, gsize n_bytes) {
  gsize n_ascii = 0;
  for (guint64 word = 0; n_ascii + sizeof word <= n_bytes; n_ascii += sizeof word) {
    memcpy (&word, bytes + n_ascii, sizeof word);
    if (word & G_GUINT64_CONSTANT (0x8080808080808080))
      break;
  }
  return memchr (bytes, '\0', n_ascii) == NULL && g_utf8_validate_len (bytes + n_ascii, n_bytes - n_ascii, NULL);
}

/* Takes over *buffer, which holds the bytes and then a NUL, if that saves a copy. */
static char *convert_to_utf8 (const char *bytes, gsize n_bytes, char **buffer, SwarfTextForm *form, gsize *length) {
  gboolean may_be_utf8 = form->charset == NULL || g_str_equal (form->charset, "UTF-8");
  if (may_be_utf8 && is_utf8 (bytes, n_bytes)) {
    form->charset = "UTF-8";
    *length = n_bytes;
    return *buffer != NULL ? memmove (g_steal_pointer (buffer), bytes, n_bytes + 1) : g_strndup (bytes, n_bytes);
  }
  if (form->charset != NULL)
    return g_convert (bytes, (gssize)n_bytes, "UTF-8", form->charset, NULL, length, NULL);
  char *text = NULL;
  for (gsize i = 0; text == NULL && i < G_N_ELEMENTS (legacy_charsets); i++) {
    form->charset = legacy_charsets[i];
    text = g_convert (bytes, (gssize)n_bytes, "UTF-8", form->charset, NULL, length, NULL);
  }
  return text;
}

static const char *const newline_texts[] = {
  [SWARF_NEWLINE_LF] = "\n", [SWARF_NEWLINE_CRLF] = "\r\n", [SWARF_NEWLINE_CR] = "\r"
};

const char *swarf_newline_to_string (SwarfNewline newline) {
  return newline_texts[newline];
}

static SwarfNewline read_newline (const char *at) {
  return *at != '\r' ? SWARF_NEWLINE_LF : at[1] == '\n' ? SWARF_NEWLINE_CRLF : SWARF_NEWLINE_CR;
}

SwarfNewline swarf_text_form_get_newline (const SwarfTextForm *form) {
  return read_newline (form->newline);
}

/* In place. Returns the new length. */
static gsize unify_newlines (char *text, gsize length, SwarfTextForm *form, guint8 **newlines) {
  SwarfNewline first = read_newline (text + strcspn (text, "\r\n"));
  form->newline = newline_texts[first];
  if (memchr (text, '\r', length) == NULL)
    return length;
  g_autoptr (GString) found = g_string_new (NULL);
  gboolean is_mixed = FALSE;
  char *out = text;
  for (const char *in = text;;) {
    gsize n_bytes = strcspn (in, "\r\n");
    SwarfNewline newline = read_newline (in + n_bytes);
    gboolean is_last = in[n_bytes] == '\0';
    out = (char *)memmove (out, in, n_bytes) + n_bytes;
    if (is_last)
      break;
    in += n_bytes + (newline == SWARF_NEWLINE_CRLF ? 2 : 1);
    *out++ = '\n';
    g_string_append_c (found, (char)newline);
    is_mixed |= newline != first;
  }
  *out = '\0';
  if (is_mixed && newlines != NULL)
    *newlines = (guint8 *)g_string_free (g_steal_pointer (&found), FALSE);
  return out - text;
}

static char *decode (const guint8 *bytes, gsize n_bytes, char **buffer, gsize *length, SwarfTextForm *form,
                     guint8 **newlines, GError **error) {
  SwarfTextForm found = { 0 };
  gsize n_mark = find_charset (bytes, n_bytes, &found);
  gsize n_text = 0;
  g_autofree char *text =
      convert_to_utf8 (n_bytes > 0 ? (const char *)bytes + n_mark : "", n_bytes - n_mark, buffer, &found, &n_text);
  if (text == NULL) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("The text is damaged: it is not valid %s"),
                 found.charset);
    return NULL;
  }
  if (strlen (text) != n_text) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                         _ ("This is not a text file, or it is damaged: it holds zero bytes"));
    return NULL;
  }
  for (; n_text > 0 && text[n_text - 1] == DOS_END_OF_FILE; found.n_end_marks++)
    text[--n_text] = '\0';
  n_text = unify_newlines (text, n_text, &found, newlines);
  if (length != NULL)
    *length = n_text;
  if (form != NULL)
    *form = found;
  return g_steal_pointer (&text);
}

char *swarf_text_decode (const guint8 *bytes, gsize n_bytes, gsize *length, SwarfTextForm *form, GError **error) {
  return decode (bytes, n_bytes, &(char *){ NULL }, length, form, NULL, error);
}

/* A page fault for each 4 KiB would be a fifth of the time that a large program takes to read, so this asks for huge
 * pages. NULL for a small file and for any trouble, which the ordinary way then reports. */
static char *read_large_file (const char *path, const SwarfLoadWatch *watch, gsize *n_bytes) {
  GStatBuf status;
  if (g_stat (path, &status) != 0 || !S_ISREG (status.st_mode) || status.st_size < HUGE_PAGE_BYTES)
    return NULL;
  gsize room = (gsize)status.st_size + 1;
  g_autofree char *bytes = g_try_malloc (room);
  FILE *file = bytes != NULL ? fopen (path, "rbe") : NULL;
  if (file == NULL)
    return NULL;
  gsize n_unaligned = -(guintptr)bytes % HUGE_PAGE_BYTES;
  madvise (bytes + n_unaligned, room - n_unaligned, MADV_HUGEPAGE);
  for (gboolean has_more = TRUE; has_more && !g_cancellable_is_cancelled (watch->cancellable);) {
    gsize n_read = fread (bytes + *n_bytes, 1, MIN (room - *n_bytes, HUGE_PAGE_BYTES), file);
    *n_bytes += n_read;
    has_more = n_read == HUGE_PAGE_BYTES;
    if (watch->percent != NULL)
      g_atomic_int_set (watch->percent, (guint)((guint64)100 * *n_bytes / room));
  }
  if (fclose (file) != 0 || *n_bytes != room - 1)
    return NULL;
  bytes[*n_bytes] = '\0';
  return g_steal_pointer (&bytes);
}

const char *swarf_text_intern (const char *text) {
  static GMutex lock;
  static GStringChunk *texts;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lock);
  if (texts == NULL)
    texts = g_string_chunk_new (4096);
  return g_string_chunk_insert_const (texts, text);
}

char *swarf_text_load_exactly (const char *path, const SwarfLoadWatch *watch, gsize *length, SwarfTextForm *form,
                               guint8 **newlines, GError **error) {
  gsize n_bytes = 0;
  if (newlines != NULL)
    *newlines = NULL;
  g_autofree char *bytes = read_large_file (path, watch, &n_bytes);
  if (g_cancellable_set_error_if_cancelled (watch->cancellable, error))
    return NULL;
  if (bytes == NULL && !g_file_get_contents (path, &bytes, &n_bytes, error))
    return NULL;
  char *text = decode ((const guint8 *)bytes, n_bytes, &bytes, length, form, newlines, error);
  if (text == NULL)
    g_prefix_error (error, "%s: ", path);
  return text;
}

char *swarf_text_load (const char *path, gsize *length, SwarfTextForm *form, GError **error) {
  return swarf_text_load_exactly (path, &(SwarfLoadWatch){ 0 }, length, form, NULL, error);
}

static gboolean replace_file (const char *path, const char *bytes, gsize n_bytes, GError **error) {
  g_autofree char *real_path = realpath (path, NULL);
  const char *target = real_path != NULL ? real_path : path;
  GStatBuf before;
  gboolean existed = g_stat (target, &before) == 0;
  if (existed && (!S_ISREG (before.st_mode) || g_access (target, W_OK) != 0)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED, _ ("%s is read-only, or is not a file"), path);
    return FALSE;
  }
  int mode = existed ? (int)(before.st_mode & 0777) : 0666;
  if (!g_file_set_contents_full (target, bytes, (gssize)n_bytes,
                                 G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, mode, error))
    return FALSE;
  if (existed)
    g_chmod (target, mode); /* The umask may have taken some away. */
  return TRUE;
}

gboolean swarf_text_save_exactly (const char *path, GString *text, const SwarfTextForm *form, GError **error) {
  g_string_prepend (text, form->has_bom ? UTF8_BOM : "");
  for (guint i = 0; i < form->n_end_marks; i++)
    g_string_append_c (text, DOS_END_OF_FILE);
  if (g_str_equal (form->charset, "UTF-8") && is_utf8 (text->str, text->len))
    return replace_file (path, text->str, text->len, error);
  gsize n_read = 0, n_bytes = 0;
  g_autofree char *bytes = g_convert (text->str, (gssize)text->len, form->charset, "UTF-8", &n_read, &n_bytes, NULL);
  if (bytes != NULL)
    return replace_file (path, bytes, n_bytes, error);
  g_autofree char *character = g_utf8_substring (text->str + n_read, 0, 1);
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
               _ ("The file’s encoding, %s, cannot hold the character “%s”"), form->charset, character);
  return FALSE;
}

gboolean swarf_text_save (const char *path, const char *text, const SwarfTextForm *form, GError **error) {
  g_autoptr (GString) ended = g_string_new (NULL);
  for (const char *end; (end = strchr (text, '\n')) != NULL; text = end + 1)
    g_string_append (g_string_append_len (ended, text, end - text), form->newline);
  return swarf_text_save_exactly (path, g_string_append (ended, text), form, error);
}
