/* swarf-stored-file.h: a key file with a format number, whose errors name their line. */
#pragma once

#include <glib.h>

typedef struct {
  GKeyFile *keys;
  const char *name; /* Both are borrowed. */
  const char *text;
} SwarfStoredFile;

/* The text of a file that need not exist, and is then empty. */
char *swarf_stored_file_load_optional (const char *path, GError **error);
/* Reads text whose `format` key, in `group`, is missing or no higher than `format`. Clear it even if this fails. */
gboolean swarf_stored_file_parse (SwarfStoredFile *self, const char *text, const char *name, const char *group,
                                  int format, GError **error);
void swarf_stored_file_clear (SwarfStoredFile *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SwarfStoredFile, swarf_stored_file_clear)

/* Without blanks around it; NULL if it is missing. */
char *swarf_stored_file_dup (const SwarfStoredFile *self, const char *group, const char *key);
/* The line that gives a key its value, or 0. */
guint swarf_stored_file_find_line (const SwarfStoredFile *self, const char *group, const char *key);
/* Sets an error that names the file, the line and the key, and returns FALSE. */
gboolean swarf_stored_file_fail (const SwarfStoredFile *self, const char *group, const char *key, const char *cause,
                                 GError **error);
/* Numbers with spaces between them. A missing key leaves them as they are. */
gboolean swarf_stored_file_read_numbers (const SwarfStoredFile *self, const char *group, const char *key,
                                         double *values, guint n_values, GError **error);
void swarf_stored_file_write_numbers (SwarfStoredFile *self, const char *group, const char *key, const double *values,
                                      guint n_values);
/* Creates the folder and replaces the file atomically. */
gboolean swarf_stored_file_save (const SwarfStoredFile *self, const char *path, GError **error);
