#include "core/gcode/swarf-shelf.h"

#include <glib/gi18n-lib.h>

static SwarfOutline *add_file (SwarfShelf *self, SwarfSource *source, SwarfDialect dialect, gboolean is_guess) {
  SwarfOutline *file = swarf_outline_new (source, self->job->block_delete);
  file->dialect = dialect;
  file->dialect_is_guess = is_guess;
  g_ptr_array_add (self->files, file);
  return file;
}

void swarf_shelf_init (SwarfShelf *self, const SwarfJob *job) {
  *self = (SwarfShelf){ g_ptr_array_new_with_free_func ((GDestroyNotify)swarf_outline_free), .job = job };
  gboolean is_guess = job->dialect == SWARF_DIALECT_AUTO;
  add_file (self, job->source, is_guess ? swarf_profile_get_dialect (job->profile) : job->dialect, is_guess);
}

void swarf_shelf_clear (SwarfShelf *self) {
  g_clear_pointer (&self->files, g_ptr_array_unref);
  g_clear_pointer (&self->folders, g_strfreev);
}

/* Outlines are read in turn, and the macro files are fetched after the program's. */
gboolean swarf_shelf_is_ready (const SwarfShelf *self) {
  return self->has_macro_files && self->n_ready_files == self->files->len;
}

static gboolean add_macro_files (SwarfShelf *self, GError **error) {
  const SwarfProfile *profile = self->job->profile;
  const char *names[] = { profile->user_macro_file, profile->macro_file };
  self->has_macro_files = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    if (*names[i] == '\0')
      continue;
    g_autofree char *path = swarf_profile_resolve_path (profile, names[i]);
    SwarfSource *source = swarf_library_load (self->job->library, path, error);
    if (source == NULL) {
      g_prefix_error (error, "%s", _ ("The profile’s macro file cannot be read: "));
      return FALSE;
    }
    add_file (self, source, SWARF_DIALECT_EDING, FALSE);
    self->n_macro_files++;
  }
  return TRUE;
}

/* A dialect that the job names holds for the program. Another file may be from another hand, so what it proves holds
 * for it. */
static void settle_dialect (const SwarfShelf *self, SwarfOutline *file) {
  gboolean is_guess = FALSE;
  SwarfDialect found = swarf_clues_get_dialect (&file->clues, file->dialect, &is_guess);
  if (file == swarf_shelf_get_program (self) ? file->dialect_is_guess : !is_guess) {
    file->dialect = found;
    file->dialect_is_guess = is_guess;
  }
}

gboolean swarf_shelf_prepare (SwarfShelf *self, SwarfPlace *place, GError **error) {
  if (self->n_ready_files == self->files->len)
    return add_macro_files (self, error);
  SwarfOutline *file = self->files->pdata[self->n_ready_files];
  if (!swarf_outline_read_on (file, error)) {
    *place = (SwarfPlace){ swarf_source_get_name (file->source), file->n_read_lines };
    return FALSE;
  }
  if (swarf_outline_is_whole (file)) {
    settle_dialect (self, file);
    self->n_ready_files++;
  }
  return TRUE;
}

SwarfSubroutine swarf_shelf_find (const SwarfShelf *self, SwarfOutline *near, const char *label) {
  for (int i = near != NULL ? -1 : 0; i <= (int)self->n_macro_files; i++) {
    SwarfOutline *file = i < 0 ? near : self->files->pdata[i];
    guint mark = swarf_outline_find (file, label);
    if (mark != SWARF_NO_MARK)
      return (SwarfSubroutine){ file, mark };
  }
  return (SwarfSubroutine){ NULL, SWARF_NO_MARK };
}

/* A typed line is in no folder. */
static GStrv list_folders (const SwarfJob *job) {
  g_autoptr (GStrvBuilder) folders = g_strv_builder_new ();
  g_autofree char *beside = g_path_get_dirname (swarf_source_get_name (job->source));
  if (!job->is_mdi)
    g_strv_builder_add (folders, beside);
  g_auto (GStrv) macro_path = g_strsplit (job->profile->macro_path, ";", -1);
  for (char **entry = macro_path; *entry != NULL; entry++) {
    g_autofree char *folder = swarf_profile_resolve_path (job->profile, g_strstrip (*entry));
    if (**entry != '\0')
      g_strv_builder_add (folders, folder);
  }
  g_autofree char *data_folder = swarf_profile_dup_data_folder (job->profile);
  g_strv_builder_add (folders, data_folder);
  return g_strv_builder_end (folders);
}

SwarfOutline *swarf_shelf_open (SwarfShelf *self, const char *name, const SwarfOutline *caller, GError **error) {
  if (self->folders == NULL)
    self->folders = list_folders (self->job);
  SwarfSource *source = swarf_library_find (self->job->library, (const char *const *)self->folders, name, error);
  if (source == NULL)
    return NULL;
  for (guint i = 0; i < self->files->len; i++)
    if (((SwarfOutline *)self->files->pdata[i])->source == source)
      return self->files->pdata[i];
  return add_file (self, source, caller->dialect, caller->dialect_is_guess);
}
