/* swarf-calls.h: the stack of the subroutines that are running, and the line at which each is. A call takes effect when
 * the code that makes it returns; the later codes of its line run after the subroutine. */
#pragma once

#include "core/gcode/swarf-check.h"
#include "core/gcode/swarf-cursor.h"
#include "core/gcode/swarf-saved-modes.h"
#include "core/gcode/swarf-shelf.h"

/* #1 to #30 are those of an O word's subroutine; #1 to #26 are the letters of a user's M code. */
#define SWARF_MAX_ARGUMENTS 30

typedef enum {
  SWARF_CALL_PROGRAM,
  SWARF_CALL_SET_UP, /* The lines of a macro file that are in no subroutine. */
  SWARF_CALL_O_WORD,
  SWARF_CALL_SUB,
  SWARF_CALL_M98,
} SwarfCallKind;

typedef struct {
  SwarfCallKind kind;
  SwarfOutline *file;
  SwarfLabel label; /* Empty: the file from its first line. */
  guint n_passes;   /* Of M98. */
  guint n_arguments;
  double arguments[SWARF_MAX_ARGUMENTS];
  gboolean keeps_arguments; /* The caller does not get back what their parameters held. */
  gboolean stands_in;       /* It runs for a built-in code, so the program knows nothing of it. */
} SwarfCall;

typedef struct {
  SwarfCall call; /* Once it has begun, its arguments hold the caller's values. */
  SwarfCursor cursor;
  gboolean seeks_branch; /* It has jumped from a false condition, so the next elseif or else may be taken. */
  GHashTable *repeats;   /* From the mark of each repeat to its passes left; or NULL. */
  SwarfSavedModes saved;

  /* Private. */
  gboolean has_begun;
  SwarfCursor start;
  struct {
    SwarfBlock block;
    SwarfCommands commands;
    guint64 groups_left;
    GHashTable *locals;
    SwarfModes modes;         /* If the call stands in for a code. */
    SwarfDeclaredUnits units; /* To go back to. */
  } caller;
} SwarfLevel;

typedef struct {
  SwarfShelf shelf;
  SwarfLevel *level; /* The innermost; the pointer changes with each call and return. */
  guint depth;       /* 0 in the program itself. */
  double value;      /* What an O word's subroutine last returned. */
  gboolean has_value;
  GHashTable *computed; /* From the label of each subroutine with a computed number to its SwarfSubroutine. */

  /* Private. */
  GArray *levels;
  gboolean is_set_up;
} SwarfCalls;

void swarf_calls_init (SwarfCalls *self, const SwarfJob *job);
void swarf_calls_clear (SwarfCalls *self);

/* Whether a line can be read. If not, swarf_context_prepare_call () does a bounded amount of the work towards it. */
static inline gboolean swarf_calls_is_ready (const SwarfCalls *self) {
  return self->level->has_begun;
}

gboolean swarf_context_prepare_call (SwarfContext *self, GError **error);
gboolean swarf_context_push_call (SwarfContext *self, const SwarfCall *call, GError **error);
/* Ends a pass of the innermost subroutine. */
gboolean swarf_context_return (SwarfContext *self, GError **error);
/* At the end of the program. */
void swarf_context_drop_calls (SwarfContext *self);
gboolean swarf_calls_is_running (const SwarfCalls *self, const char *label);
gboolean swarf_calls_is_setting_up (const SwarfCalls *self);

/* For a code that has a hook: whether the program or a macro file has "SUB name", and the call to it. */
gboolean swarf_context_has_subroutine (SwarfContext *self, const char *name);
gboolean swarf_context_call (SwarfContext *self, const char *name, GError **error);
/* Completes the call with the file that has its label, which for an O word or M98 may be one of its own. */
gboolean swarf_context_find_and_call (SwarfContext *self, SwarfCall *call, GError **error);
