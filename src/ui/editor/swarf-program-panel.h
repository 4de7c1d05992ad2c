/* swarf-program-panel.h: the verdict, the editors in their tabs, and the tools around them.
 * Property "wide": the operator wants the room of the toolpath and the console for the text. */
#pragma once

#include "ui/control/swarf-machine-actions.h"

#define SWARF_TYPE_PROGRAM_PANEL (swarf_program_panel_get_type ())
G_DECLARE_FINAL_TYPE (SwarfProgramPanel, swarf_program_panel, SWARF, PROGRAM_PANEL, GtkBox)

/* Once, when it is in its window. It gives the window the action groups "edit" and "auto". */
void swarf_program_panel_attach (SwarfProgramPanel *self, SwarfStation *station, SwarfDocument *document,
                                 SwarfMachineActions *machine_actions);
/* Of every editor. Add items whose actions ask swarf_document_get_cursor (). */
GMenu *swarf_program_panel_get_context_menu (SwarfProgramPanel *self);
void swarf_program_panel_set_wide (SwarfProgramPanel *self, gboolean is_wide);
