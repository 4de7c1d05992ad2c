/* swarf-capture-dialog.h: waits for the key or gamepad button that is to do a command, and asks before it takes one
 * from another. Signal "captured" (const SwarfBinding *). */
#pragma once

#include <adwaita.h>

#include "ui/input/swarf-controls.h"

#define SWARF_TYPE_CAPTURE_DIALOG (swarf_capture_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SwarfCaptureDialog, swarf_capture_dialog, SWARF, CAPTURE_DIALOG, AdwWindow)

SwarfCaptureDialog *swarf_capture_dialog_new (GtkWindow *parent, SwarfControls *controls,
                                              const SwarfUiCommand *command);
