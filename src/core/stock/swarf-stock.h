/* swarf-stock.h: cuts a blank along the path of a preview, and finds the crashes on the way.
 * One thread at a time may use a stock; it spreads its own work over all cores. */
#pragma once

#include "core/stock/swarf-surface.h"

typedef enum {
  SWARF_FINDING_RAPID_INTO_STOCK,
  SWARF_FINDING_SPINDLE_OFF,
  SWARF_FINDING_HOLDER,
  SWARF_FINDING_BELOW_STOCK,
} SwarfFindingKind;

typedef struct {
  SwarfFindingKind kind;
  SwarfPlace place;
  guint vertex;    /* At which the segment ends. */
  float tip_mm[3]; /* Where on it the fault is worst. */
  double depth_mm;
} SwarfFinding;

/* "rapid-into-stock", "spindle-off", "holder" or "below-stock". */
const char *swarf_finding_kind_to_string (SwarfFindingKind kind);
/* A sentence for the operator, in the profile's units. */
char *swarf_finding_dup_message (const SwarfFinding *self, const SwarfProfile *profile);

typedef struct _SwarfStock SwarfStock;

/* Takes references to the preview and the profile. A `cell_mm` of 0 chooses one from the blank and the tools. */
SwarfStock *swarf_stock_new (const SwarfBlank *blank, SwarfPreview *preview, SwarfProfile *profile, double cell_mm);
void swarf_stock_free (SwarfStock *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfStock, swarf_stock_free)

/* Brings it, forwards or back, to a place on the path: 0 is the first vertex, and 2.5 is half way from the third to the
 * fourth. Anything past the last vertex is the end. FALSE if cancelled; it can still be sent anywhere after that. */
gboolean swarf_stock_seek (SwarfStock *self, double vertex, GCancellable *cancellable);
/* Of the model. A surface may merge cells: by default it has at most 2048 a side, and otherwise 4096. */
double swarf_stock_get_cell_mm (const SwarfStock *self);
SwarfSurface *swarf_stock_dup_surface (SwarfStock *self);
/* SwarfFinding, in order, as far as it has ever been: at most one of each kind for a line. */
GArray *swarf_stock_dup_findings (const SwarfStock *self);
/* SwarfDiagnostic: what had to be assumed, such as the size of a tool that the table lacks. */
GPtrArray *swarf_stock_dup_assumptions (const SwarfStock *self);
