/* swarf-notice-bar.h: the one thing that most needs the operator, with its answers. It is no dialog, so Stop and the
 * jog keys stay within reach. */
#pragma once

#include <adwaita.h>

#include "ui/simulation/swarf-gate.h"

#define SWARF_TYPE_NOTICE_BAR (swarf_notice_bar_get_type ())
G_DECLARE_FINAL_TYPE (SwarfNoticeBar, swarf_notice_bar, SWARF, NOTICE_BAR, AdwBin)

typedef enum {
  SWARF_ASK_NOTHING = 0,
  SWARF_ASK_QUIT = 1 << 0, /* Closing would end a job. */
  SWARF_ASK_FIRST_START = 1 << 1,
} SwarfAsk;

void swarf_notice_bar_show (SwarfNoticeBar *self, SwarfStation *station, SwarfGate *gate, SwarfAsk ask);
