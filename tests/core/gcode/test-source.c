#include <gio/gio.h>
#include <glib/gstdio.h>

#include "core/gcode/swarf-source.h"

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

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_case);
  g_test_add_func ("/source/load", test_load);
  g_test_add_func ("/source/load-binary", test_load_binary);
  return g_test_run ();
}
