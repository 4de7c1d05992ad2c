#include "ui/input/swarf-bindings.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"

#define GROUP "keys"
#define FORMAT 1

static SwarfBinding *get (const GArray *bindings, guint index) {
  return &g_array_index (bindings, SwarfBinding, index);
}

/* ---- Asking ---- */

static const SwarfUiCommand *look_up_in_layer (const SwarfBindings *self, const SwarfTrigger *trigger, guint *n_found) {
  const SwarfUiCommand *found = NULL;
  for (guint i = 0; i < self->all->len; i++) {
    const SwarfBinding *binding = get (self->all, i);
    if (!swarf_trigger_equal (&binding->trigger, trigger))
      continue;
    if (binding->command->halts)
      return binding->command;
    found = binding->command;
    ++*n_found;
  }
  return *n_found == 1 ? found : NULL;
}

const SwarfUiCommand *swarf_bindings_look_up (const SwarfBindings *self, const SwarfTrigger *trigger) {
  guint n_found = 0;
  const SwarfUiCommand *command = look_up_in_layer (self, trigger, &n_found);
  if (command != NULL || n_found > 0 || !trigger->is_shifted)
    return command;
  return look_up_in_layer (self, &(SwarfTrigger){ trigger->code, trigger->modifiers, trigger->is_pad }, &n_found);
}

const SwarfUiCommand *swarf_bindings_find_rival (const SwarfBindings *self, const SwarfTrigger *trigger,
                                                 const SwarfUiCommand *command) {
  for (guint i = 0; i < self->all->len; i++)
    if (get (self->all, i)->command != command && swarf_trigger_equal (&get (self->all, i)->trigger, trigger))
      return get (self->all, i)->command;
  return NULL;
}

char *swarf_bindings_dup_conflict (const SwarfBindings *self, const SwarfUiCommand *command,
                                   const SwarfTrigger *trigger) {
  const SwarfUiCommand *rival = swarf_bindings_find_rival (self, trigger, command);
  gboolean enables = trigger->is_pad && trigger->code == self->gamepad.enable_button && !command->halts;
  if (!enables && (rival == NULL || swarf_bindings_look_up (self, trigger) == command))
    return NULL;
  g_autofree char *key = swarf_trigger_dup_label (trigger);
  g_autofree char *own = swarf_ui_command_dup_label (command);
  if (enables)
    return g_strdup_printf (_ ("%s does not do “%s”, as it is the enable button"), key, own);
  g_autofree char *other = swarf_ui_command_dup_label (rival);
  return g_strdup_printf (_ ("%s does not do “%s”, as it is also bound to “%s”"), key, own, other);
}

const SwarfTrigger *swarf_bindings_find_key (const SwarfBindings *self, const SwarfUiCommand *command) {
  for (guint i = 0; i < self->all->len; i++) {
    const SwarfTrigger *trigger = &get (self->all, i)->trigger;
    if (get (self->all, i)->command == command && !trigger->is_pad && !trigger->is_shifted && trigger->code != 0 &&
        swarf_bindings_look_up (self, trigger) == command)
      return trigger;
  }
  return NULL;
}

static gboolean check_key (const SwarfUiCommand *command, const SwarfTrigger *trigger, GError **error) {
  if (trigger->is_pad)
    return TRUE;
  if (trigger->code == GDK_KEY_Escape)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Escape always stops the machine, and cannot be bound"));
  if ((trigger->code == GDK_KEY_Tab && (trigger->modifiers & ~GDK_SHIFT_MASK) == 0) ||
      (trigger->code == GDK_KEY_F10 && trigger->modifiers == 0))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Tab moves the focus and F10 opens the menu. Choose another key"));
  if (trigger->code == 0 && command->deed != SWARF_DEED_PACE)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Shift, Ctrl or Alt by itself can only change the jog speed"));
  return TRUE;
}

gboolean swarf_bindings_check (const SwarfBindings *self, const SwarfUiCommand *command, const SwarfTrigger *trigger,
                               GError **error) {
  if (trigger->is_pad && trigger->code == self->gamepad.enable_button)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("That is the gamepad’s enable button"));
  return check_key (command, trigger, error);
}

/* ---- Layers ---- */

static gboolean has_binding (const GArray *bindings, const SwarfBinding *binding) {
  for (guint i = 0; i < bindings->len; i++)
    if (get (bindings, i)->command == binding->command &&
        swarf_trigger_equal (&get (bindings, i)->trigger, &binding->trigger))
      return TRUE;
  return FALSE;
}

static gboolean read_triggers (GArray *layer, const SwarfUiCommand *command, const char *text, GError **error) {
  g_auto (GStrv) names = g_strsplit_set (text != NULL ? text : "", " \t", -1);
  for (char **name = names; *name != NULL; name++) {
    SwarfBinding binding = { command };
    if (**name == '\0')
      continue;
    if (!swarf_trigger_parse (*name, &binding.trigger, error) || !check_key (command, &binding.trigger, error))
      return FALSE;
    if (!has_binding (layer, &binding))
      g_array_append_val (layer, binding);
  }
  return TRUE;
}

