/* swarf-safety.h: what the safety inputs show, and which requests that rules out. */
#pragma once

#include "core/machine/swarf-request.h"

typedef struct {
  const char *lasting_alarm; /* Static and translated: the cause of one that cannot be reset yet, or NULL. */
  gboolean door_is_open;
  gboolean door_bars; /* It is open, and nothing may start, not even slowly. */
} SwarfSafety;

gboolean swarf_safety_accepts (const SwarfSafety *self, SwarfRequestKind kind, GError **error);
gboolean swarf_safety_check_door (const SwarfSafety *self, GError **error);
/* Whether it sets a job, a typed line or a way of Swarf's own going. */
gboolean swarf_safety_is_start (SwarfRequestKind kind);
