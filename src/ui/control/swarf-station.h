/* swarf-station.h: the main loop's side of the machine. It owns the worker, connects it by the profile, keeps the work
 * state and the journal on disk, and holds the one snapshot that everything else reads.
 * Signal "changed": there is a new snapshot. Signal "message" (const SwarfDiagnostic *): for the operator. */
#pragma once

#include <glib-object.h>

#include "core/machine/swarf-status.h"
#include "devices/sim/swarf-workshop.h"

#define SWARF_TYPE_STATION (swarf_station_get_type ())
G_DECLARE_FINAL_TYPE (SwarfStation, swarf_station, SWARF, STATION, GObject)

/* The last of the card's tasks since connecting. All zeros if there has been none. */
typedef struct {
  guint64 request; /* Its number among all requests. */
  char *id;
  SwarfOutcome outcome;
  char *answer; /* NULL while it is under way, or if the machine refused it. */
} SwarfTaskRecord;

/* NULL for either means the default: the user's own profile, and the device that the profile names. */
SwarfStation *swarf_station_new (const char *profile_path, const char *device_spec);
/* The profile that such a station would read. */
char *swarf_station_dup_start_path (const char *profile_path);
/* Reads the profile and connects. If that fails, the machine is off and swarf_station_get_problem () says why. */
void swarf_station_connect (SwarfStation *self);
/* The same, but only if no device is working: after its port was lent to another use. */
void swarf_station_connect_if_cut_off (SwarfStation *self);
/* Whether the device in use is on that port, by whichever name. */
gboolean swarf_station_holds_port (SwarfStation *self, const char *port);
/* Stops the machine properly and saves its state. Nothing but reading the last snapshot may follow. */
void swarf_station_shut_down (SwarfStation *self);

/* Lent. Each simulator that the station connects stands in it. */
SwarfSharedWorkshop *swarf_station_get_workshop (SwarfStation *self);
/* Lent until the main loop runs again. */
SwarfStatus *swarf_station_get_status (SwarfStation *self);
/* Takes over what the request owns. */
void swarf_station_send (SwarfStation *self, const SwarfRequest *request);
/* A snapshot whose n_requests has reached this shows the effect of all that has been sent. */
guint64 swarf_station_count_requests (SwarfStation *self);
void swarf_station_say (SwarfStation *self, SwarfSeverity severity, const char *format, ...) G_GNUC_PRINTF (3, 4);
void swarf_station_report (SwarfStation *self, const SwarfDiagnostic *message);

/* Whether a program, rather than an MDI line, is under way or has just been asked for. */
gboolean swarf_station_has_job (SwarfStation *self);
/* The program that the snapshot's place, progress and outcome are about, or NULL. */
SwarfSource *swarf_station_get_job_source (SwarfStation *self);

/* Where the last job ended unfinished, or NULL. Lent until the main loop runs again. */
SwarfBookmark *swarf_station_get_bookmark (SwarfStation *self);
/* The same, but only if a crash or an alarm ended it. */
SwarfBookmark *swarf_station_get_interruption (SwarfStation *self);
void swarf_station_discard_bookmark (SwarfStation *self);

gboolean swarf_station_can_start_task (SwarfStation *self, GError **error);
const SwarfTaskRecord *swarf_station_get_task (SwarfStation *self);
/* The profile as the answer to the card's "profile" task would make it, and a line for each change. Fails unless that
 * was the last task. */
SwarfProfile *swarf_station_dup_card_profile (SwarfStation *self, GStrv *changes, GError **error);

/* Why there is no connection, or NULL. */
const char *swarf_station_get_problem (SwarfStation *self);
/* Why the stored offsets are missing, or NULL. No job may start until the operator has accepted the loss. */
const char *swarf_station_get_work_problem (SwarfStation *self);
void swarf_station_accept_work_problem (SwarfStation *self);

/* Whether the settings can be changed, or the connection made anew. */
gboolean swarf_station_can_reconnect (SwarfStation *self, GError **error);
gboolean swarf_station_has_profile (SwarfStation *self);
const char *swarf_station_get_profile_path (SwarfStation *self);
/* Leaves this machine and connects to another, which later starts use too. On an error nothing has changed. */
gboolean swarf_station_switch_profile (SwarfStation *self, const char *path, GError **error);
/* A copy of the profile that names the device in use, for the operator to edit. */
SwarfProfile *swarf_station_dup_profile (SwarfStation *self);
/* Saves such a copy and connects by it. On an error nothing has changed. */
gboolean swarf_station_apply_profile (SwarfStation *self, const SwarfProfile *edited, GError **error);
