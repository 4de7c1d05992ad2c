/* swarf-conqueror-emulator-private.h: the state of the emulated card, for the files that make it up. */
#pragma once

#include "devices/conqueror/swarf-conqueror-emulator-motion.h"
#include "devices/conqueror/swarf-conqueror-emulator.h"

#define SWARF_EMULATED_N_PARAMETERS 99
#define SWARF_EMULATED_MAX_QUERIES_PER_S 300

enum {
  NO_ERROR,
  STOPPED,
  LIMIT_ERROR,
  POWER_ON,
  COMMAND_ERROR
};

/* The motors come first, in their order. */
typedef enum {
  WORD_X,
  WORD_F = SWARF_N_MOTORS,
  WORD_P,
  WORD_R,
  WORD_S,
  /* Each of the rest is a command. */
  WORD_SX,
  WORD_D = WORD_SX + SWARF_N_MOTORS,
  WORD_G,
  WORD_I,
  WORD_M,
  WORD_EC,
  WORD_ES,
  WORD_FF,
  WORD_MA,
  WORD_ST,
  N_WORDS
} Word;

typedef struct {
  gboolean has[N_WORDS];
  double value[N_WORDS];
} Command;

typedef struct {
  const char *name;
  guint baud, max_queries_per_s;
  gboolean takes_steps;
  double max_steps_per_s;
} Model;

typedef struct {
  SwarfEmulator emulator;
  const Model *model;
  SwarfConquerorFirmware firmware;
  SwarfEmulatedMotion motion;
  double max_rpm;
  guint keys[SWARF_CONQUEROR_N_KEY_CODES];
  guint parameters[SWARF_EMULATED_N_PARAMETERS];
  SwarfSteps home_counts;

  GString *line; /* As far as it has arrived. */
  gboolean has_command;
  Command command; /* A whole line, waiting in the buffer. */
  guint error;
  gboolean host_knows_error; /* Until it does, it cannot be blamed for sending commands. */
  gboolean echoes, queued_mode, rapid_mode, manual_mode, displays;
  double feed, fast_feed; /* In the model's units. */
  SwarfSteps zero;        /* Where the motors are when the counters read 0. */
  gint64 handwheel_zero, started_us;

  gint64 query_times_us[SWARF_EMULATED_MAX_QUERIES_PER_S]; /* A ring. */
  guint64 n_queries;
} Card;

/* swarf-conqueror-emulator.c */
void swarf_emulated_card_say (Card *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
void swarf_emulated_card_set_error (Card *self, guint error);
guint swarf_emulated_card_get_switch_error (const Card *self);

/* swarf-conqueror-emulator-commands.c */
void swarf_emulated_card_take_line (Card *self, const char *line);
/* Takes the command out of the buffer, if the card has room for it. */
void swarf_emulated_card_dispatch (Card *self);
void swarf_emulated_card_display (Card *self);

/* swarf-conqueror-emulator-queries.c. FALSE if the byte is no query to this card. */
gboolean swarf_emulated_card_answer (Card *self, guint8 byte);
