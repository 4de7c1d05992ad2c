/* swarf-question.h: what a program asks of the machine, the operator or another program, and the answer that it waits
 * for. A question is counted and, once asked, never changed. */
#pragma once

#include "core/path/swarf-signals.h"
#include "core/profile/swarf-work-state.h"

#define SWARF_MAX_DIALOG_FIELDS 32

typedef enum {
  SWARF_QUESTION_REST,    /* Only that the machine has caught up. */
  SWARF_QUESTION_PROBE,   /* The same, for a probing move of no length. */
  SWARF_QUESTION_SIGNAL,  /* The value of `signal`, after `wait`. */
  SWARF_QUESTION_DIALOG,  /* Shows `text` and a field for each of `words`, filled in with `values`. */
  SWARF_QUESTION_EXEC,    /* Runs `words`, of which the first is a path that the profile lists. */
  SWARF_QUESTION_HOME,    /* Homes those of `axes` that have switches. */
  SWARF_QUESTION_SERVICE, /* Reads or resets `item`. */
  SWARF_QUESTION_HEAT, /* Waits for the heater `signal` to warm to its target or, with SWARF_WAIT_FALL, also to cool. */
} SwarfQuestionKind;

typedef enum {
  SWARF_SERVICE_HOURS_SINCE,
  SWARF_SERVICE_HOURS,
  SWARF_SERVICE_METRES_SINCE,
  SWARF_SERVICE_METRES,
  SWARF_SERVICE_JOBS_SINCE,
  SWARF_SERVICE_JOBS,
  SWARF_SERVICE_PUMP_WAIT, /* In seconds. */
  /* The rest are deeds. */
  SWARF_SERVICE_PUMP_SOON,
  SWARF_SERVICE_PUMP_NOW,
  SWARF_SERVICE_DONE,
} SwarfServiceItem;

typedef enum {
  SWARF_WAIT_NONE,
  SWARF_WAIT_RISE,
  SWARF_WAIT_FALL,
  SWARF_WAIT_HIGH,
  SWARF_WAIT_LOW,
} SwarfWait;

typedef struct {
  SwarfQuestionKind kind;
  SwarfSignal signal;
  SwarfWait wait;
  SwarfServiceItem item;
  guint axes; /* A bit for each. */
  double timeout_s;
  char *text;  /* Plain text, never markup. */
  GStrv words; /* The same. */
  double values[SWARF_MAX_DIALOG_FIELDS];
  guint parameters[SWARF_MAX_DIALOG_FIELDS]; /* Where the interpreter is to store them. */
} SwarfQuestion;

typedef enum {
  SWARF_REPLY_YES,     /* The probe found something, the operator said OK, the wait or the program ended in time. */
  SWARF_REPLY_NO,      /* A miss, Cancel, or a timeout. */
  SWARF_REPLY_TRIPPED, /* The probe was already as it was to become, so nothing has moved. */
  SWARF_REPLY_FAILED,  /* `cause` says why. */
} SwarfReply;

typedef struct {
  SwarfReply reply;
  const char *cause;                      /* Borrowed. */
  SwarfPoint position;                    /* Where the machine stands, in machine coordinates. */
  SwarfPoint contact;                     /* Where the probe found something; `position` if it did not. */
  gboolean probe_touches;                 /* Now. */
  double spindle_rpm;                     /* The same. Measured, if it can be. */
  double values[SWARF_MAX_DIALOG_FIELDS]; /* Of the fields. The first is also a signal's, and an exit status. */
  SwarfWorkState *work;                   /* Borrowed. Only after a pause in which the operator had the machine. */
} SwarfAnswer;

SwarfQuestion *swarf_question_new (SwarfQuestionKind kind);
SwarfQuestion *swarf_question_ref (SwarfQuestion *self);
void swarf_question_unref (SwarfQuestion *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfQuestion, swarf_question_unref)

guint swarf_question_count_words (const SwarfQuestion *self);
/* Fills in the values that a preview answers with: those of a job on which all goes well at once. */
void swarf_question_guess (const SwarfQuestion *self, SwarfAnswer *answer);
