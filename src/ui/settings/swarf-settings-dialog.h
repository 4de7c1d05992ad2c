/* swarf-settings-dialog.h: edits a copy of a profile: the device and its port, and pages built from the settings
 * table. It does not save.
 * Signal "apply" (SwarfProfile *, as a pointer): the operator applied this valid profile. The handler returns NULL if
 * it took effect, or else a newly allocated reason, which the dialog shows while it stays open with the edits. */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-station.h"

#define SWARF_TYPE_SETTINGS_DIALOG (swarf_settings_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SwarfSettingsDialog, swarf_settings_dialog, SWARF, SETTINGS_DIALOG, AdwWindow)

/* `page` is the one to open: "connection", "motors" or "machine". The dialog is not modal, so that Stop stays in
 * reach. A parent has only one, lest a second undo what the first applied: if it is open, that one is returned with its
 * edits. Only the first handler of "apply" runs. */
SwarfSettingsDialog *swarf_settings_dialog_new (GtkWindow *parent, const SwarfProfile *profile, const char *page);
/* Lets Identify borrow the port from a station whose card does not answer. */
void swarf_settings_dialog_set_station (SwarfSettingsDialog *self, SwarfStation *station);
