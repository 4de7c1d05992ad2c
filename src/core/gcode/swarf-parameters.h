/* swarf-parameters.h: reading and setting parameters of every kind: numbered and named, a program's own and the
 * system's. */
#pragma once

#include "core/gcode/swarf-code.h"
#include "core/profile/swarf-work-state.h"

/* Private to swarf-parameters.c, but for `locals`. */
typedef struct {
  SwarfMemory *memory; /* This job's own copy. */
  GHashTable *locals;  /* The names without an underscore of the subroutine that is running; NULL while it has none. */
  guint n_named;
  gboolean has_changed, kept_have_changed;
  guint64 n_handovers;
  guint64 n_changes; /* Goes up whenever any value may have changed. */
} SwarfParameters;

void swarf_parameters_init (SwarfParameters *self, const SwarfWorkState *work, gboolean is_mdi);
void swarf_parameters_clear (SwarfParameters *self);
void swarf_parameters_take_kept (SwarfParameters *self, const SwarfWorkState *work);
/* Forgets the local names, and goes on with `locals`, which it takes. */
void swarf_parameters_replace_locals (SwarfParameters *self, GHashTable *locals);

/* `number` is from 1 to SWARF_LAST_PARAMETER. Setting fails if it is read-only. */
double swarf_context_get_numbered (SwarfContext *self, guint number);
gboolean swarf_context_set_numbered (SwarfContext *self, guint number, double value, GError **error);
/* `name` is in lower case. Getting fails if it was never set. */
gboolean swarf_context_has_named (SwarfContext *self, const char *name);
gboolean swarf_context_get_named (SwarfContext *self, const char *name, double *value, GError **error);
gboolean swarf_context_set_named (SwarfContext *self, const char *name, double value, GError **error);
/* Either kind. */
gboolean swarf_context_get_parameter (SwarfContext *self, const SwarfParameter *parameter, double *value,
                                      GError **error);
gboolean swarf_context_set_parameter (SwarfContext *self, const SwarfParameter *parameter, double value,
                                      GError **error);

/* Call after each block: puts what is due into the work state, and so on its way to the machine. */
void swarf_context_hand_over_parameters (SwarfContext *self);
/* The same for the kept ones, due or not. */
void swarf_context_hand_over_kept (SwarfContext *self);