static void drop_command (GArray *bindings, const SwarfUiCommand *command, gboolean drops_pad) {
  for (guint i = bindings->len; i-- > 0;)
    if (get (bindings, i)->command == command && (drops_pad || !get (bindings, i)->trigger.is_pad))
      g_array_remove_index (bindings, i);
}

static void lay_over (GArray *bindings, const GArray *layer) {
  for (guint j = 0; j < layer->len; j++)
    for (guint i = bindings->len; i-- > 0;)
      if (swarf_trigger_equal (&get (bindings, i)->trigger, &get (layer, j)->trigger))
        g_array_remove_index (bindings, i);
  g_array_append_vals (bindings, layer->data, layer->len);
}

static void read_own_triggers (GArray *layer, const SwarfUiCommand *command, const char *text) {
  g_autoptr (GError) error = NULL;
  g_return_if_fail (command != NULL);
  if (!read_triggers (layer, command, text, &error))
    g_critical ("%s: %s", command->id, error->message);
}

static void start_from_map (SwarfBindings *self) {
  g_array_set_size (self->all, 0);
  for (const SwarfUiCommand *const *command = swarf_catalogue_get_all (); *command != NULL; command++)
    read_own_triggers (self->all, *command, (*command)->keys);
  g_autoptr (GArray) layer = g_array_new (FALSE, FALSE, sizeof (SwarfBinding));
  for (guint i = 0; i < self->map->n_rows; i++) {
    const SwarfKeyMapRow *row = &self->map->rows[i];
    const SwarfUiCommand *command = swarf_catalogue_find (row->command);
    drop_command (self->all, command, strstr (row->keys, "pad:") != NULL);
    read_own_triggers (layer, command, row->keys);
  }
  lay_over (self->all, layer);
}

static void warn (SwarfBindings *self, const SwarfStoredFile *file, const char *group, const char *key,
                  const char *cause) {
  guint line = swarf_stored_file_find_line (file, group, key);
  g_autofree char *name = g_filename_display_name (file->name);
  g_autofree char *place = line != 0 ? g_strdup_printf ("%s:%u", name, line) : g_strdup (name);
  g_ptr_array_add (self->warnings, g_strdup_printf ("%s: [%s] %s: %s", place, group, key, cause));
}

static void warn_of_conflicts (SwarfBindings *self, const SwarfStoredFile *file) {
  for (guint i = 0; i < self->all->len; i++) {
    const SwarfBinding *binding = get (self->all, i);
    g_autofree char *conflict = swarf_bindings_dup_conflict (self, binding->command, &binding->trigger);
    if (conflict != NULL)
      warn (self, file, self->map->id, binding->command->id, conflict);
  }
}

static gboolean read_changes (SwarfBindings *self, const SwarfStoredFile *file, GError **error) {
  const char *group = self->map->id;
  g_autoptr (GArray) layer = g_array_new (FALSE, FALSE, sizeof (SwarfBinding));
  g_auto (GStrv) ids = g_key_file_get_keys (file->keys, group, NULL, NULL);
  start_from_map (self);
  for (char **id = ids; id != NULL && *id != NULL; id++) {
    const SwarfUiCommand *command = swarf_catalogue_find (*id);
    g_autofree char *text = swarf_stored_file_dup (file, group, *id);
    g_autoptr (GError) cause = NULL;
    if (command == NULL)
      warn (self, file, group, *id, _ ("There is no such command"));
    else if (!read_triggers (layer, command, text, &cause))
      return swarf_stored_file_fail (file, group, *id, cause->message, error);
    drop_command (self->all, command, TRUE);
  }
  lay_over (self->all, layer);
  warn_of_conflicts (self, file);
  return TRUE;
}

/* ---- Changing ---- */

static void store_command (SwarfBindings *self, const SwarfUiCommand *command) {
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; i < self->all->len; i++) {
    if (get (self->all, i)->command != command)
      continue;
    g_autofree char *name = swarf_trigger_dup_name (&get (self->all, i)->trigger);
    g_string_append_printf (text, "%s%s", text->len > 0 ? " " : "", name);
  }
  g_key_file_set_value (self->keys, self->map->id, command->id, text->str);
}

void swarf_bindings_remove (SwarfBindings *self, const SwarfUiCommand *command, const SwarfTrigger *trigger) {
  for (guint i = self->all->len; i-- > 0;)
    if (get (self->all, i)->command == command && swarf_trigger_equal (&get (self->all, i)->trigger, trigger))
      g_array_remove_index (self->all, i);
  store_command (self, command);
}

