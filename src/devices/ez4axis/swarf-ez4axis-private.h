/* swarf-ez4axis-private.h: what the parts of the driver share.
 *
 * The driver works in rounds. Each asks for some inputs and for the position of every board, and then decides what to
 * send. A board takes a string only at rest, so all strings but moves wait their turn as orders. An errand is a run of
 * orders during which the counts may do anything: setting up, homing or a task. */
#pragma once

#include "devices/ez4axis/swarf-ez4axis-bus.h"
#include "devices/ez4axis/swarf-ez4axis-pacer.h"

#define SWARF_EZ4AXIS_MAX_SENSES 16

typedef struct {
  guint board;
  gboolean is_verbatim; /* It is the operator's, so nothing is added to it and it is never tried twice. */
  gint64 deaf_us;
  /* Called once the board has taken the string. With no string: once all stands still and all inputs are fresh. */
  SwarfEz4axisHandler then;
  guint index;
  gboolean is_blind; /* Nothing but its reply shows that it has run. */
  char *text;        /* Private. */
} SwarfEz4axisOrder;

typedef struct {
  SwarfEz4axisRequest request;
  char text[8];
} SwarfEz4axisSense;

typedef struct {
  SwarfEz4axisBatch batch;
  gboolean is_running;
  gboolean is_unconfirmed; /* No reply has said that it began. */
  gboolean is_outdated;    /* By an override. */
  guint n_passed;
  SwarfSteps earlier_target; /* Where a rolling batch ends if the last target came too late. */
  GQueue tags, switches;     /* Each with the odometer at which it is due. */
  gboolean is_held;
} SwarfEz4axisMotion;

struct _SwarfEz4axis {
  SwarfDevice device;
  SwarfEz4axisLayout layout;
  SwarfEz4axisBus bus;
  SwarfEz4axisPacer pacer;
  SwarfEz4axisMotion motion;
  gint64 now_us;

  /* What the last round found. */
  gboolean is_in_round;
  gint64 round_us, progress_us;
  SwarfSteps seen, seen_before;
  guint busy_boards;
  gboolean is_still;
  gboolean is_in_doubt;
  const char *suspicion; /* Becomes the fault, unless the inputs show a better cause. Marked with N_(). */

  SwarfEz4axisSense senses[SWARF_EZ4AXIS_MAX_SENSES];
  guint n_senses, next_sense;
  gboolean has_sensed_all;
  SwarfEz4axisEnds tripped[SWARF_N_MOTORS];
  guint marked_boards; /* Those that hold the mark which a restart wipes out. */
  gboolean has_found_restart;

  gboolean is_greeting, is_on_errand, is_in_task;
  GQueue orders;
  SwarfHomeOrder homing; /* No motors, but while it lasts. */
  GString *answer;

  /* The string that is being started. */
  gboolean reads_back;
  char *loaded;
  SwarfEz4axisRequest run;
  guint n_misfires;

  /* A bit for each output, from the first board's first. */
  guint tool_outputs, numbered_outputs;
  guint sent_outputs[SWARF_EZ4AXIS_MAX_BOARDS]; /* G_MAXUINT if unknown. */
};

/* swarf-ez4axis-driver.c */
char swarf_ez4axis_get_address (const SwarfEz4axis *self, guint board);
void swarf_ez4axis_fail (SwarfEz4axis *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* The position is not what it should be. `cause` is marked with N_(). */
void swarf_ez4axis_doubt (SwarfEz4axis *self, const char *cause);
/* Stops all dead, and forgets all that was to be done. */
void swarf_ez4axis_stop (SwarfEz4axis *self);
gboolean swarf_ez4axis_has_outputs_due (const SwarfEz4axis *self);

/* swarf-ez4axis-orders.c */
void swarf_ez4axis_order (SwarfEz4axis *self, SwarfEz4axisOrder order, const char *format, ...) G_GNUC_PRINTF (3, 4);
void swarf_ez4axis_order_check (SwarfEz4axis *self, SwarfEz4axisHandler check, guint index);
void swarf_ez4axis_send_order (SwarfEz4axis *self);
void swarf_ez4axis_drop_orders (SwarfEz4axis *self);
/* Puts a string in a board's buffer, and then runs it. A NULL reply to `run` leaves it open whether it began. */
void swarf_ez4axis_load (SwarfEz4axis *self, guint board, const char *text, gboolean is_verbatim);
void swarf_ez4axis_run (SwarfEz4axis *self, SwarfEz4axisRequest run);

/* swarf-ez4axis-setup.c */
void swarf_ez4axis_greet (SwarfEz4axis *self);
/* Begins or continues an errand with the orders that bring the boards to the driver's modes. */
void swarf_ez4axis_set_up (SwarfEz4axis *self);
void swarf_ez4axis_change_baud (SwarfEz4axis *self, guint from_baud, guint to_baud);

/* swarf-ez4axis-senses.c */
void swarf_ez4axis_init_senses (SwarfEz4axis *self);
/* The emergency stop, and the next of the rest or all. */
void swarf_ez4axis_ask_senses (SwarfEz4axis *self, gboolean asks_all);
void swarf_ez4axis_ask_marks (SwarfEz4axis *self);
void swarf_ez4axis_ask_position (SwarfEz4axis *self, guint board, SwarfEz4axisHandler handler);
void swarf_ez4axis_take_position (SwarfEz4axis *self, guint board, const SwarfEz4axisReply *reply);
/* FALSE if the piece heads for a limit that was last seen tripped. The switch is then read again. */
gboolean swarf_ez4axis_check_way (SwarfEz4axis *self, const SwarfEz4axisPiece *piece);

/* swarf-ez4axis-motion.c */
void swarf_ez4axis_send_move (SwarfDevice *device, const SwarfCardMove *move);
void swarf_ez4axis_send_switches (SwarfDevice *device, const SwarfSwitches *switches);
void swarf_ez4axis_restart_motion (SwarfEz4axis *self);
/* At rest: takes note of the tags and switches that are due. */
void swarf_ez4axis_catch_up (SwarfEz4axis *self);
void swarf_ez4axis_start_batch (SwarfEz4axis *self);
void swarf_ez4axis_follow_batch (SwarfEz4axis *self);

/* swarf-ez4axis-homing.c */
void swarf_ez4axis_home (SwarfDevice *device, const SwarfHomeOrder *order);

/* swarf-ez4axis-tasks.c */
extern const SwarfCardTask swarf_ez4axis_tasks[];
void swarf_ez4axis_start_task (SwarfDevice *device, const char *id, const char *argument);
void swarf_ez4axis_fail_task (SwarfEz4axis *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

static inline guint swarf_ez4axis_get_tool_output (int number) {
  return number > 0 ? 1U << (number - 1) : 0;
}

/* The outputs that are neither the spindle's nor the coolant's. */
static inline guint swarf_ez4axis_get_spare_outputs (const SwarfEz4axisLayout *layout) {
  return ((1U << (layout->n_boards * SWARF_EZ4AXIS_BOARD_OUTPUTS)) - 1) &
         ~swarf_ez4axis_get_tool_output (layout->settings.spindle_output) &
         ~swarf_ez4axis_get_tool_output (layout->settings.coolant_output);
}
