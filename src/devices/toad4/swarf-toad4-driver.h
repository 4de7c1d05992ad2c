/* swarf-toad4-driver.h: the device for both generations of the board, and what each one's protocol supplies to it.
 * A protocol embeds SwarfToad4Driver as its first member. */
#pragma once

#include "devices/toad4/swarf-toad4-inputs.h"
#include "devices/toad4/swarf-toad4-stream.h"
#include "devices/transport/swarf-transport.h"

#define SWARF_TOAD4_NAME "TOAD4"

typedef enum {
  SWARF_TOAD4_OFF,      /* Nothing is sent. */
  SWARF_TOAD4_GREETING, /* Nothing but the question what the board is. */
  SWARF_TOAD4_STOPPING, /* Stops it dead, empties its queues and puts it in the driver's modes. */
  SWARF_TOAD4_RUNNING,
  SWARF_TOAD4_SENDING,  /* The operator's own bytes, once. */
  SWARF_TOAD4_DRAINING, /* Until what they started is over. */
} SwarfToad4Phase;

/* All that is set on the board outside its queues. */
typedef struct {
  struct {
    gboolean forward, reverse, coolant;
    guint pwm;
  } outputs;
  struct {
    guint enabled, full_current; /* A bit for each motor. */
  } drives;
  struct {
    guint round; /* Goes up with each watch, so that an old trigger is cleared and not believed. */
    gboolean is_armed, triggers_on_high;
  } probe;
} SwarfToad4Controls;

typedef struct _SwarfToad4Driver SwarfToad4Driver;

typedef struct {
  gsize n_bytes; /* Of its driver. */
  SwarfCardModel model;
  SwarfCardTask tasks[2];
  guint n_motors;
  guint n_samples_ahead;
  guint n_looks;
  gint64 max_segment_steps;
  gboolean has_low_current;

  void (*enter) (SwarfToad4Driver *self); /* The phase has changed. */
  void (*read) (SwarfToad4Driver *self);  /* Takes what it can from `received`. */
  void (*write) (SwarfToad4Driver *self); /* Sends what is due. */
  guint8 (*get_pwm) (const SwarfToad4Driver *self, double duty);
  /* Keeps the operator's bytes for SWARF_TOAD4_SENDING, or returns why not, translated. */
  const char *(*take_bytes) (SwarfToad4Driver *self, const GByteArray *bytes);
  /* Why nothing has answered, if it knows better than the transport. Optional; may return NULL. */
  char *(*dup_silence_cause) (const SwarfToad4Driver *self);
} SwarfToad4Protocol;

struct _SwarfToad4Driver {
  SwarfDevice device;
  const SwarfToad4Protocol *protocol;
  SwarfTransport *transport;
  GByteArray *received;
  gint64 now_us;
  guint motors; /* A bit for each that is in use. */
  SwarfToad4Phase phase;
  SwarfToad4Stream stream;
  SwarfToad4Inputs inputs;
  SwarfToad4Controls wanted;
  SwarfToad4Controls confirmed; /* The protocol keeps this up. */

  /* Private. */
  gboolean has_polled, has_inputs;
  gint64 quiet_us;
  double spindle_max_rpm, sag_mm;
  SwarfOutputs outputs;
  SwarfSeek seek;
  gboolean drives_are_off, drives_will_be_off;
  gint64 used_us, energised_us;
};

/* Takes over the transport, even if it fails. */
SwarfDevice *swarf_toad4_driver_new (const SwarfToad4Protocol *protocol, SwarfTransport *transport,
                                     const SwarfProfile *profile, GError **error);

/* The rest is for protocols. */
#define SWARF_TOAD4_FOR_MOTORS(motor, bits)                                                                            \
  for (int (motor) = g_bit_nth_lsf (bits, -1); (motor) >= 0; (motor) = g_bit_nth_lsf (bits, motor))

void swarf_toad4_driver_enter (SwarfToad4Driver *self, SwarfToad4Phase phase);
/* Raises an alarm and, if the board is known, stops it and its outputs. */
void swarf_toad4_driver_fail (SwarfToad4Driver *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Whether the next segment may go now, as far as the stream and the controls are concerned. */
gboolean swarf_toad4_driver_may_send_segment (const SwarfToad4Driver *self);
/* The board's 32-bit counts, which may have wrapped. */
SwarfSteps swarf_toad4_driver_unwrap (const SwarfToad4Driver *self, const gint32 *counts);

/* Each tells the driver what the board has shown. */
void swarf_toad4_driver_take_answer (SwarfToad4Driver *self);
void swarf_toad4_driver_take_restart (SwarfToad4Driver *self);
void swarf_toad4_driver_take_levels (SwarfToad4Driver *self, SwarfToad4Levels levels);
/* Ends SWARF_TOAD4_STOPPING. */
void swarf_toad4_driver_take_rest (SwarfToad4Driver *self, const gint32 *counts);
/* Ends SWARF_TOAD4_SENDING. NULL if there was no reply. */
void swarf_toad4_driver_take_reply (SwarfToad4Driver *self, const guint8 *bytes, gsize n_bytes);
/* Returns whether the reply is in step with the stream. */
gboolean swarf_toad4_driver_take_progress (SwarfToad4Driver *self, const SwarfToad4Ticket *ticket, SwarfToad4Fit fit,
                                           gconstpointer reply);
