/* swarf-op.h: the operation, which is all that travels from the interpreter to the machine, and the sink that takes
 * it. Nothing of G-code is left in one: no units, offsets or modes. */
#pragma once

#include "core/base/swarf-diagnostic.h"
#include "core/path/swarf-modes.h"
#include "core/path/swarf-question.h"
#include "core/profile/swarf-profile.h"
#include "core/profile/swarf-work-state.h"

#define SWARF_FILE_NAME_SIZE 128

typedef enum {
  SWARF_OP_MOVE,
  SWARF_OP_DWELL,
  SWARF_OP_SPINDLE, /* Sent only when the spindle starts, stops or changes speed. */
  SWARF_OP_COOLANT,
  SWARF_OP_TOOL_CHANGE, /* The spindle is already off. The operator fits the tool and resumes. */
  SWARF_OP_PAUSE,
  SWARF_OP_MESSAGE, /* `text` is for the operator: the program's own message, or a warning about it. */
  SWARF_OP_STATE,   /* The modes or the work state changed. */
  SWARF_OP_SWITCH,
  SWARF_OP_HOME,     /* The moves that follow take these axes to their home switches. */
  SWARF_OP_WRITE,    /* `text` goes at the end of a file in the profile's data folder. */
  SWARF_OP_QUESTION, /* Nothing follows it until it is answered. */
} SwarfOpKind;

typedef struct {
  SwarfOpKind kind;
  SwarfPlace place;
  guint64 block; /* Counts the blocks run so far, from 1: unlike the line, it only goes up. */
  char *text;
  SwarfWorkState *work; /* Of SWARF_OP_STATE. */
  SwarfQuestion *question;
  /* Counts the lines run so far, from 1, but for those of the profile's macro files, in which it is 0. Those often
   * skip their work in a preview, so only this count names the same moment of a job in every run. */
  guint64 visit;
  gboolean waits; /* Of a pause or a tool change: it is a question, and the operator may change offsets meanwhile. */
  union {
    SwarfMove move;
    struct {
      double time_s;
      gboolean for_spindle; /* Not programmed: the spindle is getting up to speed. */
    } dwell;
    struct {
      SwarfSpindle spindle;
      gboolean spindle_is_trimmed; /* A small change of speed under G96, made while the axes move. */
    };
    SwarfCoolant coolant;
    guint tool;
    gboolean pause_is_optional;
    SwarfSeverity severity;
    SwarfModes modes;
    SwarfSwitching switching;
    guint homed_axes; /* A bit for each. */
    struct {
      char name[SWARF_FILE_NAME_SIZE];
      gboolean empties; /* It first. */
    } file;
  };
} SwarfOp;

/* A sink only borrows an operation. To keep one, copy it and clear the copy later. */
void swarf_op_copy (SwarfOp *copy, const SwarfOp *op);
void swarf_op_clear (SwarfOp *self);
/* An array of operations that clears them. */
GArray *swarf_ops_new (void);
/* Removes from it what switches that output. */
void swarf_ops_forget_switch (GArray *ops, SwarfSignal signal);
/* Its time at the programmed speed, with no ramps. */
double swarf_op_get_nominal_s (const SwarfOp *self, const SwarfProfile *profile);
/* The sections of the vacuum bed that it cuts above. */
guint64 swarf_op_find_vacuum_sections (const SwarfOp *self, const SwarfProfile *profile);
/* Whether it turns a printer's extruder, either way. */
gboolean swarf_op_extrudes (const SwarfOp *self, const SwarfProfile *profile);
/* Whether the axes stand still for it. Others take effect in passing. */
gboolean swarf_op_needs_rest (const SwarfOp *self);

/* Whether the interpreter waits for an answer to it. A probing move is a question too. */
static inline gboolean swarf_op_is_question (const SwarfOp *self) {
  return self->kind == SWARF_OP_QUESTION || self->waits ||
         (self->kind == SWARF_OP_MOVE && self->move.seek != SWARF_SEEK_NOTHING);
}

/* Embed a sink as the first member of a struct. A path stage is a sink that pushes into another. */
typedef struct _SwarfSink SwarfSink;
struct _SwarfSink {
  /* An error ends the job, at the place of this operation. */
  gboolean (*push) (SwarfSink *self, const SwarfOp *op, GError **error);
};

static inline gboolean swarf_sink_push (SwarfSink *self, const SwarfOp *op, GError **error) {
  return self->push (self, op, error);
}
