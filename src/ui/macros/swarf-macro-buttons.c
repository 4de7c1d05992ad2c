#include "ui/macros/swarf-macro-buttons.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-shelf.h"
#include "core/profile/swarf-stored-file.h"

#define GROUP "buttons"
#define FORMAT 1

static void set_text (char **text, const char *value) {
  char *copy = g_strstrip (g_strdup (value));
  g_free (*text);
  *text = copy;
}

static char *dup_group (guint index) {
  return g_strdup_printf ("button.%u", index + 1);
}

/* ---- The defaults ---- */

/* Of "Sub user_1 ; Zero Z" or "Sub user_1 (Zero Z)". */
static char *dup_comment (const char *line) {
  const char *start = line + strcspn (line, ";(\n");
  if (*start != ';' && *start != '(')
    return g_strdup ("");
  return g_strstrip (g_strndup (start + 1, strcspn (start + 1, *start == '(' ? ")\n" : "\n")));
}

static void find_default (SwarfMacroButton *button, const SwarfShelf *shelf, guint number) {
  g_autofree char *name = g_strdup_printf ("user_%u", number);
  SwarfSubroutine found = swarf_shelf_find (shelf, NULL, swarf_label_for_sub (name, strlen (name)).text);
  if (found.file == NULL)
    return;
  guint line = swarf_outline_get_mark (found.file, found.mark)->line;
  g_autofree char *comment = dup_comment (swarf_source_get_line (found.file->source, line));
  g_autofree char *call = g_strconcat ("GoSub ", name, NULL);
  if (comment[0] != '\0')
    set_text (&button->label, comment);
  set_text (&button->gcode, call);
}

/* As a job finds them, so that a button is there exactly when its call would work. */
static void find_defaults (SwarfMacroButtons *self, SwarfProfile *profile) {
  g_autoptr (SwarfSource) nothing = swarf_source_new ("MDI", "");
  g_autoptr (GError) error = NULL;
  SwarfJob job = { nothing, profile, .library = swarf_library_new (), .is_mdi = TRUE };
  SwarfShelf shelf;
  SwarfPlace place = { 0 };
  swarf_shelf_init (&shelf, &job);
  while (error == NULL && !swarf_shelf_is_ready (&shelf))
    swarf_shelf_prepare (&shelf, &place, &error);
  for (guint i = 0; i < SWARF_N_MACRO_BUTTONS; i++) {
    self->defaults[i] = (SwarfMacroButton){ g_strdup_printf (_ ("Macro %u"), i + 1), g_strdup ("") };
    if (error == NULL)
      find_default (&self->defaults[i], &shelf, i + 1);
  }
  if (error != NULL)
    self->macro_file_problem = place.file != NULL
                                   ? g_strdup_printf ("%s:%u: %s", place.file, place.line, error->message)
                                   : g_strdup (error->message);
  swarf_shelf_clear (&shelf);
  swarf_library_unref (job.library);
}

/* ---- The file ---- */

char *swarf_macro_buttons_dup_path (const SwarfProfile *profile) {
  g_autofree char *data_folder = swarf_profile_dup_data_folder (profile);
  g_autofree char *name = g_path_get_basename (data_folder);
  g_autofree char *file = g_strconcat (name, ".ini", NULL);
  return g_build_filename (g_get_user_config_dir (), "swarf", "buttons", file, NULL);
}

static gboolean read_text (const SwarfStoredFile *file, const char *group, const char *key, const char *fallback,
                           char **text, GError **error) {
  g_autoptr (GError) cause = NULL;
  g_autofree char *given =
      g_key_file_has_key (file->keys, group, key, NULL) ? g_key_file_get_string (file->keys, group, key, &cause) : NULL;
  if (cause != NULL)
    return swarf_stored_file_fail (file, group, key, _ ("Write a new line as \\n, and a backslash as \\\\"), error);
  set_text (text, given != NULL ? given : fallback);
  return TRUE;
}

SwarfMacroButtons *swarf_macro_buttons_load (SwarfProfile *profile, GError **error) {
  g_autoptr (SwarfMacroButtons) self = g_new0 (SwarfMacroButtons, 1);
  self->path = swarf_macro_buttons_dup_path (profile);
  g_autofree char *text = swarf_stored_file_load_optional (self->path, error);
  g_auto (SwarfStoredFile) file = { 0 };
  if (text == NULL || !swarf_stored_file_parse (&file, text, self->path, GROUP, FORMAT, error))
    return NULL;
  find_defaults (self, profile);
  for (guint i = 0; i < SWARF_N_MACRO_BUTTONS; i++) {
    g_autofree char *group = dup_group (i);
    if (!read_text (&file, group, "label", self->defaults[i].label, &self->buttons[i].label, error) ||
        !read_text (&file, group, "gcode", self->defaults[i].gcode, &self->buttons[i].gcode, error))
      return NULL;
  }
  self->keys = g_key_file_ref (file.keys);
  return g_steal_pointer (&self);
}

/* What equals its default is left out, and so goes on following the macro file. */
static void store (GKeyFile *keys, const char *group, const char *key, const char *text, const char *fallback) {
  if (g_str_equal (text, fallback))
    g_key_file_remove_key (keys, group, key, NULL);
  else
    g_key_file_set_string (keys, group, key, text);
}

void swarf_macro_buttons_set (SwarfMacroButtons *self, guint index, const char *label, const char *gcode) {
  SwarfMacroButton *button = &self->buttons[index];
  g_autofree char *group = dup_group (index);
  set_text (&button->label, label);
  set_text (&button->gcode, gcode);
  if (button->label[0] == '\0')
    set_text (&button->label, self->defaults[index].label);
  store (self->keys, group, "label", button->label, self->defaults[index].label);
  store (self->keys, group, "gcode", button->gcode, self->defaults[index].gcode);
}

gboolean swarf_macro_buttons_save (const SwarfMacroButtons *self, GError **error) {
  return swarf_stored_file_save (&(SwarfStoredFile){ self->keys }, self->path, error);
}

void swarf_macro_buttons_free (SwarfMacroButtons *self) {
  for (guint i = 0; i < SWARF_N_MACRO_BUTTONS; i++) {
    g_free (self->buttons[i].label);
    g_free (self->buttons[i].gcode);
    g_free (self->defaults[i].label);
    g_free (self->defaults[i].gcode);
  }
  g_clear_pointer (&self->keys, g_key_file_unref);
  g_free (self->macro_file_problem);
  g_free (self->path);
  g_free (self);
}