gboolean swarf_bindings_add (SwarfBindings *self, const SwarfUiCommand *command, const SwarfTrigger *trigger,
                             GError **error) {
  SwarfBinding binding = { command, *trigger };
  if (!swarf_bindings_check (self, command, trigger, error))
    return FALSE;
  for (const SwarfUiCommand *rival; (rival = swarf_bindings_find_rival (self, &binding.trigger, command)) != NULL;)
    swarf_bindings_remove (self, rival, &binding.trigger);
  if (!has_binding (self->all, &binding))
    g_array_append_val (self->all, binding);
  store_command (self, command);
  return TRUE;
}

gboolean swarf_bindings_choose_map (SwarfBindings *self, const SwarfKeyMap *map, GError **error) {
  g_autofree char *text = g_key_file_to_data (self->keys, NULL, NULL);
  self->map = map;
  g_key_file_set_value (self->keys, GROUP, "map", map->id);
  g_ptr_array_set_size (self->warnings, 0);
  return read_changes (self, &(SwarfStoredFile){ self->keys, self->path, text }, error);
}

gboolean swarf_bindings_has_changes (const SwarfBindings *self) {
  for (const SwarfUiCommand *const *command = swarf_catalogue_get_all (); *command != NULL; command++)
    if (self->keys != NULL && g_key_file_has_key (self->keys, self->map->id, (*command)->id, NULL))
      return TRUE;
  return FALSE;
}

/* Key by key, so that those of a newer Swarf stay. */
void swarf_bindings_reset (SwarfBindings *self) {
  for (const SwarfUiCommand *const *command = swarf_catalogue_get_all (); *command != NULL; command++)
    g_key_file_remove_key (self->keys, self->map->id, (*command)->id, NULL);
  start_from_map (self);
}

/* ---- The file ---- */

char *swarf_bindings_dup_default_path (void) {
  return g_build_filename (g_get_user_config_dir (), "swarf", "keys.ini", NULL);
}

static const SwarfKeyMap *find_map (const char *id) {
  for (guint i = 0; i < SWARF_N_KEY_MAPS; i++)
    if (g_str_equal (swarf_key_maps[i].id, id))
      return &swarf_key_maps[i];
  return NULL;
}

/* A misspelt enable-button must not go unnoticed. */
static void warn_of_unknown_keys (SwarfBindings *self, const SwarfStoredFile *file) {
  g_auto (GStrv) groups = g_key_file_get_groups (file->keys, NULL);
  for (char **group = groups; *group != NULL; group++) {
    g_auto (GStrv) keys = find_map (*group) == NULL ? g_key_file_get_keys (file->keys, *group, NULL, NULL) : NULL;
    for (char **key = keys; key != NULL && *key != NULL; key++)
      if (g_str_equal (*group, GROUP) ? !g_str_equal (*key, "format") && !g_str_equal (*key, "map")
                                      : !swarf_gamepad_settings_has_key (*group, *key))
        warn (self, file, *group, *key, _ ("There is no such setting"));
  }
}

SwarfBindings *swarf_bindings_new_empty (void) {
  SwarfBindings *self = g_new0 (SwarfBindings, 1);
  self->map = &swarf_key_maps[0];
  self->all = g_array_new (FALSE, FALSE, sizeof (SwarfBinding));
  self->warnings = g_ptr_array_new_with_free_func (g_free);
  self->gamepad = swarf_gamepad_settings_get_defaults ();
  self->gamepad.is_on = FALSE;
  return self;
}

SwarfBindings *swarf_bindings_load (const char *path, GError **error) {
  g_autofree char *text = swarf_stored_file_load_optional (path, error);
  g_auto (SwarfStoredFile) file = { 0 };
  if (text == NULL || !swarf_stored_file_parse (&file, text, path, GROUP, FORMAT, error))
    return NULL;
  g_autoptr (SwarfBindings) self = swarf_bindings_new_empty ();
  g_autofree char *map_id = swarf_stored_file_dup (&file, GROUP, "map");
  if (map_id != NULL && (self->map = find_map (map_id)) == NULL) {
    swarf_stored_file_fail (&file, GROUP, "map", _ ("Choose swarf, eding or eazycnc"), error);
    return NULL;
  }
  if (!swarf_gamepad_settings_read (&self->gamepad, &file, error) || !read_changes (self, &file, error))
    return NULL;
  warn_of_unknown_keys (self, &file);
  self->path = g_strdup (path);
  self->keys = g_key_file_ref (file.keys);
  return g_steal_pointer (&self);
}

gboolean swarf_bindings_save (SwarfBindings *self, GError **error) {
  g_return_val_if_fail (self->keys != NULL, FALSE);
  swarf_gamepad_settings_write (&self->gamepad, self->keys);
  return swarf_stored_file_save (&(SwarfStoredFile){ self->keys }, self->path, error);
}

void swarf_bindings_free (SwarfBindings *self) {
  g_array_unref (self->all);
  g_ptr_array_unref (self->warnings);
  g_clear_pointer (&self->keys, g_key_file_unref);
  g_free (self->path);
  g_free (self);
}
