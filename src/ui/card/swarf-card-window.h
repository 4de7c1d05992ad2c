/* swarf-card-window.h: the card console: who the card is, its traffic, raw commands, its tasks and its inputs. */
#pragma once

#include <adwaita.h>

#include "ui/control/swarf-machine-actions.h"

#define SWARF_TYPE_CARD_WINDOW (swarf_card_window_get_type ())
G_DECLARE_FINAL_TYPE (SwarfCardWindow, swarf_card_window, SWARF, CARD_WINDOW, AdwWindow)

/* It is not modal, but may cover its parent, so it has a Stop button of its own. */
SwarfCardWindow *swarf_card_window_new (GtkWindow *parent, SwarfStation *station, SwarfMachineActions *actions);
