/* swarf-briefing.h: what the operator must know before a job starts part of the way through: how the machine differs
 * from the job at that place, the way by which it will get there, and whether it can. Immutable. */
#pragma once

#include "core/machine/swarf-bookmark.h"
#include "core/machine/swarf-status.h"

typedef enum {
  SWARF_SUBJECT_TOOL,
  SWARF_SUBJECT_SPINDLE,
  SWARF_SUBJECT_COOLANT,
  SWARF_SUBJECT_POSITION,
  SWARF_SUBJECT_OFFSETS,
  SWARF_N_SUBJECTS,
} SwarfSubject;

typedef struct {
  const char *id;    /* For scripts. */
  const char *label; /* Translated, as is all text here. */
  char *machine, *job;
  gboolean differs;
  char *shown_machine, *shown_job;
} SwarfComparison;

typedef struct {
  SwarfRestart restart; /* For SWARF_REQUEST_RUN, with `dialect`. */
  SwarfDialect dialect;
  SwarfDiagnostic *fault; /* Why the job cannot start there, or NULL. */
  gboolean has_arrived;   /* The rehearsal has got to the place, so that there are comparisons. */
  SwarfComparison comparisons[SWARF_N_SUBJECTS];
  gboolean needs_tool; /* The job would cut before it changes the tool, so `tool` must be fitted first. */
  guint tool;
  gboolean zero_has_moved; /* Since the bookmark was made. */
  GPtrArray *steps;        /* Text: the approach, with the right tool. */
  GPtrArray *warnings;     /* Text. */
  /* Scripts read the texts above, in millimetres. These, and those of a comparison, are in the operator's units. */
  guint inch_axes;
  GPtrArray *shown_steps, *shown_warnings;
} SwarfBriefing;

/* Reads "120", or "120:3" for the third time that the job gets to that line. */
gboolean swarf_briefing_parse_place (const char *text, SwarfRestart *place, GError **error);

/* Both run the whole job as a preview, several times, and give NULL only if cancelled. `bookmark` is that of this
 * program's last run, or NULL. This one starts at the line and pass of `place`. */
SwarfBriefing *swarf_briefing_new (const SwarfStatus *status, SwarfSource *source, SwarfDialect dialect,
                                   const SwarfRestart *place, const SwarfBookmark *bookmark, GCancellable *cancellable);
/* This one starts at the bookmark. It has a fault if the text has changed, or if the job was interrupted and the
 * machine has not been homed since. */
SwarfBriefing *swarf_briefing_new_at_bookmark (const SwarfStatus *status, SwarfSource *source,
                                               const SwarfBookmark *bookmark, GCancellable *cancellable);
void swarf_briefing_free (SwarfBriefing *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfBriefing, swarf_briefing_free)

/* Whether a briefing that was made from one status holds for another. */
gboolean swarf_briefing_outlasts (const SwarfStatus *then, const SwarfStatus *now);
gboolean swarf_briefing_check_homed (const SwarfStatus *status, const SwarfBookmark *bookmark, GError **error);
gboolean swarf_briefing_can_start (const SwarfBriefing *self, GError **error);

/* The requests that start the job, fit its tool as M6 does, and put the work zeros back as a bookmark has them. */
SwarfRequest swarf_briefing_make_start (const SwarfBriefing *self, SwarfSource *source);
SwarfRequest swarf_briefing_make_tool_change (const SwarfBriefing *self);
SwarfRequest swarf_briefing_make_zero_change (const SwarfBookmark *bookmark);
