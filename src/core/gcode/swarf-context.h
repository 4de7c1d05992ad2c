/* swarf-context.h: what a code runs in: the block, the state that it may change, and the queue of its operations.
 * The queue is sent only when the whole block has run, so a line with a fault does nothing at all. */
#pragma once

#include "core/gcode/swarf-asking.h"
#include "core/gcode/swarf-calls.h"
#include "core/gcode/swarf-check.h"
#include "core/gcode/swarf-compensator.h"
#include "core/gcode/swarf-dialect.h"
#include "core/gcode/swarf-draping.h"
#include "core/gcode/swarf-extruder.h"
#include "core/gcode/swarf-frame.h"
#include "core/gcode/swarf-job.h"
#include "core/gcode/swarf-log.h"
#include "core/gcode/swarf-macros.h"
#include "core/gcode/swarf-meter.h"
#include "core/gcode/swarf-parameters.h"
#include "core/gcode/swarf-routine.h"
#include "core/gcode/swarf-skipping.h"
#include "core/path/swarf-op.h"
#include "core/profile/swarf-roles.h"

/* For the modes that are a flag or an enum. */
#define SWARF_SET_MODE(context, mode, new_value)                                                                       \
  G_STMT_START {                                                                                                       \
    (context)->state_changed |= (int)(context)->modes.mode != (int)(new_value);                                        \
    (context)->modes.mode = (new_value);                                                                               \
  }                                                                                                                    \
  G_STMT_END

struct _SwarfContext {
  SwarfJob job; /* As it began, but a preview while it skips to a restart. */

  SwarfPlace place;
  guint64 n_blocks;
  SwarfBlock block;
  SwarfCommands commands;
  SwarfCoordinates polar_words;   /* Of this block: the radius as X and the angle as Y. */
  gboolean polar_is_about_origin; /* They are @ and ^, not the X and Y of G16. */
  guint64 groups_left;            /* Those of `commands` that have yet to run. */
  SwarfCalls calls;
  SwarfMeter meter;

  SwarfModes modes;
  SwarfWorkState *work;   /* Change it only through swarf_context_edit_work (). */
  SwarfPoint position;    /* In machine coordinates, but flat: see swarf-draping.h. */
  gboolean state_changed; /* Set it on changing a mode: SWARF_OP_STATE then goes before the next operation. */
  gboolean has_ended;
  gboolean motion_is_cancelled;  /* No motion code has run since G80 or the start of the job. */
  SwarfCompensator *compensator; /* NULL while the tool is on the programmed path. */
  SwarfParameters parameters;
  gboolean hides_debug_remarks;
  SwarfAsking asking;
  SwarfSkipping skipping;
  SwarfLogs logs;
  SwarfExtruder extruder;
  SwarfDraping draping;
  SwarfToolMacro tool_macro;
  SwarfRoutine routine;
  guint n_told_tools; /* By GetToolInfo. */

  /* Private. */
  SwarfDialect dialect;
  gboolean dialect_is_guess; /* Neither the job nor the program's own constructs name it, and no warning has said so. */
  SwarfFrame frame;
  gboolean frame_is_current;
  gboolean inherits_scaling, inherits_rotation, inherits_knife; /* From before the job, and no warning has said so. */
  SwarfSpindle queued_spindle;
  SwarfOp *ops;
  guint n_sent_ops, n_ops, max_ops;
  gboolean holds_ops;
  guint n_held_ops; /* At the end of the queue. */
};

typedef struct {
  const char *name; /* "G17" */
  SwarfAxis first, second, normal;
} SwarfPlaneAxes;

void swarf_context_init (SwarfContext *self, const SwarfJob *job);
void swarf_context_clear (SwarfContext *self);

/* Call where the dialects would do different things with this very line; `construct` names it, as in "G28". If the
 * dialect is only the profile's, the first call queues a warning. */
const SwarfRules *swarf_context_settle (SwarfContext *self, const char *construct);
/* The same for a G or M code. */
const SwarfRules *swarf_context_settle_code (SwarfContext *self, const SwarfCode *code);
/* The same with no warning, for a difference that cannot change the cut. */
const SwarfRules *swarf_context_get_rules (SwarfContext *self);

/* Edit the result before anything else is asked of the context. */
SwarfWorkState *swarf_context_edit_work (SwarfContext *self);
void swarf_context_select_work_system (SwarfContext *self, guint system);
const SwarfFrame *swarf_context_get_frame (SwarfContext *self);
const SwarfPlaneAxes *swarf_context_get_plane (const SwarfContext *self);
/* Whether clockwise and left mean their opposites in the plane. `construct` is as for swarf_context_settle (). */
gboolean swarf_context_reverses_plane (SwarfContext *self, const char *construct);

static inline double swarf_context_get_mm_per_unit (const SwarfContext *self) {
  return self->modes.inches ? SWARF_MM_PER_INCH : 1.0;
}

/* The same for a linear axis, and 1 for a rotary one. */
static inline double swarf_context_get_axis_unit (const SwarfContext *self, SwarfAxis axis) {
  return swarf_roles_is_linear (self->job.profile, axis) ? swarf_context_get_mm_per_unit (self) : 1.0;
}

/* The block's words for the axes in mm and degrees. `letters` names them in order: "XYZABC" or "IJK". Under
 * G7 the word X is halved. */
SwarfCoordinates swarf_context_read_coordinates (const SwarfContext *self, const char *letters);
/* The machine point that the block's axis words name. */
SwarfPoint swarf_context_read_target (SwarfContext *self);

/* Returns a blank operation to fill in, which is valid until the next is queued. */
SwarfOp *swarf_context_queue (SwarfContext *self, SwarfOpKind kind);
/* If it has changed. Anything else that is queued does this first. */
void swarf_context_queue_state (SwarfContext *self);
void swarf_context_queue_message (SwarfContext *self, SwarfSeverity severity, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
/* Completes a move that starts at `position` with its feed and modes, and goes to its end. Of its own corner and the
 * modal one, the stricter holds. */
gboolean swarf_context_queue_move (SwarfContext *self, const SwarfMove *move, GError **error);
/* The same for a straight move whose `to` is a true machine position, and whose `from` is not set. */
gboolean swarf_context_queue_machine_move (SwarfContext *self, SwarfMove move, GError **error);
/* Queues a move that is complete and compensated. */
gboolean swarf_context_queue_tool_move (SwarfContext *self, const SwarfMove *move, GError **error);
/* These queue an operation only if something changes. The spindle takes the speed of the last S. */
void swarf_context_set_spindle (SwarfContext *self, SwarfSpindleDirection direction);
/* A new speed for a spindle that goes on turning, set while the axes move. */
void swarf_context_trim_spindle (SwarfContext *self, double rpm);
void swarf_context_set_coolant (SwarfContext *self, SwarfCoolant coolant);

/* Keeps the operations queued from now on from being sent, so that they may still change. Lets earlier ones go. */
void swarf_context_hold_new_ops (SwarfContext *self);
/* Valid until the next is queued. */
SwarfOp *swarf_context_get_held_ops (SwarfContext *self, guint *n_ops);
void swarf_context_release_ops (SwarfContext *self);

/* Sends a bounded number of operations from the queue, which for all but a long cycle empties it. It stops after
 * a question. */
gboolean swarf_context_send (SwarfContext *self, SwarfSink *sink, GError **error);

static inline gboolean swarf_context_has_queued_ops (const SwarfContext *self) {
  return self->n_ops > self->n_held_ops;
}
