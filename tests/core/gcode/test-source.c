#include <gio/gio.h>
#include <glib/gstdio.h>

#include "core/gcode/swarf-revisions.h"
#include "core/gcode/swarf-source-search.h"

typedef struct {
  const char *path, *text;
  guint n_lines, first, n_wanted;
  const char *expected;
} Case;

static const Case cases[] = {
  { "/source/empty", "", 0, 1, 1, "" },
  { "/source/last-newline", "a\nb\n", 2, 2, 1, "b\n" },
  { "/source/no-last-newline", "a\nb", 2, 2, 1, "b" },
  { "/source/blank-lines", "\n\nc\n", 3, 2, 2, "\nc\n" },
  { "/source/any-line-ends", "a\r\nb\rc\nd", 4, 1, 3, "a\nb\nc\n" },
  { "/source/to-the-end", "a\nb\nc\n", 3, 2, G_MAXUINT, "b\nc\n" },
  { "/source/past-the-end", "a\n", 1, 9, 1, "" },
};

static void test_case (gconstpointer data) {
  const Case *c = data;
  g_autoptr (SwarfSource) source = swarf_source_new ("name", c->text);
  g_assert_cmpuint (swarf_source_get_n_lines (source), ==, c->n_lines);
  g_autofree char *lines = swarf_source_dup_lines (source, c->first, c->n_wanted);
  g_assert_cmpstr (lines, ==, c->expected);
}

/* The file is gone when this returns: a source does not need it. */
static SwarfSource *load_bytes (const char *bytes, gssize length, GError **error) {
  g_autofree char *path = NULL;
  g_assert_true (g_close (g_file_open_tmp ("swarf-XXXXXX.nc", &path, NULL), NULL));
  g_assert_true (g_file_set_contents (path, bytes, length, NULL));
  SwarfSource *source = swarf_source_load (path, error);
  g_assert_cmpint (g_remove (path), ==, 0);
  g_assert_true (source == NULL || swarf_source_get_name (source) == g_intern_string (path));
  return source;
}

static void test_load (void) {
  static const char utf16[] = "\xFF\xFEX\0\r\0\n\0Y\0";
  g_autoptr (SwarfSource) source = load_bytes (utf16, sizeof utf16 - 1, NULL);
  g_assert_cmpstr (swarf_source_get_line (source, 2), ==, "Y");
  g_assert_cmpstr (swarf_source_get_form (source)->charset, ==, "UTF-16LE");
  g_assert_cmpstr (swarf_source_get_form (source)->newline, ==, "\r\n");
}

