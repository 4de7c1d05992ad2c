/* swarf-remote.h: serves `swarf-cli remote` on the session bus. An action is answered once a status would show its
 * effect, or with the reason why it was refused. docs/operating.md describes the interface. */
#pragma once

#include "ui/input/swarf-controls.h"

#define SWARF_TYPE_REMOTE (swarf_remote_get_type ())
G_DECLARE_FINAL_TYPE (SwarfRemote, swarf_remote, SWARF, REMOTE, GObject)

SwarfRemote *swarf_remote_new (GDBusConnection *connection, GError **error);
/* Calls wait until this is done. */
void swarf_remote_attach (SwarfRemote *self, SwarfStation *station, SwarfDocument *document,
                          SwarfMachineActions *actions, SwarfControls *controls);
