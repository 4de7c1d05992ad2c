/* swarf-assistant.h: sets up a new machine in a few steps, from a preset, and switches to it. Its steps are pages of
 * the settings. Actions: "assistant.back" and "assistant.next". */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-station.h"

#define SWARF_TYPE_ASSISTANT (swarf_assistant_get_type ())
G_DECLARE_FINAL_TYPE (SwarfAssistant, swarf_assistant, SWARF, ASSISTANT, AdwWindow)

SwarfAssistant *swarf_assistant_new (GtkWindow *parent, SwarfStation *station);
