/* swarf-port-finder.h: lists the ports that suit a card while it is on the screen, finds one by replugging, and
 * identifies the card on the chosen one. It shows its choice by changing the text of an entry.
 * Signal "identified" (const SwarfCard *): that card is on the chosen port. */
#pragma once

#include <adwaita.h>

#include "devices/ports/swarf-port.h"
#include "ui/control/swarf-station.h"

#define SWARF_TYPE_PORT_FINDER (swarf_port_finder_get_type ())
G_DECLARE_FINAL_TYPE (SwarfPortFinder, swarf_port_finder, SWARF, PORT_FINDER, AdwPreferencesGroup)

/* Call once. It keeps a reference to the profile, which may go on changing. */
void swarf_port_finder_attach (SwarfPortFinder *self, GtkEditable *entry, SwarfProfile *profile);
void swarf_port_finder_set_card (SwarfPortFinder *self, const SwarfCard *card);
/* So that it can identify the port that the station itself holds. */
void swarf_port_finder_set_station (SwarfPortFinder *self, SwarfStation *station);
/* Takes a list of SwarfPort as if it had just looked. */
void swarf_port_finder_show_ports (SwarfPortFinder *self, GPtrArray *ports);
