#include "core/gcode/swarf-library.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/swarf-diagnostic.h"
#include "core/base/swarf-error.h"
#include "core/gcode/swarf-bounds.h"

#define BYTES_PER_MB 1000000

struct _SwarfLibrary {
  GMutex lock;
  GHashTable *sources; /* By absolute path or by bare name; NULL for a name that no folder has. */
  GPtrArray *drafts;
  gint64 n_bytes;
};

static void unref_source (gpointer source) {
  if (source != NULL)
    swarf_source_unref (source);
}

SwarfLibrary *swarf_library_new (void) {
  SwarfLibrary *self = g_atomic_rc_box_new0 (SwarfLibrary);
  g_mutex_init (&self->lock);
  self->sources = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, unref_source);
  self->drafts = g_ptr_array_new_with_free_func (unref_source);
  return self;
}

SwarfLibrary *swarf_library_ref (SwarfLibrary *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear (gpointer data) {
  SwarfLibrary *self = data;
  g_hash_table_unref (self->sources);
  g_ptr_array_unref (self->drafts);
  g_mutex_clear (&self->lock);
}

void swarf_library_unref (SwarfLibrary *self) {
  g_atomic_rc_box_release_full (self, clear);
}

void swarf_library_put_draft (SwarfLibrary *self, SwarfSource *draft) {
  g_ptr_array_add (self->drafts, swarf_source_ref (draft));
}

static int compare_names (gconstpointer a, gconstpointer b) {
  return strcmp (*(const char *const *)a, *(const char *const *)b);
}

GPtrArray *swarf_library_list (SwarfLibrary *self) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  g_autoptr (GList) sources = g_hash_table_get_values (self->sources);
  GPtrArray *names = g_ptr_array_new ();
  for (const GList *link = sources; link != NULL; link = link->next)
    if (link->data != NULL)
      g_ptr_array_add (names, (gpointer)swarf_source_get_name (link->data));
  g_ptr_array_sort (names, compare_names);
  return names;
}

/* Only a plain file: reading a pipe or a device might never end. */
static SwarfSource *read_file (SwarfLibrary *self, const char *path, GError **error) {
  for (guint i = 0; i < self->drafts->len; i++)
    if (swarf_place_is_in ((SwarfPlace){ swarf_source_get_name (self->drafts->pdata[i]) }, path))
      return swarf_source_ref (self->drafts->pdata[i]);
  g_autofree char *shown = g_filename_display_name (path);
  GStatBuf status;
  if (g_stat (path, &status) != 0 || !S_ISREG (status.st_mode)) {
    swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s is missing, or is not a plain file"), shown);
    return NULL;
  }
  if (self->n_bytes + status.st_size > (gint64)SWARF_MAX_LIBRARY_MB * BYTES_PER_MB) {
    swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("With %s, the files that the program calls hold more than %d MB"), shown,
                SWARF_MAX_LIBRARY_MB);
    return NULL;
  }
  self->n_bytes += status.st_size;
  return swarf_source_load (path, error);
}

SwarfSource *swarf_library_load (SwarfLibrary *self, const char *path, GError **error) {
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  g_autofree char *key = g_canonicalize_filename (path, NULL);
  SwarfSource *source = g_hash_table_lookup (self->sources, key);
  if (source == NULL && (source = read_file (self, key, error)) != NULL)
    g_hash_table_insert (self->sources, g_steal_pointer (&key), source);
  return source;
}

/* With every link followed. */
static gboolean is_in_folders (const char *path, const char *const *folders) {
  g_autofree char *real_path = realpath (path, NULL);
  g_autofree char *home = real_path != NULL ? g_path_get_dirname (real_path) : NULL;
  for (; home != NULL && *folders != NULL; folders++) {
    g_autofree char *folder = realpath (*folders, NULL);
    if (g_strcmp0 (folder, home) == 0)
      return TRUE;
  }
  return FALSE;
}

static gboolean search (SwarfLibrary *self, const char *const *folders, const char *name, SwarfSource **source,
                        GError **error) {
  if (g_hash_table_size (self->sources) >= SWARF_MAX_LIBRARY_FILES)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The program calls more than %d files"), SWARF_MAX_LIBRARY_FILES);
  for (const char *const *folder = folders; *folder != NULL; folder++) {
    g_autofree char *path = g_build_filename (*folder, name, NULL);
    if (!g_file_test (path, G_FILE_TEST_EXISTS))
      continue;
    if (!is_in_folders (path, folders))
      return swarf_fail (error, SWARF_ERROR_PROGRAM,
                         _ ("“%s” is a link to a folder that programs may not read. Put that on the macro path"), name);
    *source = read_file (self, path, error);
    return *source != NULL;
  }
  return TRUE;
}

SwarfSource *swarf_library_find (SwarfLibrary *self, const char *const *folders, const char *name, GError **error) {
  if (strpbrk (name, "/\\") != NULL) {
    swarf_fail (
        error, SWARF_ERROR_PROGRAM,
        _ ("“%s” names a folder. Give just the file’s name, and put it beside the program or on the macro path"), name);
    return NULL;
  }
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  SwarfSource *source = NULL;
  if (!g_hash_table_lookup_extended (self->sources, name, NULL, (gpointer *)&source) &&
      search (self, folders, name, &source, error))
    g_hash_table_insert (self->sources, g_strdup (name), source);
  return source;
}
