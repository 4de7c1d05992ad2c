/* swarf-settings-dialog.h: edits a copy of a profile: the device and its port, and pages built from the settings
 * table. It does not save.
 * Signal "apply" (SwarfProfile *, as a pointer): the operator applied this valid profile. The handler returns NULL if
 * it took effect, or else a newly allocated reason, which the dialog shows beside the edits. */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-station.h"

#define SWARF_TYPE_SETTINGS_DIALOG (swarf_settings_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SwarfSettingsDialog, swarf_settings_dialog, SWARF, SETTINGS_DIALOG, AdwWindow)

/* `page` is the one to open: "connection", or one of swarf-settings-layout.c. The station may be NULL. The dialog is
 * not modal, so that Stop stays in reach. A parent has only one, lest a second undo what the first applied: if it is
 * open, that one is returned with its edits. Only the first handler of "apply" runs. */
SwarfSettingsDialog *swarf_settings_dialog_new (GtkWindow *parent, const SwarfProfile *profile, SwarfStation *station,
                                                const char *page);
/* Before another profile is used, lest it get this one's settings. Fails if the parent's dialog has edits. */
gboolean swarf_settings_dialog_close (GtkWindow *parent, GError **error);
