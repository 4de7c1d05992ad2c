#include "core/gcode/swarf-hooks.h"

#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-shelf.h"

typedef struct {
  SwarfJob job;
  SwarfShelf shelf;
} Files;

static void clear_files (Files *self) {
  swarf_shelf_clear (&self->shelf);
  swarf_job_clear (&self->job);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Files, clear_files)

static gboolean read_files (Files *self, SwarfProfile *profile, GError **error) {
  g_autoptr (SwarfSource) empty = swarf_source_new ("", "");
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  g_autoptr (GError) cause = NULL;
  SwarfPlace place = { 0 };
  swarf_job_copy (&self->job, &(SwarfJob){ empty, profile, work });
  swarf_shelf_init (&self->shelf, &self->job);
  while (!swarf_shelf_is_ready (&self->shelf))
    if (!swarf_shelf_prepare (&self->shelf, &place, &cause))
      return place.file != NULL ? swarf_fail_in_file (error, place.file, place.line, "%s", cause->message)
                                : swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", cause->message);
  return TRUE;
}

static gboolean add_call (const Files *self, const char *name, GString *lines) {
  if (swarf_shelf_find (&self->shelf, NULL, swarf_label_for_sub (name, strlen (name)).text).file == NULL)
    return FALSE;
  g_string_append_printf (lines, "GOSUB %s\n", name);
  return TRUE;
}

gboolean swarf_hooks_find (SwarfProfile *profile, const char *name, SwarfSource **source, GError **error) {
  g_auto (Files) files = { 0 };
  g_autoptr (GString) lines = g_string_new (NULL);
  *source = NULL;
  if (!read_files (&files, profile, error))
    return FALSE;
  if (add_call (&files, name, lines))
    *source = swarf_source_new (name, lines->str);
  return TRUE;
}

static gboolean add_axes (const Files *self, guint axes, GString *lines) {
  const SwarfProfile *profile = self->job.profile;
  gboolean has_call = FALSE;
  axes &= swarf_profile_get_axes (profile);
  for (int axis; (axis = swarf_profile_find_first_homed (profile, axes)) >= 0; axes &= ~(1U << axis)) {
    g_autofree char *name = g_strdup_printf ("home_%c", g_ascii_tolower (SWARF_AXIS_LETTERS[axis]));
    if (add_call (self, name, lines))
      has_call = TRUE;
    else if (swarf_profile_get_switched_axes (profile) >> axis & 1)
      g_string_append_printf (lines, "Home %c\n", SWARF_AXIS_LETTERS[axis]);
  }
  return has_call;
}

gboolean swarf_hooks_find_homing (SwarfProfile *profile, guint axes, SwarfSource **source, GError **error) {
  g_auto (Files) files = { 0 };
  g_autoptr (GString) lines = g_string_new (NULL);
  *source = NULL;
  if (!read_files (&files, profile, error))
    return FALSE;
  if ((axes == SWARF_ALL_AXES && add_call (&files, "home_all", lines)) || add_axes (&files, axes, lines))
    *source = swarf_source_new (_ ("Homing"), lines->str);
  return TRUE;
}
