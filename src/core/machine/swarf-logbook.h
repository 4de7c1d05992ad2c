/* swarf-logbook.h: the file that keeps a machine's service counters. A thread of its own writes it. Counted. */
#pragma once

#include "core/machine/swarf-service.h"
#include "core/profile/swarf-profile.h"

typedef struct _SwarfLogbook SwarfLogbook;

/* The simulator has its own. */
char *swarf_logbook_dup_path (const SwarfProfile *profile, gboolean for_simulator);
/* Reads the file, which need not exist. If it is damaged or newer, it is never written, and that is the first error. */
SwarfLogbook *swarf_logbook_new (const char *path);
SwarfLogbook *swarf_logbook_ref (SwarfLogbook *self);
/* The last one waits until all is on the disk. */
void swarf_logbook_unref (SwarfLogbook *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfLogbook, swarf_logbook_unref)

const char *swarf_logbook_get_path (const SwarfLogbook *self);
/* The rest is for one thread only. */
SwarfService swarf_logbook_get (const SwarfLogbook *self);
/* Saves it soon, unless it is what the logbook has. */
void swarf_logbook_put (SwarfLogbook *self, const SwarfService *service);
GError *swarf_logbook_pop_error (SwarfLogbook *self);
