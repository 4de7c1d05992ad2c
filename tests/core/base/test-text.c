#include <glib/gstdio.h>

#include "core/base/swarf-text.h"
#include "support/swarf-test-support.h"

#define BYTES(literal) literal, sizeof (literal) - 1

typedef struct {
  const char *path;
  const char *bytes;
  gsize n_bytes;
  const char *text; /* NULL: refused. */
} Case;

static const Case cases[] = {
  { "/text/empty", BYTES (""), "" },
  { "/text/utf-8", BYTES ("(\xC3\x98)\nX\n"), "(Ø)\nX\n" },
  { "/text/utf-8-marked", BYTES ("\xEF\xBB\xBFX\r\nY"), "X\nY" },
  { "/text/carriage-returns", BYTES ("X\rY\r"), "X\nY\n" },
  { "/text/windows-1252", BYTES ("(\xD8 \x80)\r\n"), "(Ø €)\n" },
  { "/text/latin-1", BYTES ("(\x81\xD8)"), "(\xC2\x81Ø)" },
  { "/text/utf-16le-marked", BYTES ("\xFF\xFEX\0\r\0\n\0"), "X\n" },
  { "/text/utf-16be-unmarked", BYTES ("\0X\0Y\0\n"), "XY\n" },
  { "/text/utf-16-cut-short", BYTES ("\xFF\xFEX\0Y"), NULL },
  { "/text/zero-byte", BYTES ("G0 X1\0Y2 Z3\n"), NULL },
};

static void assert_file_holds (const char *path, const char *bytes, gsize n_bytes) {
  g_autofree char *found = NULL;
  gsize n_found = 0;
  g_assert_true (g_file_get_contents (path, &found, &n_found, NULL));
  g_assert_cmpmem (found, n_found, bytes, n_bytes);
}

static void test_round_trip (gconstpointer data) {
  const Case *c = data;
  g_autofree char *path = swarf_test_write_file ("a.nc", c->bytes, (gssize)c->n_bytes);
  g_autoptr (GError) error = NULL;
  SwarfTextForm form;
  g_autofree char *text = swarf_text_load (path, NULL, &form, &error);
  g_assert_cmpstr (text, ==, c->text);
  if (text == NULL) {
    swarf_assert_contains (error->message, "a.nc");
    return;
  }
  g_assert_cmpint (g_unlink (path), ==, 0);
  g_assert_true (swarf_text_save (path, text, &form, NULL));
  assert_file_holds (path, c->bytes, c->n_bytes);
}

/* Large files are read another way. Here the first byte that is not ASCII comes last. */
static void test_large (void) {
  g_autofree char *ascii = g_strnfill (5 << 20, 'a');
  g_autofree char *bytes = g_strconcat (ascii, "\r\n\xE9", NULL), *expected = g_strconcat (ascii, "\né", NULL);
  g_autofree char *path = swarf_test_write_file ("a.nc", bytes, -1);
  g_autofree char *text = swarf_text_load (path, NULL, NULL, NULL);
  g_assert_true (g_strcmp0 (text, expected) == 0);
}

static void test_unencodable (void) {
  g_autofree char *path = swarf_test_write_file ("a.nc", "old", -1);
  g_autoptr (GError) error = NULL;
  g_assert_false (swarf_text_save (path, "a Ж", &(SwarfTextForm){ "WINDOWS-1252", "\n" }, &error));
  swarf_assert_contains (error->message, "Ж");
  assert_file_holds (path, BYTES ("old"));
}

static void test_keeps_link_and_mode (void) {
  g_autofree char *path = swarf_test_write_file ("a.nc", "old", -1);
  g_autofree char *link = g_strconcat (path, ".link", NULL);
  g_assert_cmpint (symlink (path, link), ==, 0);
  g_assert_cmpint (g_chmod (path, 0660), ==, 0);
  g_assert_true (swarf_text_save (link, "new", &SWARF_TEXT_FORM_PLAIN, NULL));
  assert_file_holds (path, BYTES ("new"));
  GStatBuf after;
  g_assert_cmpint (g_stat (path, &after), ==, 0);
  g_assert_cmpint (after.st_mode & 0777, ==, 0660);
  g_assert_cmpint (g_unlink (link), ==, 0);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    g_test_add_data_func (cases[i].path, &cases[i], test_round_trip);
  g_test_add_func ("/text/save/unencodable", test_unencodable);
  g_test_add_func ("/text/save/keeps-link-and-mode", test_keeps_link_and_mode);
  g_test_add_func ("/text/large", test_large);
  return g_test_run ();
}
