/* swarf-watch.h: the parameters at one snapshot: during a job, as of the line that the machine is at; otherwise, as a
 * typed line would find them. A parameter is written "#12" or "#<name>". */
#pragma once

#include "core/machine/swarf-status.h"

typedef struct _SwarfWatch SwarfWatch;

SwarfWatch *swarf_watch_new (const SwarfStatus *status);
void swarf_watch_free (SwarfWatch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfWatch, swarf_watch_free)

/* Writes what an operator typed in that form. The “#” and the brackets may be left out. NULL on an error. */
char *swarf_watch_dup_name (const char *typed, GError **error);
/* Fails if it is a name that has not been set. */
gboolean swarf_watch_read (SwarfWatch *self, const char *text, double *value, GError **error);
/* Whether the operator may set it, once the machine accepts changes. The error, if wanted, says why not. */
gboolean swarf_watch_can_set (SwarfWatch *self, const char *text, GError **error);
/* Both are in order: a program's own parameters that are set, of which at most `max` are listed; and the system's named
 * ones. */
GStrv swarf_watch_list_own (SwarfWatch *self, guint max, guint *n_left_out);
GStrv swarf_watch_list_system (void);
