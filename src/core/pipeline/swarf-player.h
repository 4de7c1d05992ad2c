/* swarf-player.h: a sink that plays a job through the planner with no machine and no clock, for its time and its
 * trace. Dwells are waited for; the operator is taken to answer a pause at once. */
#pragma once

#include "core/motion/swarf-planner.h"

typedef void (*SwarfPlayerFunc) (double time_s, const SwarfPlanPoint *point, gpointer user_data);

typedef struct _SwarfPlayer SwarfPlayer;

SwarfPlayer *swarf_player_new (const SwarfProfile *profile, const SwarfPoint *start);
void swarf_player_free (SwarfPlayer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfPlayer, swarf_player_free)

/* Before the first operation: calls `func` now, and once a period up to and including the end. */
void swarf_player_watch (SwarfPlayer *self, double period_s, SwarfPlayerFunc func, gpointer user_data);
/* Before the first operation. It is borrowed. */
void swarf_player_set_stopwatch (SwarfPlayer *self, SwarfStopwatch *stopwatch);
SwarfSink *swarf_player_get_sink (SwarfPlayer *self);
/* Plays what is left and returns the time of the whole. */
double swarf_player_finish (SwarfPlayer *self);
