/* swarf-child.h: another program, run with no shell and waited for on a thread of its own. No call blocks. */
#pragma once

#include <glib.h>

typedef struct _SwarfChild SwarfChild;

/* Starts it in `folder`, which it makes, with no input and its standard output thrown away. argv[0] is its path. */
SwarfChild *swarf_child_new (char *const *argv, const char *folder);
/* If it is still running, kills it and whatever it has started. */
void swarf_child_free (SwarfChild *self);

/* Once it has ended, gives its exit status, or lends the cause of its having none. */
gboolean swarf_child_has_ended (SwarfChild *self, int *exit_status, const char **failure);
