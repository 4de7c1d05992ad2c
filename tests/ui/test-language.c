/* The language setting, in the real program. Its help needs no display. */
#include <gio/gio.h>

#include "support/swarf-test-support.h"

static void assert_help (const char *setting, const char *locale, const char *desktop_language, const char *expected) {
  g_autofree char *swarf = g_test_build_filename (G_TEST_BUILT, "../src/ui/swarf", NULL);
  g_autofree char *translations = g_test_build_filename (G_TEST_BUILT, "../po", NULL);
  g_autofree char *text = g_strdup_printf ("[interface]\r\nlanguage = %s\r\n", setting);
  g_autofree char *profile = swarf_test_write_file ("machine.ini", text, -1);
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE);
  g_subprocess_launcher_setenv (launcher, "SWARF_LOCALE_DIR", translations, TRUE);
  g_subprocess_launcher_setenv (launcher, "LC_ALL", locale, TRUE);
  g_subprocess_launcher_setenv (launcher, "LANGUAGE", desktop_language, TRUE);
  g_autoptr (GSubprocess) process =
      g_subprocess_launcher_spawn (launcher, NULL, swarf, "--profile", profile, "--help", NULL);
  g_autofree char *help = NULL;
  g_assert_true (g_subprocess_communicate_utf8 (process, NULL, NULL, &help, NULL, NULL));
  swarf_assert_contains (help, expected);
}

static void test_setting (void) {
  assert_help ("de", "C", "", "Die Version ausgeben");
  assert_help ("nl", "C.UTF-8", "de", "De versie tonen");
  assert_help ("en", "C.UTF-8", "de", "Print the version");
  assert_help ("auto", "C.UTF-8", "de", "Die Version ausgeben");
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/language/setting", test_setting);
  return g_test_run ();
}
