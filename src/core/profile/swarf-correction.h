/* swarf-correction.h: a table of how much further a motor must go than its axis, as a function of a position. It is
 * straight between its points and level beyond its ends. Its corners are rounded by at most half a micron, so that a
 * motor that follows it never has to change speed at once. Immutable and counted. */
#pragma once

#include <glib.h>

/* No table may be steeper. A real error is a few parts in ten thousand, so more than this is a slip of the pen. */
#define SWARF_CORRECTION_MAX_SLOPE 0.25

typedef enum {
  SWARF_CORRECTION_PITCH, /* A line holds where the motor was sent, and where the axis was then measured. */
  SWARF_CORRECTION_CROSS, /* A line holds a position of another axis, and the correction there. */
} SwarfCorrectionKind;

/* The greatest size of each of its first three derivatives. */
typedef struct {
  double slope, bend, twist;
} SwarfCorrectionBounds;

typedef struct _SwarfCorrection SwarfCorrection;

/* `file` names the text in errors. */
SwarfCorrection *swarf_correction_parse (const char *text, const char *file, SwarfCorrectionKind kind, GError **error);
SwarfCorrection *swarf_correction_load (const char *path, SwarfCorrectionKind kind, GError **error);

/* Below, NULL stands for a table of zeros. */
SwarfCorrection *swarf_correction_ref (SwarfCorrection *self);
void swarf_correction_unref (SwarfCorrection *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfCorrection, swarf_correction_unref)

double swarf_correction_get (const SwarfCorrection *self, double position);
SwarfCorrectionBounds swarf_correction_get_bounds (const SwarfCorrection *self);
/* The first of its points that lies strictly between `from` and `to`, or else `to`. */
double swarf_correction_find_point (const SwarfCorrection *self, double from, double to);
