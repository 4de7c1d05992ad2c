#include "support/swarf-test-support.h"

#include <ftw.h>
#include <locale.h>
#include <stdio.h>

static char *home;

static int remove_entry (const char *path, const struct stat *status, int type, struct FTW *walk) {
  return remove (path);
}

static void remove_home (void) {
  nftw (home, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void swarf_test_init_isolated (int *argc, char ***argv) {
  static const char *const variables[] = { "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME" };
  home = g_dir_make_tmp ("swarf-test-XXXXXX", NULL);
  g_assert_nonnull (home);
  for (gsize i = 0; i < G_N_ELEMENTS (variables); i++) {
    g_autofree char *folder = g_build_filename (home, variables[i], NULL);
    g_setenv (variables[i], folder, TRUE);
  }
  atexit (remove_home);
  g_test_init (argc, argv, NULL);
}

char *swarf_test_profile_dup_text (const char *more) {
  return g_strconcat ("[machine]\nformat=1\n[motion]\npath-tolerance=0.02\n[spindle]\nramp-time=0\n"
                      "[axis.x]\nsteps-per-unit=400\nmin=-1000\nmax=1000\nmax-velocity=150\nmax-acceleration=1000\n"
                      "[axis.y]\nsteps-per-unit=400\nmin=-1000\nmax=1000\nmax-velocity=150\nmax-acceleration=1000\n"
                      "[axis.z]\nsteps-per-unit=400\nmin=-200\nmax=200\nmax-velocity=80\nmax-acceleration=600\n",
                      more, NULL);
}

SwarfProfile *swarf_test_profile_new (const char *more) {
  g_autoptr (GError) error = NULL;
  g_autofree char *text = swarf_test_profile_dup_text (more);
  SwarfProfile *profile = swarf_profile_parse (text, "test.ini", &error);
  g_assert_no_error (error);
  return profile;
}

char *swarf_test_write_file (const char *name, const char *contents, gssize length) {
  g_autoptr (GError) error = NULL;
  char *path = g_build_filename (g_get_user_cache_dir (), name, NULL);
  g_autofree char *folder = g_path_get_dirname (path);
  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  g_file_set_contents (path, contents, length, &error);
  g_assert_no_error (error);
  return path;
}

void swarf_test_use_decimal_commas (gboolean use) {
  g_setenv ("LOCPATH", g_test_get_dir (G_TEST_BUILT), TRUE);
  g_assert_nonnull (setlocale (LC_NUMERIC, use ? "de_DE.UTF-8" : "C"));
  g_assert_cmpstr (localeconv ()->decimal_point, ==, use ? "," : ".");
}
