/* swarf-asking.h: how a line asks the machine something and waits. The question is queued like any operation, and
 * nothing behind it is sent until its answer has been taken. A preview answers at once, with a guess. */
#pragma once

#include "core/gcode/swarf-code.h"
#include "core/path/swarf-op.h"

/* Where the answers to M56, M57, M66 and Exec go. */
#define SWARF_RESULT_PARAMETER 5399

typedef struct {
  gboolean is_waiting;
  SwarfOp question; /* While it waits. */

  gboolean probe_touches; /* At the last answer. */
  double spindle_rpm;     /* The same. */
  gboolean has_guessed;   /* A preview has made up what the probe or the operator does, or been asked if it is one. */
  gboolean breaks_line;   /* The later codes of the line run only after the answer. */
  gboolean has_rested_for_line; /* The next line to run. */
  gboolean is_fresh;            /* The last answer was got for the line that runs. */

  /* A miss that the program has not looked at yet, and the work state that it must leave alone until it does. */
  guint miss_line;
  SwarfWorkState *work_at_miss;
} SwarfAsking;

void swarf_asking_clear (SwarfAsking *self);

/* Fails under cutter compensation, where a move cannot end before the next is known. */
gboolean swarf_context_check_may_wait (const SwarfContext *self, GError **error);
/* Queues a blank question and lends it, to be filled in. NULL if the line may not wait. */
SwarfQuestion *swarf_context_ask (SwarfContext *self, SwarfQuestionKind kind, GError **error);
/* Queues a pause or a tool change, which waits if it may. */
SwarfOp *swarf_context_queue_pause (SwarfContext *self, SwarfOpKind kind);

/* Hands one operation to the sink, and begins to wait if it is a question. */
gboolean swarf_context_push (SwarfContext *self, SwarfSink *sink, const SwarfOp *op, GError **error);
/* Call before each line. If the line reads a live input, this queues a wait for the machine to catch up and returns
 * TRUE: the line is then to be offered again. */
gboolean swarf_context_rest_before (SwarfContext *self, const char *line);
/* Both end a wait. */
gboolean swarf_context_take_answer (SwarfContext *self, const SwarfAnswer *answer, GError **error);
gboolean swarf_context_guess_answer (SwarfContext *self, GError **error);

/* What each kind of question does with its answer. The block that asked is still the current one. */
gboolean swarf_take_probe_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer, GError **error);
gboolean swarf_take_standing_probe_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer,
                                           GError **error);
gboolean swarf_take_signal_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer, GError **error);
gboolean swarf_take_dialog_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer, GError **error);
gboolean swarf_take_exec_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer, GError **error);
gboolean swarf_take_service_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer,
                                    GError **error);
gboolean swarf_take_home_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer, GError **error);

/* Fails if the operation would build on a miss that the program has not looked at. */
gboolean swarf_context_check_miss (const SwarfContext *self, const SwarfOp *op, GError **error);
