/* swarf-code.h: the table of commands. Each family of codes has a file with its rows and the functions that run
 * them. */
#pragma once

#include "core/gcode/swarf-block.h"
#include "core/profile/swarf-profile.h"

/* A line holds at most one code of each group, and runs them in this order, which is that of RS274/NGC. */
typedef enum {
  SWARF_GROUP_FEED_MODE,
  SWARF_GROUP_FEED,
  SWARF_GROUP_SPINDLE_MODE,
  SWARF_GROUP_SPEED,
  SWARF_GROUP_TOOL,
  SWARF_GROUP_SIGNAL,
  SWARF_GROUP_TOOL_CHANGE,
  SWARF_GROUP_SPINDLE,
  SWARF_GROUP_COOLANT,
  SWARF_GROUP_OVERRIDE,
  SWARF_GROUP_SAVED_MODES,
  SWARF_GROUP_DWELL,
  SWARF_GROUP_PLANE,
  SWARF_GROUP_UNITS,
  SWARF_GROUP_DIAMETER,
  SWARF_GROUP_COMPENSATION,
  SWARF_GROUP_TOOL_LENGTH,
  SWARF_GROUP_WORK_SYSTEM,
  SWARF_GROUP_CORNER,
  SWARF_GROUP_DISTANCE,
  SWARF_GROUP_CENTRE_DISTANCE,
  SWARF_GROUP_POLAR,
  SWARF_GROUP_SCALING,
  SWARF_GROUP_ROTATION,
  SWARF_GROUP_RETRACT,
  SWARF_GROUP_CANCEL_MOTION,
  SWARF_GROUP_NON_MODAL,
  SWARF_GROUP_POLAR_WORDS,
  SWARF_GROUP_MOTION,
  SWARF_GROUP_STOP,
} SwarfGroup;

#define SWARF_N_GROUPS (SWARF_GROUP_STOP + 1)
#define SWARF_DIALECT_BIT(dialect) (1U << (dialect))

/* The codes that other codes ask about. */
enum {
  SWARF_G0 = 0,
  SWARF_G1 = 10,
  SWARF_G20 = 200,
  SWARF_G21 = 210,
  SWARF_G28 = 280,
  SWARF_G28_1 = 281,
  SWARF_G30 = 300,
  SWARF_G31 = 310,
  SWARF_G38_2 = 382,
  SWARF_G38_4 = 384,
  SWARF_G38_5 = 385,
  SWARF_G53 = 530,
  SWARF_G64 = 640,
  SWARF_G80 = 800,
  SWARF_M6 = 60,
  SWARF_M98 = 980,
  SWARF_M99 = 990,
};

typedef struct _SwarfContext SwarfContext;
typedef struct _SwarfCode SwarfCode;

struct _SwarfCode {
  char letter;   /* G or M; or F, S, T or @, which are commands whatever their value. */
  gint16 tenths; /* The number times ten, so that G38.2 is the exact integer 382. */
  SwarfGroup group;
  /* May fail at any point: what it queued is then never sent. NULL for a code that asks for what always holds. */
  gboolean (*run) (SwarfContext *context, const SwarfCode *code, GError **error);
  int value;           /* For `run`, where several codes share it. */
  SwarfWords takes;    /* The words that it reads. A word that no code on its line takes is an error. */
  SwarfWords may_take; /* Those that it reads only if no other code does: see `spare_words` of SwarfCommands. */
  SwarfWords idle;     /* Those that posts write beside it as 0, which asks for nothing. */
  SwarfWords needs;    /* At least one of these must be there. */
  SwarfWords refuses;  /* With one of these it is another control's command of the same number. */
};

/* Each ends in a row of zeros. */
extern const SwarfCode swarf_arc_codes[];
extern const SwarfCode swarf_compensation_codes[];
extern const SwarfCode swarf_call_codes[];
extern const SwarfCode swarf_cycle_codes[];
extern const SwarfCode swarf_feed_codes[];
extern const SwarfCode swarf_log_codes[];
extern const SwarfCode swarf_mode_codes[];
extern const SwarfCode swarf_motion_codes[];
extern const SwarfCode swarf_offset_codes[];
extern const SwarfCode swarf_polar_codes[];
extern const SwarfCode swarf_probe_codes[];
extern const SwarfCode swarf_program_codes[];
extern const SwarfCode swarf_signal_codes[];
extern const SwarfCode swarf_saved_mode_codes[];
extern const SwarfCode swarf_spindle_codes[];
extern const SwarfCode swarf_rotary_codes[];
extern const SwarfCode swarf_thread_codes[];
extern const SwarfCode swarf_tool_codes[];
extern const SwarfCode swarf_transform_codes[];

/* NULL if there is no such code. `tenths` is 0 for F, S and T. */
const SwarfCode *swarf_code_find (char letter, int tenths);
/* Of a G or M code. */
SwarfWordText swarf_code_to_text (const SwarfCode *self);
