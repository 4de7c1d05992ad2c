/* swarf-blank.h: the material before any cut, and where its size comes from. A plain value.
 * Places in core/stock are those of the tool's tip: machine coordinates less the tool offset. */
#pragma once

#include "core/preview/swarf-preview.h"

/* How much further than the cuts a guessed box reaches. */
#define SWARF_BLANK_MARGIN_MM 2.0

typedef enum {
  SWARF_BLANK_BOX,
  SWARF_BLANK_BAR, /* For a lathe: round, along Z, and as thick as the box. */
} SwarfBlankShape;

typedef enum {
  SWARF_BLANK_FROM_OPERATOR,
  SWARF_BLANK_FROM_PROGRAM, /* A CAM comment or a stock directive. */
  SWARF_BLANK_FROM_EXTENTS, /* A guess, so no finding may rest on the sides or the bottom that it guessed. */
} SwarfBlankSource;

typedef struct {
  SwarfBlankShape shape;
  SwarfBlankSource source;
  double min_mm[3], max_mm[3];
  gboolean has_guessed_depth; /* The program gave its outline, but not its thickness or length. */
} SwarfBlank;

/* From the program, or else from the extents of its preview, which needs SWARF_PREVIEW_GEOMETRY. Fails, with a reason
 * for the operator, if the job cuts nothing or cannot be simulated, as when it turns a rotary axis. */
gboolean swarf_blank_find (SwarfBlank *blank, const SwarfJob *job, const SwarfPreview *preview, GError **error);
gboolean swarf_blank_validate (const SwarfBlank *self, GError **error);
/* For a blank that the operator gave: fails as swarf_blank_find () does if the job cannot be simulated. */
gboolean swarf_blank_check_job (const SwarfPreview *preview, const SwarfProfile *profile, GError **error);
/* "operator", "program" or "extents". */
const char *swarf_blank_source_to_string (SwarfBlankSource source);
