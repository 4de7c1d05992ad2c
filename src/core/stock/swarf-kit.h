/* swarf-kit.h: which tool cuts each part of a preview's path, from the tool table, the comments or an assumption. */
#pragma once

#include "core/preview/swarf-preview.h"
#include "core/stock/swarf-cam-notes.h"
#include "core/stock/swarf-cutter.h"

typedef enum {
  SWARF_TURNS_OUTSIDE,
  SWARF_TURNS_INSIDE,
  SWARF_TURNS_ON_CENTRE, /* A drill. */
} SwarfTurning;

typedef struct {
  guint first_vertex; /* The first segment that it cuts ends here. */
  SwarfTool tool;
  gboolean is_assumed; /* Nothing gives its size. */
  SwarfCutter cutter;  /* The nose of a lathe tool. */
  double holder_radius_mm;
  SwarfTurning turning; /* The route sets this. */
} SwarfBit;

/* SwarfBit, one for each stretch of the path, in order. Adds a SwarfDiagnostic to `assumptions`, if that is not NULL,
 * for each tool that the table does not describe. */
GArray *swarf_kit_new (const SwarfPreview *preview, const SwarfProfile *profile, const SwarfCamNotes *notes,
                       GPtrArray *assumptions);
const SwarfBit *swarf_kit_find (const GArray *kit, guint vertex);
SwarfPlace swarf_kit_get_place (const SwarfPreview *preview, guint vertex);

static inline gboolean swarf_vertex_is_cut (const SwarfVertex *self) {
  return !self->is_rapid && !self->is_probing;
}
