/* swarf-remote-controls.h: the catalogue's commands and jogs, for `swarf-cli remote`. What a key would hold down is
 * here a lease, which the caller renews. docs/keys.md describes the actions. */
#pragma once

#include "ui/input/swarf-controls.h"

typedef struct _SwarfRemoteControls SwarfRemoteControls;

SwarfRemoteControls *swarf_remote_controls_new (SwarfControls *controls);
void swarf_remote_controls_free (SwarfRemoteControls *self);

/* Puts the machine's action and its argument, which are static, in place of a command that stands for one. Returns
 * whether the action is for swarf_remote_controls_perform (). */
gboolean swarf_remote_controls_resolve (const char **action, const char **argument);
gboolean swarf_remote_controls_perform (SwarfRemoteControls *self, const char *action, const char *argument,
                                        gint64 now_us, GError **error);
gboolean swarf_remote_controls_has_lease (const SwarfRemoteControls *self);
/* Lets go of everything if the lease has run out. Call it several times in each SWARF_JOG_LEASE_US. */
void swarf_remote_controls_tick (SwarfRemoteControls *self, gint64 now_us);
