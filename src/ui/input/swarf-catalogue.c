#include "ui/input/swarf-catalogue.h"

#include <glib/gi18n-lib.h>

const SwarfUiCommand *const *swarf_catalogue_get_all (void) {
  static gpointer *all;
  if (all != NULL)
    return (const SwarfUiCommand *const *)all;
  gsize n_groups = 0;
  const SwarfCommandGroup *groups = swarf_catalogue_get_groups (&n_groups);
  GPtrArray *commands = g_ptr_array_new_null_terminated (1, NULL, TRUE);
  for (gsize i = 0; i < n_groups; i++)
    for (guint j = 0; j < groups[i].n_commands; j++)
      g_ptr_array_add (commands, (gpointer)&groups[i].commands[j]);
  all = g_ptr_array_free (commands, FALSE);
  return (const SwarfUiCommand *const *)all;
}

const SwarfUiCommand *swarf_catalogue_find (const char *id) {
  const SwarfUiCommand *const *command = swarf_catalogue_get_all ();
  while (*command != NULL && !g_str_equal ((*command)->id, id))
    command++;
  return *command;
}

const SwarfUiCommand *swarf_catalogue_find_action (const char *action, GVariant *target) {
  for (const SwarfUiCommand *const *command = swarf_catalogue_get_all (); *command != NULL; command++) {
    if (action == NULL || g_strcmp0 ((*command)->action, action) != 0)
      continue;
    g_autoptr (GVariant) own = swarf_ui_command_dup_target (*command);
    if (own == NULL || target == NULL ? own == target : g_variant_equal (own, target))
      return *command;
  }
  return NULL;
}

char *swarf_catalogue_dup_list (void) {
  gsize n_groups = 0;
  const SwarfCommandGroup *groups = swarf_catalogue_get_groups (&n_groups);
  GString *text = g_string_new (NULL);
  for (gsize i = 0; i < n_groups; i++) {
    for (guint j = 0; j < groups[i].n_commands; j++) {
      g_autofree char *label = swarf_ui_command_dup_label (&groups[i].commands[j]);
      g_string_append_printf (text, "%s\t%s\t%s\n", groups[i].commands[j].id, _ (groups[i].title), label);
    }
  }
  return g_string_free (text, FALSE);
}

char *swarf_ui_command_dup_label (const SwarfUiCommand *self) {
  GString *label = g_string_new (_ (self->label));
  if (self->detail != NULL)
    g_string_replace (label, "%s", self->detail, 1);
  return g_string_free (label, FALSE);
}

GVariant *swarf_ui_command_dup_target (const SwarfUiCommand *self) {
  return self->target != NULL ? g_variant_parse (NULL, self->target, NULL, NULL, NULL) : NULL;
}
