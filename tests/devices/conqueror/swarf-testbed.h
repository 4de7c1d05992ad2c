/* swarf-testbed.h: a driver and its card's emulator in simulated time, with a judge that watches the motors. */
#pragma once

#include "devices/emulator/swarf-emulator.h"

#define SWARF_TESTBED_TOLERANCE_MM 0.05

typedef struct {
  SwarfProfile *profile;
  SwarfJoints joints;
  SwarfEmulator *emulator;
  SwarfDevice *device;
  gint64 now_us;
  gint64 poll_period_us;

  GArray *moves; /* SwarfCardMove: the path. */
  guint n_sent;
  guint64 n_tags;

  /* The judge. */
  SwarfSteps start, last_seen;
  guint cursor;     /* The earliest move that the motors may be on. */
  gboolean strayed; /* Further from the path than the tolerance, at any time. */
  gint64 n_steps;   /* Taken by all motors along this path. */
  gint64 moved_us;  /* When a motor last stepped, on the emulator's clock. */
} SwarfTestbed;

/* A Conqueror card that is not yet connected. `more` is as for swarf_test_profile_new (). */
SwarfTestbed *swarf_testbed_new (const char *more);
SwarfTestbed *swarf_testbed_new_connected (const char *more);
void swarf_testbed_free (SwarfTestbed *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfTestbed, swarf_testbed_free)

/* Polls once, after sending as much of the path as there is room for. */
void swarf_testbed_step (SwarfTestbed *self);
void swarf_testbed_pass (SwarfTestbed *self, double time_s);
/* Lets time pass for the card alone, as when the host has frozen. */
void swarf_testbed_freeze (SwarfTestbed *self, double time_s);
/* These return the time taken, and fail the test on a fault or after an hour. */
double swarf_testbed_connect (SwarfTestbed *self);
double swarf_testbed_wait_for_rest (SwarfTestbed *self);
/* Also checks that the whole path was followed, step for step, within the manual's rules. */
double swarf_testbed_finish (SwarfTestbed *self);
/* Fails the test unless there is such a fault within that time. */
void swarf_testbed_expect_fault (SwarfTestbed *self, const char *cause, double within_s);
void swarf_testbed_switch (SwarfTestbed *self, const SwarfOutputs *outputs);

/* Forgets the path. The next starts where the device says that it is. */
void swarf_testbed_begin_path (SwarfTestbed *self);
/* Adds a feed move to the path, and lends it until the next is added. NULL if it would take no step. */
SwarfCardMove *swarf_testbed_add_move (SwarfTestbed *self, SwarfPoint to, double speed_mm_s);
SwarfPoint swarf_testbed_get_motors_mm (const SwarfTestbed *self);
void swarf_testbed_assert_no_violations (const SwarfTestbed *self);
