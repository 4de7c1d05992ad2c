/* Finds the boards, and brings them to the driver's modes. Nothing here moves a motor or outlasts the power. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "devices/ez4axis/swarf-ez4axis-private.h"

/* The first with f and F, in hundredths. */
#define LEAST_VERSION 760
#define N_READ_BACK_TRIES 2
#define TRIAL_STRING "M1M0"

/* All on a bus must talk at one rate, so this goes to every board. */
void swarf_ez4axis_change_baud (SwarfEz4axis *self, guint from_baud, guint to_baud) {
  g_autofree char *text = g_strdup_printf ("b%uR", to_baud);
  for (guint board = 0; board < self->layout.n_boards; board++) {
    SwarfEz4axisRequest stop = { swarf_ez4axis_encode_bank (self->layout.boards[board]),
                                 .baud = board == 0 ? from_baud : 0 };
    swarf_ez4axis_bus_queue (&self->bus, stop, "T");
  }
  swarf_ez4axis_bus_queue (&self->bus, (SwarfEz4axisRequest){ SWARF_EZ4AXIS_ALL_BOARDS }, text);
}

static void take_identity (SwarfEz4axis *self, guint board, const SwarfEz4axisReply *reply) {
  guint version = swarf_ez4axis_parse_version (reply->text);
  if (board == 0)
    swarf_device_set_identity (&self->device, reply->text);
  if (version < LEAST_VERSION)
    swarf_ez4axis_fail (self, _ ("Board %d is “%.60s”, but Swarf needs an EZ4AXIS with firmware 7.60 or later"),
                        self->layout.boards[board], reply->text);
}

static void take_trial (SwarfEz4axis *self, guint n_tries_left, const SwarfEz4axisReply *reply) {
  self->reads_back |= reply != NULL && g_str_equal (reply->text, TRIAL_STRING);
  if (!self->reads_back && n_tries_left == 0)
    swarf_device_warn (&self->device, "%s",
                       _ ("This card does not read a string back before it runs it, so in DT framing a damaged command "
                          "can make a wrong move. Choose OEM framing"));
}

/* The manual does not say whether $ shows a string that has not run yet. */
static void try_reading_back (SwarfEz4axis *self) {
  for (guint n_left = N_READ_BACK_TRIES; n_left-- > 0;) {
    SwarfEz4axisRequest query = { self->bus.home_address, SWARF_EZ4AXIS_TEXT, .is_optional = TRUE,
                                  .handler = take_trial, .index = n_left };
    swarf_ez4axis_load (self, 0, TRIAL_STRING, TRUE);
    swarf_ez4axis_bus_queue (&self->bus, query, "$");
  }
}

/* The boards may be at any rate: their own, or one that an earlier connection has set. A serial server's is fixed. */
void swarf_ez4axis_greet (SwarfEz4axis *self) {
  guint baud = swarf_ez4axis_bauds[self->layout.settings.baud_index];
  swarf_ez4axis_bus_cancel (&self->bus);
  self->is_greeting = self->is_on_errand = TRUE;
  self->bus.has_answered = self->reads_back = FALSE;
  self->marked_boards = (1U << self->layout.n_boards) - 1;
  self->pacer.baud = baud;
  for (const guint *other = swarf_ez4axis_bauds; *other != 0 && self->bus.transport->baud != 0; other++)
    swarf_ez4axis_change_baud (self, *other, baud);

  for (guint board = 0; board < self->layout.n_boards; board++) {
    SwarfEz4axisRequest stop = { swarf_ez4axis_get_address (self, board), SWARF_EZ4AXIS_EMPTY,
                                 .baud = board == 0 ? baud : 0 };
    swarf_ez4axis_bus_queue (&self->bus, stop, "T");
  }
  /* Before any single-letter query, which damage could turn into an R for whatever the buffer held. */
  if (self->bus.framing == SWARF_EZ4AXIS_DT)
    try_reading_back (self);
  for (guint board = 0; board < self->layout.n_boards; board++) {
    SwarfEz4axisRequest query = { swarf_ez4axis_get_address (self, board), SWARF_EZ4AXIS_TEXT, .is_steady = TRUE,
                                  .handler = take_identity, .index = board };
    swarf_ez4axis_bus_queue (&self->bus, query, "&");
  }
  swarf_ez4axis_ask_marks (self);
}

static long get_threshold (double volts) {
  return lround (volts * SWARF_EZ4AXIS_COUNTS_PER_VOLT);
}

static void take_mark (SwarfEz4axis *self, guint board, const SwarfEz4axisReply *reply) {
  self->marked_boards |= 1U << board;
}

/* The card has no flag for a restart, so the last input's threshold is made odd. It is even at power-up. */
static void set_up_board (SwarfEz4axis *self, guint board) {
  const SwarfEz4axisSettings *settings = &self->layout.settings;
  const double *volts = settings->input_threshold_v;
  swarf_ez4axis_order (self, (SwarfEz4axisOrder){ board, .then = take_mark, .index = board, .is_blind = TRUE },
                       "aP%dan0at1%05ldat2%05ldat3%05ldat4%05ld", settings->reply_delay_ms, get_threshold (volts[0]),
                       get_threshold (volts[1]), get_threshold (volts[2]), get_threshold (volts[3]) | 1);
  self->sent_outputs[board] = G_MAXUINT;
}

static void set_up_motor (SwarfEz4axis *self, guint index) {
  const SwarfEz4axisSettings *settings = &self->layout.settings;
  const SwarfEz4axisMotor *motor = &self->layout.motors[index];
  guint channel = swarf_ez4axis_get_channel (index);
  g_autoptr (GString) text = g_string_new (NULL);
  g_string_printf (text, "aM%un0m%dh%dv0c0K0F%daE%ld", channel, settings->move_percent[index],
                   settings->hold_percent[index], motor->sign < 0, lround (motor->microsteps_per_step * 1000.0));
  if (motor->level != SWARF_SWITCH_NONE) {
    long threshold = get_threshold (settings->switch_threshold_v);
    g_string_append_printf (text, "f%dat%u1%05ldat%u2%05ld", motor->level == SWARF_SWITCH_LOW, channel, threshold,
                            channel, threshold);
  }
  /* After a stall it is the encoder that knows where the axis is, and r takes its word. */
  if (motor->encoder.mode != SWARF_EZ4AXIS_NO_ENCODER)
    g_string_append_printf (text, "N1raC%dau%d", settings->deadband_counts, settings->n_corrections);
  swarf_ez4axis_order (self, (SwarfEz4axisOrder){ swarf_ez4axis_get_board (index), .is_blind = TRUE }, "%sn%u",
                       text->str, swarf_ez4axis_motor_get_modes (motor));
}

void swarf_ez4axis_set_up (SwarfEz4axis *self) {
  self->is_on_errand = TRUE;
  self->progress_us = self->now_us;
  for (guint board = 0; board < self->layout.n_boards; board++)
    set_up_board (self, board);
  for (guint i = 0; i < SWARF_N_MOTORS; i++)
    if (self->layout.motors[i].steps_per_unit > 0.0)
      set_up_motor (self, i);
}
