/* swarf-work-state.h: what outlives a program: work offsets, reference positions and tools.
 * It is counted and copied on write, so the interpreter can run ahead of the machine: each change travels down the
 * pipeline as a new state, and the machine adopts it on getting there. Stopping a job forgets what it did not reach. */
#pragma once

#include "core/profile/swarf-drape.h"
#include "core/profile/swarf-knife.h"
#include "core/profile/swarf-memory.h"
#include "core/profile/swarf-stored-file.h"
#include "core/profile/swarf-tools.h"

#define SWARF_N_WORK_SYSTEMS 255

typedef enum {
  SWARF_ZEROING_GIVEN,    /* As a number. */
  SWARF_ZEROING_TOUCHED,  /* With `tool`, while a length offset of `length_mm` applied. */
  SWARF_ZEROING_MEASURED, /* The origin holds `length_mm` of a tool's length. See swarf-tool-length.h. */
} SwarfZeroingKind;

/* How a system came by its Z zero. */
typedef struct {
  SwarfZeroingKind kind;
  guint tool;
  double length_mm;
  double origin_mm; /* All this holds only while the origin's Z is still the same. */
  guint64 serial;   /* Counts the touch-offs. Not stored. */
} SwarfZeroing;

typedef struct {
  SwarfPoint origin;   /* In machine coordinates. */
  double rotation_deg; /* About Z through the origin, anticlockwise. */
  SwarfZeroing zeroing;
} SwarfWorkSystem;

/* G51 */
typedef struct {
  gboolean is_on;
  gboolean shares_centre; /* With the rotation, as in Eding CNC. */
  SwarfPoint factors;     /* While it is on, none is 0. */
  SwarfPoint centre;
} SwarfScaling;

/* G68 */
typedef struct {
  gboolean is_on;
  gboolean turns_g92; /* The G92 offset is added before it, not after, and is part of its centre. */
  SwarfAxis axis;
  double angle_deg; /* Anticlockwise, seen from the plus end of the axis. */
  SwarfPoint centre;
} SwarfRotation;

/* M26 */
typedef struct {
  gboolean is_on;
  guint64 outputs; /* A bit for each that closes a brake. */
} SwarfClamp;

typedef struct {
  SwarfWorkSystem systems[SWARF_N_WORK_SYSTEMS]; /* The first is G54. */
  guint active_system;                           /* An index into `systems`. */
  SwarfPoint g92_offset;
  gboolean g92_applied;
  SwarfScaling scaling;
  SwarfRotation rotation;
  SwarfKnife knife;
  SwarfLaidMap laid_map; /* See swarf-work-map.h. */
  SwarfLaidMap survey;   /* A map that is being measured. Not stored. */
  gboolean follows_map;
  SwarfWrapping wrapping;                /* Its centre is that of a tool with no offset. */
  SwarfClamp clamp;                      /* Not stored, as no output is on at the start. */
  SwarfPoint g28_position, g30_position; /* In machine coordinates. */
  guint tool_in_spindle;
  SwarfPoint tool_offset;        /* As G43 applied it. */
  gboolean tool_offset_is_on;    /* It may be all zeros even so. */
  gboolean offset_is_of_spindle; /* By G43 with no H, which in Eding CNC goes on to each new tool. */
  SwarfToolTable tools;
  guint n_measurings, last_measured_tool; /* By the tool wizard. Not stored. */
  gboolean position_is_lost;              /* No connection may trust the position until it is homed or confirmed. */
  double home_steps[SWARF_N_AXES];        /* The card's counts at machine zero, which all of the above depend on. */
  guint patch_code;                       /* Of the outputs that those counts are on. See swarf-patch.h. */
  double kept_parameters[SWARF_N_KEPT_PARAMETERS];
  SwarfMemory *memory; /* The other parameters, which are not stored. NULL until one is set. */

  /* Private. */
  gatomicrefcount ref_count;
  const char *stored_text; /* Interned. */
} SwarfWorkState;

/* No offsets and no tools. */
SwarfWorkState *swarf_work_state_new (void);
SwarfWorkState *swarf_work_state_ref (SwarfWorkState *self);
void swarf_work_state_unref (SwarfWorkState *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfWorkState, swarf_work_state_unref)

/* Call before each change: if the state is shared, swaps the caller's reference for a copy. Returns *self. */
SwarfWorkState *swarf_work_state_edit (SwarfWorkState **self);

/* Whether it holds any place that would be wrong if machine zero moved. */
gboolean swarf_work_state_has_places (const SwarfWorkState *self);

/* Whether the offsets, tools and kept parameters are the same in both. */
gboolean swarf_work_state_is_set_up_alike (const SwarfWorkState *a, const SwarfWorkState *b);
/* Whether both put each work position at the same machine position, to a millionth. */
gboolean swarf_work_state_places_alike (const SwarfWorkState *a, const SwarfWorkState *b);

/* A work position is scaled (G51), turned (G68), shifted (G92), turned with its system (G10 R), and then added to the
 * system's origin and the tool offset. That flat point is draped. Under a wrap, the machine's Y is the centre line. */
SwarfPoint swarf_work_state_to_flat (const SwarfWorkState *self, const SwarfPoint *work);
/* It borrows the map. */
SwarfDrape swarf_work_state_get_drape (const SwarfWorkState *self);
SwarfPoint swarf_work_state_to_machine (const SwarfWorkState *self, const SwarfPoint *work);
SwarfPoint swarf_work_state_to_work (const SwarfWorkState *self, const SwarfPoint *machine);
/* The part of that which applies to a step: the factors, all 1 with no scaling, and then both rotations. */
SwarfPoint swarf_work_state_get_scale (const SwarfWorkState *self);
SwarfPoint swarf_work_state_rotate (const SwarfWorkState *self, SwarfPoint step);
/* All zeros while G92.2 has put it aside. */
SwarfPoint swarf_work_state_get_g92 (const SwarfWorkState *self);
/* Sets the G92 offset so that `machine` reads as `value` on one axis and as before on the rest. */
void swarf_work_state_shift_g92 (SwarfWorkState *self, const SwarfPoint *machine, SwarfAxis axis, double value);
/* Moves the origin of one system so that, in it, `machine` reads as `value` on one axis and as before on the rest. */
void swarf_work_state_touch_off (SwarfWorkState *self, guint system, const SwarfPoint *machine, SwarfAxis axis,
                                 double value);
/* How far that would move it, in machine coordinates. A tool offset that grows by as much has the same effect. */
SwarfPoint swarf_work_state_measure_shift (const SwarfWorkState *self, guint system, const SwarfPoint *machine,
                                           SwarfAxis axis, double value);
/* "G54" to "G59.3", then "G59 P10" and on. */
char *swarf_work_system_dup_name (guint system);

/* Where a profile's state is kept. The simulator has its own, so trying things never disturbs the real offsets. */
char *swarf_work_state_dup_path (const char *profile_path, gboolean for_simulator);
/* A missing file gives a new state. A damaged or newer one is an error: the caller must then not save over it. */
SwarfWorkState *swarf_work_state_load (const char *path, GError **error);
gboolean swarf_work_state_save (const SwarfWorkState *self, const char *path, GError **error);
/* The same groups and keys, as part of another file. */
gboolean swarf_work_state_read (SwarfWorkState *self, const SwarfStoredFile *file, GError **error);
void swarf_work_state_write (const SwarfWorkState *self, SwarfStoredFile *file);
