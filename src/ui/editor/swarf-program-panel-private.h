/* swarf-program-panel-private.h: what the panel shares with its actions, in swarf-edit-actions.c. */
#pragma once

#include "ui/control/swarf-reloader.h"
#include "ui/editor/swarf-file-notice.h"
#include "ui/editor/swarf-find-bar.h"
#include "ui/editor/swarf-hint-bar.h"
#include "ui/editor/swarf-job-marker.h"
#include "ui/editor/swarf-program-panel.h"
#include "ui/verdict/swarf-verdict-bar.h"

struct _SwarfProgramPanel {
  GtkBox parent_instance;
  GtkWidget *armed_bar;
  SwarfVerdictBar *verdict_bar;
  SwarfFileNotice *notice;
  SwarfFindBar *find_bar;
  GtkNotebook *notebook;
  SwarfHintBar *hint_bar;
  GtkMenuButton *menu_button;
  GMenu *context_menu, *recent_menu, *called_menu;

  SwarfStation *station;
  SwarfDocument *document;
  SwarfReloader *reloader;
  GSimpleActionGroup *actions;
  SwarfJobMarker marker;
  SwarfDialect dialect; /* Of the program, as last checked. */
  guint n_findings_shown;
  gboolean is_wide, had_job, has_whole_hint, is_arranging;
};

/* Fills `actions`. */
void swarf_edit_actions_attach (SwarfProgramPanel *self);
void swarf_edit_actions_enable (SwarfProgramPanel *self);
/* Turns the window to the page that the panel is on. */
void swarf_program_panel_reveal (SwarfProgramPanel *self);

static inline SwarfEditor *swarf_program_panel_get_editor (SwarfProgramPanel *self) {
  return swarf_sheet_get_editor (swarf_document_get_shown (self->document));
}

/* The operator has gone to look at something, and a job must not pull the view away. */
static inline void swarf_program_panel_browse (SwarfProgramPanel *self) {
  self->marker.is_browsing = swarf_station_has_job (self->station);
}
