#include "core/commission/swarf-password.h"

#include <crypt.h>
#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "core/base/swarf-error.h"

char *swarf_password_dup_path (void) {
  return g_build_filename (g_get_user_config_dir (), "swarf", "password", NULL);
}

gboolean swarf_password_is_set (void) {
  g_autofree char *path = swarf_password_dup_path ();
  return g_file_test (path, G_FILE_TEST_EXISTS);
}

/* `method` is a fresh salt, or a hash whose salt is to be used again. */
static char *dup_hash (const char *password, const char *method) {
  g_autofree struct crypt_data *data = g_new0 (struct crypt_data, 1);
  return g_strdup (crypt_rn (password, method, data, sizeof *data));
}

gboolean swarf_password_matches (const char *password) {
  g_autofree char *path = swarf_password_dup_path ();
  g_autofree char *stored = NULL;
  if (!g_file_get_contents (path, &stored, NULL, NULL))
    return FALSE;
  g_autofree char *hash = dup_hash (password, g_strstrip (stored));
  return g_strcmp0 (hash, stored) == 0;
}

gboolean swarf_password_set (const char *password, GError **error) {
  g_autofree char *path = swarf_password_dup_path ();
  g_autofree char *folder = g_path_get_dirname (path);
  if (password[0] == '\0')
    return g_remove (path) == 0 || errno == ENOENT ||
           swarf_fail (error, SWARF_ERROR_USAGE, _ ("Cannot remove %s: %s"), path, g_strerror (errno));
  char salt[CRYPT_GENSALT_OUTPUT_SIZE];
  g_autofree char *hash =
      crypt_gensalt_rn (NULL, 0, NULL, 0, salt, sizeof salt) != NULL ? dup_hash (password, salt) : NULL;
  if (hash == NULL)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("That password cannot be used: %s"), g_strerror (errno));
  g_mkdir_with_parents (folder, 0700);
  return g_file_set_contents_full (path, hash, -1, G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE, 0600,
                                   error);
}