static void test_load_binary (void) {
  g_autoptr (GError) error = NULL;
  g_assert_null (load_bytes ("G0 X1\n\0G0 X2\n", 13, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA);
}

/* ---- Editing ---- */

static void assert_saves_as (const SwarfSource *source, const char *expected, gsize n_expected) {
  g_autofree char *path = NULL, *bytes = NULL;
  gsize n_bytes = 0;
  g_assert_true (g_close (g_file_open_tmp ("swarf-XXXXXX.nc", &path, NULL), NULL));
  g_assert_true (swarf_source_save (source, path, NULL));
  g_assert_true (g_file_get_contents (path, &bytes, &n_bytes, NULL));
  g_assert_cmpint (g_remove (path), ==, 0);
  g_assert_cmpmem (bytes, n_bytes, expected, n_expected);
}

typedef struct {
  const char *path, *file;
  gsize n_file;
  guint first, n_lines;
  const char *text, *saved;
  gsize n_saved;
} Edit;

#define BYTES(text) text, sizeof (text) - 1

static const Edit edits[] = {
  { "/source/edit/crlf", BYTES ("a\r\nb\r\nc"), 2, 1, "x\ny\n", BYTES ("a\r\nx\r\ny\r\nc") },
  { "/source/edit/mixed-ends", BYTES ("a\nb\r\nc\rd\r\ne\n"), 1, 5, "a\nB\nc\nD\ne\n", BYTES ("a\nB\r\nc\rD\r\ne\n") },
  { "/source/edit/mixed-insert", BYTES ("a\r\nb\nc\r"), 1, 3, "a\nx\nb\nc\n", BYTES ("a\r\nx\r\nb\nc\r") },
  { "/source/edit/mixed-last-line", BYTES ("a\r\nb\nc"), 3, 1, "c\nd", BYTES ("a\r\nb\nc\r\nd") },
  { "/source/edit/cr-meets-lf", BYTES ("a\rb\n\nc"), 2, 1, "", BYTES ("a\r\r\nc") },
  { "/source/edit/dos-end", BYTES ("a\r\nb\r\n\x1A\x1A"), 1, 1, "x\n", BYTES ("x\r\nb\r\n\x1A\x1A") },
  { "/source/edit/bom", BYTES ("\xEF\xBB\xBFG0\nM2\n"), 1, 1, "", BYTES ("\xEF\xBB\xBFM2\n") },
  { "/source/edit/code-page", BYTES ("(\x80)\nb\n"), 2, 1, "(ö)\n", BYTES ("(\x80)\n(\xF6)\n") },
  { "/source/edit/utf-16", BYTES ("\xFF\xFEX\0\r\0\n\0Y\0"), 2, 1, "Z", BYTES ("\xFF\xFEX\0\r\0\n\0Z\0") },
  { "/source/edit/append", BYTES ("a\n"), 2, 0, "b\r\n", BYTES ("a\nb\n") },
  { "/source/edit/empty-it", BYTES ("a\nb"), 1, G_MAXUINT, "", BYTES ("") },
};

static void test_edit (gconstpointer data) {
  const Edit *edit = data;
  g_autoptr (SwarfSource) source = load_bytes (edit->file, (gssize)edit->n_file, NULL);
  g_autoptr (SwarfSource) revised = swarf_source_revise (source, edit->first, edit->n_lines, edit->text);
  g_autoptr (SwarfSource) renamed = swarf_source_rename (revised, "other.nc");
  assert_saves_as (renamed, edit->saved, edit->n_saved);
  assert_saves_as (source, edit->file, edit->n_file);
}

/* Against a plain list of lines. */
static void test_many_edits (void) {
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GPtrArray) lines = g_ptr_array_new_null_terminated (0, g_free, TRUE);
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", "");
  for (guint round = 0; round < 300; round++) {
    guint from = g_rand_int_range (random, 0, (int)lines->len + 1), n_old = g_rand_int_range (random, 0, 3);
    g_autoptr (GString) text = g_string_new (NULL);
    g_ptr_array_remove_range (lines, from, MIN (n_old, lines->len - from));
    for (int i = g_rand_int_range (random, 0, 4); i > 0; i--) {
      g_ptr_array_insert (lines, (int)from, g_strdup_printf ("é%d\n", g_rand_int_range (random, 8, 12)));
      g_string_prepend (text, lines->pdata[from]);
    }
    g_autoptr (SwarfSource) before = source;
    source = swarf_source_revise (before, from + 1, n_old, text->str);
    g_assert_cmpuint (swarf_source_get_n_lines (source), ==, lines->len);
  }
  for (guint i = 0; i < lines->len; i++)
    g_assert_cmpmem (swarf_source_get_line (source, i + 1), swarf_source_measure_line (source, i + 1), lines->pdata[i],
                     strlen (lines->pdata[i]));
  g_autofree char *whole = g_strjoinv ("", (char **)lines->pdata);
  g_autofree char *checksum = swarf_source_dup_checksum (source);
  g_autofree char *expected = g_compute_checksum_for_string (G_CHECKSUM_SHA256, whole, -1);
  g_assert_cmpstr (checksum, ==, expected);
  g_assert_cmpuint (swarf_source_hash (source), ==, g_str_hash (whole));
  g_assert_cmpuint (swarf_source_measure (source), ==, strlen (whole));
}

static void add_revision (SwarfRevisions *revisions, const char *text, guint line, gboolean joins) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", text);
  swarf_revisions_add (revisions, source, line, joins);
}

