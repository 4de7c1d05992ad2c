/* swarf-move.h: one line, arc or helix in machine coordinates, and its geometry. */
#pragma once

#include "core/base/swarf-point.h"

typedef enum {
  SWARF_MOVE_RAPID,
  SWARF_MOVE_FEED,
} SwarfMoveKind;

/* How the move ends. */
typedef enum {
  SWARF_CORNER_BLEND,      /* G64: may leave the path by the tolerance. */
  SWARF_CORNER_EXACT_PATH, /* G61: stays on the path, so it stops unless the next move is tangent. */
  SWARF_CORNER_EXACT_STOP, /* G61.1 */
} SwarfCorner;

/* What cuts a probing move short. */
typedef enum {
  SWARF_SEEK_NOTHING,
  SWARF_SEEK_TOUCH,
  SWARF_SEEK_RELEASE,
  SWARF_SEEK_CHANGE, /* Either of the two. */
} SwarfSeek;

/* The two moves of a rigid tap. Between them, the spindle stops and reverses. */
typedef enum {
  SWARF_TAP_NONE,
  SWARF_TAP_IN,
  SWARF_TAP_OUT,
} SwarfTap;

/* XYZ at the share t of the move is  centre + r (u cos (t sweep) + v sin (t sweep)) + t rise,  where r goes evenly
 * from one radius to the other. Any plane will do, and an end that rounding put off the circle is still met. */
typedef struct {
  double sweep_rad; /* Above 0 for an arc, and may exceed a turn. 0: the move is straight. */
  double centre[3];
  double u[3], v[3]; /* Unit vectors: from the centre to the start, and the way that the arc sets off. */
  double rise[3];    /* Square to both. */
  double start_radius_mm, end_radius_mm;
} SwarfArc;

/* How A, B and C count towards a feed. Zeros stand for three rotary axes. */
typedef struct {
  guint8 linear_axes; /* A bit for each that is in mm. */
  guint8 second_z;    /* The one that counts as Z where it goes further, or 0. */
  guint8 far_end;     /* The one that, with Z, moves the other end of a wire, or 0. */
} SwarfFeedMeasure;

typedef struct {
  SwarfMoveKind kind;
  SwarfPoint from, to; /* A, B and C go evenly from one to the other. */
  SwarfArc arc;
  double feed;        /* Per second, along swarf_move_get_feed_length (). Unused by a rapid. */
  double feed_factor; /* What the profile makes of that feed; 0 stands for 1. */
  gboolean is_timed;  /* The program gave its time, and the feed follows from that. */
  SwarfCorner corner;
  double tolerance_mm;       /* Of SWARF_CORNER_BLEND; 0 stands for the profile's. */
  gboolean ignores_override; /* The feed override does not apply. */
  double pitch_mm; /* Above 0: it advances so far for each turn of the spindle, and `feed` is that at the set speed. */
  SwarfSeek seek;  /* A move that seeks something is straight, and starts and ends at rest. */
  gboolean must_find;   /* A miss ends the job. */
  gboolean serves_tool; /* To or from a tool change or the setter: no preview has it, and no area is closed to it. */
  SwarfTap tap;
  SwarfFeedMeasure measure;
  gboolean is_to_machine_place; /* Of G28, G30 or G53, so the work offsets had no say in it. */
} SwarfMove;

static inline gboolean swarf_move_is_arc (const SwarfMove *self) {
  return self->arc.sweep_rad > 0.0;
}

/* The feed to go at. */
static inline double swarf_move_get_feed (const SwarfMove *self) {
  return self->feed_factor > 0.0 ? self->feed * self->feed_factor : self->feed;
}

/* Bends a move whose ends are set into an arc that goes anticlockwise about the unit vector `normal` through
 * `centre`, for `extra_turns` whole turns and then on to the end. Ends that meet in the plane make a whole turn.
 * The start must not lie on the axis. */
void swarf_move_set_arc (SwarfMove *self, const double centre[3], const double normal[3], guint extra_turns);

/* At a share from 0 to 1. Exactly `from` and `to` at the ends. */
SwarfPoint swarf_move_get_point (const SwarfMove *self, double share);
/* The same move between two shares. */
SwarfMove swarf_move_get_part (const SwarfMove *self, double start, double end);
/* The same, but it asks for no stop before the end of the whole. */
SwarfMove swarf_move_get_joined_part (const SwarfMove *self, double start, double end);
/* The same way, from its end to its start. */
SwarfMove swarf_move_get_reverse (const SwarfMove *self);
/* The share at which it comes nearest to a point, and how near. Of two places that are as near, the earlier. */
double swarf_move_find_share (const SwarfMove *self, const SwarfPoint *point, double *distance);
/* Millimetres and degrees alike, which serves to tell what share of it is done. */
double swarf_move_get_extent (const SwarfMove *self);
/* In XYZ. */
double swarf_move_get_length_mm (const SwarfMove *self);
/* What the feed is measured along: mm in XYZ, or as `measure` says; if they stand still, mm in the other linear axes;
 * or else degrees. */
double swarf_move_get_feed_length (const SwarfMove *self);
/* Whether that is in degrees. */
gboolean swarf_move_only_turns (const SwarfMove *self);
/* Grows a box to hold the move, arc extremes included. */
void swarf_move_extend_box (const SwarfMove *self, SwarfPoint *min, SwarfPoint *max);
/* How many equal chords stay within `error_mm` of it; 1 for a straight move. */
guint swarf_move_count_chords (const SwarfMove *self, double error_mm);
