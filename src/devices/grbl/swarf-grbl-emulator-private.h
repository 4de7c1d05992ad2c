/* swarf-grbl-emulator-private.h: the state that the parts of the emulator share. */
#pragma once

#include "devices/emulator/swarf-emulator.h"
#include "devices/grbl/swarf-grbl-emulator-planner.h"

#define SWARF_GRBL_N_SETTINGS 136
#define SWARF_GRBL_N_SYSTEMS 6
/* In place of an error's number: the line has not been answered, and is to be run again. */
#define SWARF_GRBL_NOT_YET (-1)

typedef enum {
  SWARF_BOARD_IDLE,
  SWARF_BOARD_RUN,
  SWARF_BOARD_JOG,
  SWARF_BOARD_HOLD,
  SWARF_BOARD_DOOR,
  SWARF_BOARD_HOME,
  SWARF_BOARD_ALARM,
} SwarfBoardState;

/* What a reset clears. */
typedef struct {
  int motion; /* The G number, in tenths. */
  gboolean is_incremental, is_in_inches;
  guint system;
  double feed_mm_s, power;
  SwarfSpindleDirection spindle;
  SwarfCoolant coolant;
  float position_mm[SWARF_N_AXES]; /* The end of the last move, to a board's precision. */
  SwarfPoint shift_mm;             /* G92 */

  gboolean line_has_begun; /* It is a dwell, a probing move or homing, and is under way. */
  gint64 dwell_until_us;
  gboolean is_probing, seeks_release, has_contact;
  gboolean cancels; /* It brakes, and then empties the planner. */
  int lasting_error;
  guint reports_to_offset, reports_to_overrides;
  int spindle_percent;
  guint8 flags[32]; /* A bit for each realtime byte that has come and has not been acted on. */
} SwarfBoardModes;

typedef struct {
  SwarfEmulator emulator;
  SwarfProfile *profile;
  SwarfGrblFirmware firmware;
  int n_axes;
  guint n_blocks, n_buffer_bytes, n_line_bytes;

  /* In the EEPROM. */
  double settings[SWARF_GRBL_N_SETTINGS]; /* NAN for one that it lacks. */
  SwarfPoint systems_mm[SWARF_GRBL_N_SYSTEMS];

  SwarfBoardState state;
  SwarfBoardModes modes;
  SwarfGrblPlanner planner;
  SwarfSteps contact;
  GString *buffer, *line; /* What has been received, and the line that is being gathered or run. */
  gboolean has_line, is_in_comment, was_return, has_flags;
  gboolean is_critical; /* After a limit: it does nothing until it is reset. */
  gboolean was_estopped, is_booting;
  guint tripped_limits;
  gint64 busy_until_us; /* Booting, or writing the EEPROM. */
  gint64 second_us;
  guint n_polls; /* Since then. */

  struct {
    int order, pass;
    guint axes; /* That are still moving in this pass. */
    SwarfPoint gone_mm;
  } homing;
} SwarfGrblEmulator;

/* swarf-grbl-emulator.c */
void swarf_grbl_emulator_say (SwarfGrblEmulator *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
void swarf_grbl_emulator_raise_alarm (SwarfGrblEmulator *self, int code);
/* Has the next move start from where the motors are. */
void swarf_grbl_emulator_sync (SwarfGrblEmulator *self);

/* swarf-grbl-emulator-gcode.c. Returns 0, an error's number, or SWARF_GRBL_NOT_YET. */
int swarf_grbl_emulator_run_gcode (SwarfGrblEmulator *self, const char *line, gboolean is_jog);

/* swarf-grbl-emulator-system.c */
void swarf_grbl_emulator_load_settings (SwarfGrblEmulator *self);
int swarf_grbl_emulator_run_command (SwarfGrblEmulator *self, const char *line);
void swarf_grbl_emulator_store (SwarfGrblEmulator *self);
void swarf_grbl_emulator_report (SwarfGrblEmulator *self);
void swarf_grbl_emulator_report_contact (SwarfGrblEmulator *self);

/* swarf-grbl-emulator-homing.c */
void swarf_grbl_emulator_begin_homing (SwarfGrblEmulator *self);
void swarf_grbl_emulator_tick_homing (SwarfGrblEmulator *self);
