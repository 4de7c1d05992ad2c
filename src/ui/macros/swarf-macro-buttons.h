/* swarf-macro-buttons.h: a machine's twenty macro buttons, and their file. A button that the operator has left alone
 * calls the subroutine user_N of the macro files, if there is one. No GTK. */
#pragma once

#include "core/profile/swarf-profile.h"

#define SWARF_N_MACRO_BUTTONS 20

typedef struct {
  char *label; /* Neither is NULL. */
  char *gcode; /* Empty for a button that is not in use. */
} SwarfMacroButton;

/* Button 1 has the index 0. */
typedef struct {
  SwarfMacroButton buttons[SWARF_N_MACRO_BUTTONS];
  SwarfMacroButton defaults[SWARF_N_MACRO_BUTTONS];
  char *macro_file_problem; /* Why there are no defaults, or NULL. */

  /* Private. */
  char *path;
  GKeyFile *keys;
} SwarfMacroButtons;

char *swarf_macro_buttons_dup_path (const SwarfProfile *profile);
SwarfMacroButtons *swarf_macro_buttons_load (SwarfProfile *profile, GError **error);
/* An empty label is the default one. */
void swarf_macro_buttons_set (SwarfMacroButtons *self, guint index, const char *label, const char *gcode);
gboolean swarf_macro_buttons_save (const SwarfMacroButtons *self, GError **error);
void swarf_macro_buttons_free (SwarfMacroButtons *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfMacroButtons, swarf_macro_buttons_free)
