#include "core/profile/swarf-stored-file.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/base/swarf-text.h"

/* GKeyFile knows only # comments, and Windows editors write ; ones. */
static char **split_lines (const char *text) {
  char **lines = g_strsplit (text, "\n", -1);
  for (char **line = lines; *line != NULL; line++)
    if (g_strstrip (*line)[0] == ';')
      **line = '#';
  return lines;
}

/* GKeyFile does not say where it gave up, so try each line by itself. */
static guint find_bad_line (char **lines) {
  gboolean in_group = FALSE;
  for (guint i = 0; lines[i] != NULL; i++) {
    g_autoptr (GKeyFile) keys = g_key_file_new ();
    g_autofree char *text = g_strconcat (in_group ? "[group]\n" : "", lines[i], "\n", NULL);
    if (!g_key_file_load_from_data (keys, text, strlen (text), G_KEY_FILE_NONE, NULL))
      return i + 1;
    in_group = in_group || lines[i][0] == '[';
  }
  return 0;
}

static gboolean check_format (SwarfStoredFile *self, const char *group, int format, GError **error) {
  g_autofree char *text = swarf_stored_file_dup (self, group, "format");
  gint64 found = format;
  if (text != NULL && !g_ascii_string_to_signed (text, 10, 1, G_MAXINT, &found, NULL)) {
    g_autofree char *cause = g_strdup_printf (_ ("“%s” is not a whole number from 1"), text);
    return swarf_stored_file_fail (self, group, "format", cause, error);
  }
  if (found > format)
    return swarf_stored_file_fail (self, group, "format", _ ("A newer Swarf wrote this file. Update Swarf to use it"),
                                   error);
  g_key_file_set_integer (self->keys, group, "format", format);
  return TRUE;
}

/* A link that leads nowhere is a fault, not a missing file. */
char *swarf_stored_file_load_optional (const char *path, GError **error) {
  gboolean exists = g_file_test (path, G_FILE_TEST_EXISTS) || g_file_test (path, G_FILE_TEST_IS_SYMLINK);
  return exists ? swarf_text_load (path, NULL, NULL, error) : g_strdup ("");
}

gboolean swarf_stored_file_parse (SwarfStoredFile *self, const char *text, const char *name, const char *group,
                                  int format, GError **error) {
  *self = (SwarfStoredFile){ g_key_file_new (), name, text };
  g_auto (GStrv) lines = split_lines (text);
  g_autofree char *tidy = g_strjoinv ("\n", lines);
  if (!g_key_file_load_from_data (self->keys, tidy, strlen (tidy),
                                  G_KEY_FILE_KEEP_COMMENTS | G_KEY_FILE_KEEP_TRANSLATIONS, NULL))
    return swarf_fail_in_file (error, name, find_bad_line (lines), "%s",
                               _ ("Expected a [group], a key=value under a group, or a # comment"));
  return check_format (self, group, format, error);
}

void swarf_stored_file_clear (SwarfStoredFile *self) {
  g_clear_pointer (&self->keys, g_key_file_unref);
}

char *swarf_stored_file_dup (const SwarfStoredFile *self, const char *group, const char *key) {
  char *value = g_key_file_get_value (self->keys, group, key, NULL);
  return value != NULL ? g_strstrip (value) : NULL;
}

guint swarf_stored_file_find_line (const SwarfStoredFile *self, const char *group, const char *key) {
  g_auto (GStrv) lines = split_lines (self->text);
  g_autofree char *header = g_strdup_printf ("[%s]", group);
  gboolean in_group = FALSE;
  guint found = 0;
  for (guint i = 0; lines[i] != NULL; i++) {
    if (lines[i][0] == '[')
      in_group = g_str_equal (lines[i], header);
    lines[i][strcspn (lines[i], "=")] = '\0';
    if (in_group && g_str_equal (g_strchomp (lines[i]), key))
      found = i + 1; /* The last one counts. */
  }
  return found;
}

gboolean swarf_stored_file_fail (const SwarfStoredFile *self, const char *group, const char *key, const char *cause,
                                 GError **error) {
  return swarf_fail_in_file (error, self->name, swarf_stored_file_find_line (self, group, key), "[%s] %s: %s", group,
                             key, cause);
}

gboolean swarf_stored_file_read_numbers (const SwarfStoredFile *self, const char *group, const char *key,
                                         double *values, guint n_values, GError **error) {
  g_autofree char *text = swarf_stored_file_dup (self, group, key);
  if (text == NULL)
    return TRUE;
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  gboolean ok = g_strv_length (words) == n_values;
  for (guint i = 0; ok && i < n_values; i++)
    ok = swarf_number_parse (words[i], &values[i]) && fabs (values[i]) < 1e15;
  return ok || swarf_stored_file_fail (self, group, key, _ ("The value is damaged"), error);
}

void swarf_stored_file_write_numbers (SwarfStoredFile *self, const char *group, const char *key, const double *values,
                                      guint n_values) {
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; i < n_values; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? " " : "", swarf_number_short (values[i], 9).text);
  g_key_file_set_value (self->keys, group, key, text->str);
}

gboolean swarf_stored_file_save (const SwarfStoredFile *self, const char *path, GError **error) {
  g_autofree char *folder = g_path_get_dirname (path);
  if (g_mkdir_with_parents (folder, 0700) != 0) {
    int cause = errno;
    g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (cause), _ ("Cannot create the folder %s: %s"), folder,
                 g_strerror (cause));
    return FALSE;
  }
  g_autofree char *text = g_key_file_to_data (self->keys, NULL, NULL);
  return swarf_text_save (path, text, &SWARF_TEXT_FORM_PLAIN, error);
}
