/* swarf-shop.h: a machine on the simulator or an emulated card, in simulated time, with its true motors on view. */
#pragma once

#include "core/machine/swarf-machine.h"
#include "devices/emulator/swarf-emulator.h"
#include "support/swarf-test-support.h"

#define SWARF_SHOP_STEP_MM (1.0 / 400)

typedef struct {
  SwarfMachine *machine;
  const SwarfStatus *status;
  SwarfDevice *device;
  SwarfEmulator *emulator; /* NULL on the simulator. */
  SwarfJournal *journal;   /* Borrowed, for the next connection; or NULL. */
  SwarfDialect dialect;    /* Of the programs that it starts. */
  gint64 now_us;
  GString *log;   /* Every message, a line each. */
  GArray *motors; /* SwarfPoint: where they truly were at each millisecond. */
} SwarfShop;

typedef struct {
  const char *name;
  void (*test) (SwarfShop *shop);
  const char *profile; /* As for swarf_test_profile_new (). */
} SwarfShopCase;

/* Runs each case on each device, connected and idle. */
int swarf_shop_main (int argc, char **argv, const SwarfShopCase *cases, gsize n_cases);
/* The same for what only the simulator can do. */
int swarf_shop_main_on_simulator (int argc, char **argv, const SwarfShopCase *cases, gsize n_cases);

/* Connects a new device of the same kind; a card keeps its power. */
void swarf_shop_connect (SwarfShop *self, const char *profile);
void swarf_shop_request (SwarfShop *self, SwarfRequest request);
void swarf_shop_ask (SwarfShop *self, SwarfRequestKind kind);
void swarf_shop_start (SwarfShop *self, SwarfRequestKind kind, const char *program);
/* Starts it, and asserts that it finishes. */
void swarf_shop_finish (SwarfShop *self, SwarfRequestKind kind, const char *program);
/* Runs it as a job, and asserts that it fails with that in the log, which it empties first. */
void swarf_shop_fail (SwarfShop *self, const char *program, const char *message);
void swarf_shop_pass (SwarfShop *self, double time_s);
void swarf_shop_wait (SwarfShop *self, SwarfState state);
void swarf_shop_wait_for_x (SwarfShop *self, double at_least_mm);
void swarf_shop_break_link (SwarfShop *self);

SwarfPoint swarf_shop_get_motors (const SwarfShop *self);
/* Lends the switches and inputs, to be changed. */
SwarfWorld *swarf_shop_get_world (const SwarfShop *self);
SwarfOutputs swarf_shop_get_outputs (const SwarfShop *self);
/* As the last job left it. */
double swarf_shop_get_parameter (const SwarfShop *self, guint number);
/* Of the data folder. */
void swarf_shop_assert_file (const SwarfShop *self, const char *name, const char *expected);
/* Asserts that both the motors and the readout are there, to the nearest step. */
void swarf_shop_assert_at (const SwarfShop *self, double x, double y, double z);
/* Lets a second pass, and asserts that no motor moves in it. */
void swarf_shop_assert_still (SwarfShop *self);
