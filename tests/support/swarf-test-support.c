#include "support/swarf-test-support.h"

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
