/* swarf-invoke.h: activates the action of a catalogue command, wherever in the window it lives. */
#pragma once

#include <gtk/gtk.h>

#include "ui/input/swarf-catalogue.h"

typedef enum {
  SWARF_ACTION_MISSING,
  SWARF_ACTION_DISABLED,
  SWARF_ACTION_ENABLED,
} SwarfActionState;

SwarfActionState swarf_invoke_get_state (GtkWindow *window, const SwarfUiCommand *command);
/* Fails unless the action is enabled. */
gboolean swarf_invoke (GtkWindow *window, const SwarfUiCommand *command, GError **error);
