/* swarf-journal.h: keeps a bookmark of the job on the disk, so that it can be taken up after a crash, a power cut or an
 * alarm. It has a thread for the disk. Counted; any thread may call it, and only the last unref waits for the disk. */
#pragma once

#include "core/machine/swarf-bookmark.h"

/* How often at most the file is written while a job runs. */
#define SWARF_JOURNAL_PERIOD_US 500000

typedef struct _SwarfJournal SwarfJournal;

/* Where a profile's journal is kept. The simulator has its own. */
char *swarf_journal_dup_path (const SwarfProfile *profile, gboolean for_simulator);
/* Reads the file. If it is damaged or newer, *problem says so, and the journal keeps its bookmark only in memory. */
SwarfJournal *swarf_journal_new (const char *path, gint64 period_us, GError **problem);
SwarfJournal *swarf_journal_ref (SwarfJournal *self);
void swarf_journal_unref (SwarfJournal *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfJournal, swarf_journal_unref)

const char *swarf_journal_get_path (const SwarfJournal *self);
/* Of the last job, if that ended unfinished. NULL while one is under way. */
SwarfBookmark *swarf_journal_dup_bookmark (SwarfJournal *self);
/* Call it on starting with a stored work state. A crash leaves that and the journal of different moments, and a shift
 * that the job made between them must not be taken for the operator's. */
void swarf_journal_reconcile (SwarfJournal *self, const SwarfWorkState *stored);
/* Forgets that job. */
void swarf_journal_discard (SwarfJournal *self);
/* Waits until the disk has all that the journal knows. */
void swarf_journal_flush (SwarfJournal *self);

/* The rest is for the machine. */

/* At each tick of a job that has passed its check. A line of 0 means that there is nothing to take up. */
void swarf_journal_follow (SwarfJournal *self, const SwarfJob *job, const SwarfRestart *restart, SwarfWorkState *work);
/* Harmless if no job has been followed since the last call. */
void swarf_journal_end_job (SwarfJournal *self, const SwarfRestart *restart, SwarfWorkState *work,
                            gboolean was_interrupted);
/* Why a write failed, once for each run of failures; or NULL. */
GError *swarf_journal_pop_error (SwarfJournal *self);
