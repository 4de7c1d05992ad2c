#include "core/probing/swarf-wizard-memory.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/base/swarf-text.h"
#include "core/profile/swarf-profile.h"
#include "core/profile/swarf-stored-file.h"

#define FORMAT 1
#define GROUP "probing"

char *swarf_wizard_memory_dup_path (const char *profile_path) {
  g_autofree char *folder = swarf_profile_dup_folder_name (profile_path);
  return g_build_filename (g_get_user_state_dir (), "swarf", folder, "probing.ini", NULL);
}

static SwarfWizardMemory get_usual (void) {
  SwarfWizardMemory usual = { 0 };
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++)
    usual.values_mm[value] = swarf_wizard_fields[value].usual_mm;
  return usual;
}

static gboolean refuse (const SwarfStoredFile *file, const char *key, GError **error) {
  return swarf_stored_file_fail (file, GROUP, key, _ ("The value is damaged"), error);
}

static gboolean read_values (SwarfWizardMemory *self, const SwarfStoredFile *file, GError **error) {
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++) {
    const SwarfWizardField *field = &swarf_wizard_fields[value];
    g_autofree char *text = swarf_stored_file_dup (file, GROUP, field->key);
    if (text != NULL && !(swarf_number_parse (text, &self->values_mm[value]) &&
                          swarf_wizard_field_check (field, self->values_mm[value], NULL)))
      return refuse (file, field->key, error);
  }
  for (int kind = 0; kind < SWARF_N_WIZARDS; kind++) {
    g_autofree char *text = swarf_stored_file_dup (file, GROUP, swarf_wizards[kind].key);
    SwarfWizardOrder order = { kind, .side = text != NULL ? -1 : 0 };
    if (text != NULL && (!swarf_wizard_order_take_word (&order, text, NULL) || order.side < 0))
      return refuse (file, swarf_wizards[kind].key, error);
    self->sides[kind] = order.side;
  }
  g_autofree char *moves_zero = swarf_stored_file_dup (file, GROUP, "move-zero");
  self->moves_zero = g_strcmp0 (moves_zero, "true") == 0;
  return moves_zero == NULL || self->moves_zero || g_str_equal (moves_zero, "false") ||
         refuse (file, "move-zero", error);
}

/* The file borrows `text`. */
static gboolean read_file (SwarfWizardMemory *self, SwarfStoredFile *file, char **text, const char *path,
                           GError **error) {
  g_autoptr (GError) cause = NULL;
  *self = get_usual ();
  *text = swarf_text_load (path, NULL, NULL, &cause);
  if (*text == NULL && !g_error_matches (cause, G_FILE_ERROR, G_FILE_ERROR_NOENT))
    return swarf_fail_in_file (error, path, 0, "%s", cause->message);
  return swarf_stored_file_parse (file, *text != NULL ? *text : "", path, GROUP, FORMAT, error) &&
         read_values (self, file, error);
}

gboolean swarf_wizard_memory_load (SwarfWizardMemory *self, const char *path, GError **error) {
  g_autofree char *text = NULL;
  g_auto (SwarfStoredFile) file = { 0 };
  if (read_file (self, &file, &text, path, error))
    return TRUE;
  *self = get_usual ();
  return FALSE;
}

gboolean swarf_wizard_memory_save (const SwarfWizardMemory *self, const char *path, GError **error) {
  g_autofree char *text = NULL;
  g_auto (SwarfStoredFile) file = { 0 };
  SwarfWizardMemory stored;
  if (!read_file (&stored, &file, &text, path, error))
    return FALSE;
  g_key_file_set_integer (file.keys, GROUP, "format", FORMAT);
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++)
    g_key_file_set_value (file.keys, GROUP, swarf_wizard_fields[value].key,
                          swarf_number_short (self->values_mm[value], 6).text);
  for (int kind = 0; kind < SWARF_N_WIZARDS; kind++)
    if (swarf_wizards[kind].sides != NULL)
      g_key_file_set_value (file.keys, GROUP, swarf_wizards[kind].key,
                            swarf_wizards[kind].sides[self->sides[kind]].key);
  g_key_file_set_boolean (file.keys, GROUP, "move-zero", self->moves_zero);
  return swarf_stored_file_save (&file, path, error);
}

void swarf_wizard_memory_complete (const SwarfWizardMemory *self, SwarfWizardOrder *order) {
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++)
    if (isnan (order->values_mm[value]))
      order->values_mm[value] = self->values_mm[value];
  if (order->side < 0)
    order->side = self->sides[order->kind];
  order->moves_zero |= order->kind == SWARF_WIZARD_TOOL && self->moves_zero;
}
