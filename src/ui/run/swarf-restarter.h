/* swarf-restarter.h: a start part of the way through the open program, from the choice of the place to the operator's
 * confirmation. It keeps a briefing true to the machine, in the background, and starts nothing by itself. */
#pragma once

#include "core/machine/swarf-briefing.h"
#include "core/preview/swarf-landmarks.h"
#include "ui/control/swarf-document.h"

#define SWARF_TYPE_RESTARTER (swarf_restarter_get_type ())
G_DECLARE_FINAL_TYPE (SwarfRestarter, swarf_restarter, SWARF, RESTARTER, GObject)

typedef struct {
  SwarfSource *source;     /* NULL while no start is being prepared; the rest is then zeros. */
  SwarfBookmark *bookmark; /* Of this program, or NULL. */
  gboolean is_at_bookmark;
  SwarfRestart place;        /* Its line is 0 while there is none. */
  SwarfLandmarks *landmarks; /* Each is NULL until it is ready. */
  SwarfBriefing *briefing;
} SwarfRestartPlan;

SwarfRestarter *swarf_restarter_new (SwarfStation *station, SwarfDocument *document);
const SwarfRestartPlan *swarf_restarter_get_plan (SwarfRestarter *self);

/* Each begins a plan, or changes its place. The document must have a source. */
void swarf_restarter_choose_place (SwarfRestarter *self, const SwarfRestart *place);
void swarf_restarter_choose_tool (SwarfRestarter *self, guint tool);
/* Returns FALSE, and changes nothing, if the journal has no bookmark of the open program. */
gboolean swarf_restarter_choose_bookmark (SwarfRestarter *self);
/* Opens the interrupted job's program if another is open, and chooses its bookmark. */
gboolean swarf_restarter_recover (SwarfRestarter *self, GError **error);
void swarf_restarter_cancel (SwarfRestarter *self);

/* Whether a file, a briefing or the program's check is still to come. */
gboolean swarf_restarter_is_busy (SwarfRestarter *self);
/* The plan's briefing, if it holds for the machine as it is now. */
const SwarfBriefing *swarf_restarter_get_briefing (SwarfRestarter *self, GError **error);
gboolean swarf_restarter_can_start (SwarfRestarter *self, GError **error);
/* After that. It ends the plan. */
SwarfRequest swarf_restarter_take_start (SwarfRestarter *self);
