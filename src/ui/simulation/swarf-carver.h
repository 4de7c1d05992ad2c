/* swarf-carver.h: a thread of low priority that cuts the stock of a job: first to the end, for its findings, and then
 * to wherever it is wanted. No call waits for that work. */
#pragma once

#include "core/stock/swarf-stock.h"

/* What cutting a whole job has shown. Immutable and counted. */
typedef struct {
  char *problem; /* Why there is no stock. The rest is then empty. */
  SwarfSurface *finished;
  GArray *findings;       /* SwarfFinding */
  GPtrArray *assumptions; /* SwarfDiagnostic */
  gboolean is_draft;
} SwarfOutturn;

SwarfOutturn *swarf_outturn_ref (SwarfOutturn *self);
void swarf_outturn_unref (SwarfOutturn *self);

typedef struct _SwarfCarver SwarfCarver;

SwarfCarver *swarf_carver_new (void);
/* The thread ends by itself, a moment later. */
void swarf_carver_free (SwarfCarver *self);

/* Copies the job and the blank, which is NULL to find one. If the job cuts as the last did, as after a jog above the
 * stock, the work so far is kept and the outturn is the very same.
 * A draft has coarse cells, and is made only of a huge job whose stock is a guess: that can show only gross faults. */
void swarf_carver_start (SwarfCarver *self, const SwarfJob *job, SwarfPreview *preview, const SwarfBlank *blank,
                         gboolean may_draft);
/* Stops the work, and either keeps it for the next start or frees it. */
void swarf_carver_stop (SwarfCarver *self, gboolean keeps_work);
/* From 0 to 1. */
double swarf_carver_get_progress (SwarfCarver *self);
/* Once for each start, when it is ready; otherwise NULL. The caller owns it. */
SwarfOutturn *swarf_carver_pop_outturn (SwarfCarver *self);

/* Asks for the surface at a place of the path, in place of any that has not been begun. */
void swarf_carver_seek (SwarfCarver *self, double vertex);
/* The newest that is ready, or NULL. The caller owns it. */
SwarfSurface *swarf_carver_pop_surface (SwarfCarver *self);
