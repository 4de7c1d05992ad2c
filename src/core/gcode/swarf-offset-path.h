/* swarf-offset-path.h: the plane geometry of cutter compensation. Points and directions are complex numbers, in mm,
 * and the tool is always on the left. No state. */
#pragma once

#include <complex.h>
#include <glib.h>

/* A line or an arc. */
typedef struct {
  double complex from, to;
  double complex direction; /* Of a line: a unit vector, which it keeps if it is trimmed to nothing. */
  double complex centre;    /* Of an arc. */
  int sense;                /* +1 anticlockwise, -1 clockwise, 0 for a line. */
  double sweep_rad;         /* Not below 0. */
} SwarfPiece;

/* The ends must differ. */
SwarfPiece swarf_piece_from_ends (double complex from, double complex to);
/* The unit vector of travel at `point`, which is one of the ends. */
double complex swarf_piece_get_direction (const SwarfPiece *self, double complex point);
/* 1 / radius at `point`: positive if it bends to the left. */
double swarf_piece_get_curvature (const SwarfPiece *self, double complex point);
double swarf_piece_get_length_mm (const SwarfPiece *self);
/* Makes it start at a point near its line or circle. Returns by how much that shortens it, which may be less than 0 or
 * more than its length. */
double swarf_piece_restart (SwarfPiece *self, double complex from);

/* The piece `radius_mm` to the left. FALSE if that is at or beyond the centre of an arc. */
gboolean swarf_piece_offset (const SwarfPiece *self, double radius_mm, SwarfPiece *offset);
/* Bends an arc so that it starts at `from` and still ends in the same place and direction. FALSE if it would have to
 * turn the other way. */
gboolean swarf_piece_bend_from (SwarfPiece *self, double complex from);

typedef enum {
  SWARF_FIT_GOOD,
  SWARF_FIT_FIRST_TOO_SHORT,
  SWARF_FIT_SECOND_TOO_SHORT, /* Or the two never meet. */
} SwarfFit;

/* Shortens the end of `first` and the start of `second` to where they cross. Changes them only if both fit. */
SwarfFit swarf_piece_trim (SwarfPiece *first, SwarfPiece *second);
