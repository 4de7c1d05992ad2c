/* swarf-inspector.h: keeps the stock and the findings true to the open program, in the background, and marks them in
 * its text. It only reads the machine's snapshots. */
#pragma once

#include "ui/control/swarf-document.h"
#include "ui/simulation/swarf-carver.h"

#define SWARF_TYPE_INSPECTOR (swarf_inspector_get_type ())
G_DECLARE_FINAL_TYPE (SwarfInspector, swarf_inspector, SWARF, INSPECTOR, GObject)

SwarfInspector *swarf_inspector_new (SwarfStation *station, SwarfDocument *document);

/* As in swarf-given-stock.h, or "auto" to take it from the program again. */
gboolean swarf_inspector_give_stock (SwarfInspector *self, const char *text, GError **error);
gboolean swarf_inspector_has_given_stock (SwarfInspector *self);
/* A cancelled inspection stays so until this is undone or the program changes. */
void swarf_inspector_set_cancelled (SwarfInspector *self, gboolean is_cancelled);
gboolean swarf_inspector_is_cancelled (SwarfInspector *self);

/* Whether the findings are those of a start from where the machine now stands. */
gboolean swarf_inspector_is_settled (SwarfInspector *self);
/* Until then: from 0 to 1. */
double swarf_inspector_get_progress (SwarfInspector *self);
/* NULL until it is ready. After a jog it is the one from before, until the new one is in. */
SwarfOutturn *swarf_inspector_get_outturn (SwarfInspector *self);
/* SwarfFinding: the stock's, and last the place where the check stopped, as at the end of the travel. The array is
 * replaced, never changed. */
GArray *swarf_inspector_get_findings (SwarfInspector *self);
/* The SwarfDiagnostic for each of those. */
GPtrArray *swarf_inspector_get_messages (SwarfInspector *self);
/* Call while the stock is on show. A draft is then cut again in full detail. */
void swarf_inspector_look_closely (SwarfInspector *self);
/* For its surfaces. */
SwarfCarver *swarf_inspector_get_carver (SwarfInspector *self);
