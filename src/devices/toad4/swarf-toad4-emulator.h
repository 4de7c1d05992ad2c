/* swarf-toad4-emulator.h: plays either generation of the board, wired as the profile says. */
#pragma once

#include "devices/emulator/swarf-emulator.h"

/* The board is a USB device and ignores the line settings. This is about as fast as it answers. */
#define SWARF_TOAD4_BAUD 921600

typedef struct {
  SwarfEmulator emulator;

  /* For a test to set before the host connects. */
  guint8 fix;     /* The last number of the firmware's version. */
  guint n_motors; /* 5 makes a TOAD5 of firmware 2.0. */
  gboolean is_in_bootloader;

  /* For a test to read. A bit for each motor. */
  guint enabled, full_current;

  /* Private. */
  SwarfToad4Settings settings;
  guint used_motors;
  double spindle_max_rpm;
  gint64 booting_until_us;
} SwarfToad4Emulator;

SwarfEmulator *swarf_toad4_serial_emulator_new (const SwarfProfile *profile);
/* A TOAD5 if the profile needs one. Its arc start shows as digital output 0. */
SwarfEmulator *swarf_toad4_hid_emulator_new (const SwarfProfile *profile);

/* The rest is what the two share. Each embeds SwarfToad4Emulator as its first member. */
gpointer swarf_toad4_emulator_alloc (const SwarfEmulatorClass *class, gsize n_bytes, const SwarfProfile *profile,
                                     guint baud);
/* Switches all off, and leaves the board deaf and dumb for a while. */
void swarf_toad4_emulator_boot (SwarfToad4Emulator *self);
gboolean swarf_toad4_emulator_is_up (const SwarfToad4Emulator *self);
/* A bit for each home input that is high. */
guint swarf_toad4_emulator_get_home_levels (const SwarfToad4Emulator *self);
gboolean swarf_toad4_emulator_get_probe_level (const SwarfToad4Emulator *self);
void swarf_toad4_emulator_set_spindle (SwarfToad4Emulator *self, gboolean forward, gboolean reverse, double duty);
void swarf_toad4_emulator_set_drives (SwarfToad4Emulator *self, guint enabled, guint full_current);
/* The board counts the steps of a motor that is not enabled, but that motor stands. */
void swarf_toad4_emulator_step (SwarfToad4Emulator *self, int motor, int n_steps);