static void assert_step (SwarfRevisions *revisions, gboolean backward, guint line, const char *text,
                         gboolean modified) {
  g_assert_cmpuint (swarf_revisions_step (revisions, backward), ==, line);
  g_assert_cmpstr (swarf_source_get_line (swarf_revisions_get_source (revisions), 1), ==, text);
  g_assert_cmpint (swarf_revisions_is_modified (revisions), ==, modified);
}

static void test_revisions (void) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", "a");
  g_autoptr (SwarfRevisions) revisions = swarf_revisions_new (source);
  add_revision (revisions, "ab", 5, TRUE);
  add_revision (revisions, "abc", 5, TRUE);
  swarf_revisions_mark_saved (revisions);
  add_revision (revisions, "abcd", 7, TRUE);
  assert_step (revisions, TRUE, 7, "abc", FALSE);
  assert_step (revisions, TRUE, 5, "a", TRUE);
  g_assert_false (swarf_revisions_can_step (revisions, TRUE));
  assert_step (revisions, FALSE, 5, "abc", FALSE);
  add_revision (revisions, "x", 9, TRUE);
  g_assert_false (swarf_revisions_can_step (revisions, FALSE));
  assert_step (revisions, TRUE, 9, "abc", FALSE);
}

static void test_search (void) {
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint line = 1; line <= 100; line++)
    g_string_append (text, line == 33 || line == 97 ? "(größe 1.5)\n" : "(größe 1x5)\n");
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", text->str);
  for (guint line = 0; line <= 101; line++) {
    g_assert_cmpuint (swarf_source_search (source, "ÖßE 1.5)", line, FALSE, NULL), ==,
                      line > 33 && line <= 97 ? 97 : 33);
    g_assert_cmpuint (swarf_source_search (source, "ÖßE 1.5)", line, TRUE, NULL), ==,
                      line >= 33 && line < 97 ? 33 : 97);
  }
  g_assert_cmpuint (swarf_source_search (source, "M6", 50, TRUE, NULL), ==, 0);
}

static void test_replace_all (void) {
  g_autoptr (SwarfSource) source = load_bytes ("f1.5 F1.5\r\nF125\nF1.5\rM2", -1, NULL);
  g_autoptr (SwarfSource) replaced = swarf_source_replace_all (source, "F1.5", "F\\0", NULL, NULL);
  assert_saves_as (replaced, BYTES ("F\\0 F\\0\r\nF125\nF\\0\rM2"));
  g_autoptr (SwarfSource) same = swarf_source_replace_all (source, "M6", "", NULL, NULL);
  g_assert_true (same == source);
}

/* Of 5 MiB, 2 are read at a time. */
static void test_watched_load (void) {
  g_autofree char *path = NULL, *text = g_strnfill (5 << 20, 'x');
  g_autoptr (GError) error = NULL;
  g_assert_true (g_close (g_file_open_tmp ("swarf-XXXXXX.nc", &path, NULL), NULL));
  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  guint percent = 0;
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (SwarfSource) source = swarf_source_load_watched (path, &(SwarfLoadWatch){ cancellable, &percent }, NULL);
  g_assert_cmpuint (swarf_source_measure (source), ==, 5 << 20);
  g_assert_cmpuint (percent, >=, 99);
  percent = 0;
  g_cancellable_cancel (cancellable);
  g_assert_null (swarf_source_load_watched (path, &(SwarfLoadWatch){ cancellable, &percent }, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_cmpuint (percent, ==, 0);
  g_assert_cmpint (g_remove (path), ==, 0);
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  g_test_add_func ("/source/load", test_load);
  g_test_add_func ("/source/load-binary", test_load_binary);
  for (gsize i = 0; i < G_N_ELEMENTS (edits); i++)
    g_test_add_data_func (edits[i].path, &edits[i], test_edit);
  g_test_add_func ("/source/edit/many", test_many_edits);
  g_test_add_func ("/source/revisions", test_revisions);
  g_test_add_func ("/source/search", test_search);
  g_test_add_func ("/source/replace-all", test_replace_all);
  g_test_add_func ("/source/watched-load", test_watched_load);
  return g_test_run ();
}
