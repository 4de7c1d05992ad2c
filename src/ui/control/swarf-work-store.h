/* swarf-work-store.h: keeps one work state file up to date, from a thread, so that a slow disk stalls nothing. */
#pragma once

#include "core/profile/swarf-work-state.h"

typedef struct _SwarfWorkStore SwarfWorkStore;

/* Reads the file. If it is damaged or newer, *problem says so, the state is empty and the file is never written. */
SwarfWorkStore *swarf_work_store_new (const char *path, GError **problem);
/* Waits until the last state is on the disk. */
void swarf_work_store_free (SwarfWorkStore *self);

const char *swarf_work_store_get_path (const SwarfWorkStore *self);
SwarfWorkState *swarf_work_store_get (const SwarfWorkStore *self);
/* Saves the state soon, unless it is the one that the store has already. */
void swarf_work_store_put (SwarfWorkStore *self, SwarfWorkState *work);
/* Why a save failed, or NULL. */
GError *swarf_work_store_pop_error (SwarfWorkStore *self);
