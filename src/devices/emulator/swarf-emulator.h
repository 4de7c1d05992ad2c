/* swarf-emulator.h: what the emulators of all cards share: simulated time, a cable that carries bytes at the baud
 * rate, faults, and the record of what the host did wrong. A card's emulator embeds SwarfEmulator as its first member.
 * No I/O, no clock; one thread at a time. */
#pragma once

#include "devices/emulator/swarf-world.h"

#define SWARF_EMULATOR_TICK_US 250
/* In place of a baud rate. The cable then carries one whole report of 64 bytes each way in each millisecond. */
#define SWARF_EMULATOR_HID 0

typedef enum {
  /* These last until swarf_emulator_mend (). */
  SWARF_EMULATOR_SILENCE, /* The card listens, but its replies are lost. */
  SWARF_EMULATOR_DELAY,   /* Its replies are held back, and arrive afterwards. */
  SWARF_EMULATOR_UNPLUG,  /* The port is gone; the card keeps its power. */
  SWARF_EMULATOR_LIMIT,   /* The switch at the high counts of the first motor. */
  SWARF_EMULATOR_ESTOP,
  /* These happen once. */
  SWARF_EMULATOR_RESET,         /* The card restarts; the motors stay where they are. */
  SWARF_EMULATOR_CORRUPT_REPLY, /* One byte of the next reply is inverted. A HID report is lost instead. */
} SwarfEmulatorFault;

typedef enum {
  SWARF_WIRE_TO_CARD,
  SWARF_WIRE_TO_HOST,
} SwarfWireDirection;

typedef struct _SwarfEmulator SwarfEmulator;

/* Called after each millisecond of simulated time. */
typedef void (*SwarfEmulatorObserver) (const SwarfEmulator *self, gpointer user_data);
/* Sees each write of the host and each reply of the card before it enters the cable, and may change it. USB checks
 * a HID report, so one that the tap damages is lost; whole ones may be dropped or doubled. */
typedef void (*SwarfWireTap) (SwarfWireDirection direction, GByteArray *bytes, gpointer user_data);

typedef struct {
  void (*receive) (SwarfEmulator *self, guint8 byte);
  /* Lets SWARF_EMULATOR_TICK_US pass. A lasting fault is for the card to notice here. */
  void (*tick) (SwarfEmulator *self);
  /* Puts the card as it is when its power comes on. */
  void (*restart) (SwarfEmulator *self);
  /* Frees what the card's own members hold. */
  void (*clear) (SwarfEmulator *self);
  /* The host has opened the port, as far as the card can tell. Optional. */
  void (*opened) (SwarfEmulator *self);
} SwarfEmulatorClass;

typedef struct {
  GByteArray *bytes;
  double n_due; /* How many of them have had the time to cross. */
} SwarfWire;

struct _SwarfEmulator {
  const SwarfEmulatorClass *class;

  /* For anyone to read. */
  gint64 time_us;    /* Since the first swarf_emulator_advance (). */
  SwarfSteps motors; /* Where they truly are, whatever the card believes. */
  SwarfOutputs outputs;
  SwarfSwitches switches;
  gboolean is_hid;
  guint baud;            /* The card's own, which it may change. While the host's differs, all bytes arrive garbled. */
  GPtrArray *violations; /* Of char *: each breach of the manual, for developers and so not translated. */

  /* For the owner to set. */
  SwarfWorld world;
  SwarfEmulatorObserver observer;
  gpointer observer_data;
  SwarfWireTap tap;
  gpointer tap_data;

  /* Private. */
  gboolean has_started;
  gint64 start_us;
  guint host_baud; /* 0 if it is unknown. */
  SwarfWire to_card, to_host;
  GByteArray *arrived;
  guint faults; /* A bit for each SwarfEmulatorFault. */
};

void swarf_emulator_free (SwarfEmulator *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfEmulator, swarf_emulator_free)

/* Runs the card and the cable up to `now_us`, on any clock. */
void swarf_emulator_advance (SwarfEmulator *self, gint64 now_us);
/* The host's end of the cable. Opening it drops what had arrived. */
void swarf_emulator_open (SwarfEmulator *self, guint baud);
void swarf_emulator_write (SwarfEmulator *self, gconstpointer bytes, gsize n_bytes);
gsize swarf_emulator_read (SwarfEmulator *self, guint8 *bytes, gsize n_bytes);

void swarf_emulator_inject (SwarfEmulator *self, SwarfEmulatorFault fault);
gboolean swarf_emulator_has_fault (const SwarfEmulator *self, SwarfEmulatorFault fault);
/* Ends all faults. The card's error code is still the host's to clear. */
void swarf_emulator_mend (SwarfEmulator *self);

/* For cards: an emulator of `n_bytes` in all, zeroed past its SwarfEmulator, with a cable at 8N1, in the world of
 * that profile. */
gpointer swarf_emulator_alloc (const SwarfEmulatorClass *class, gsize n_bytes, const SwarfProfile *profile, guint baud);
/* A bit for each motor whose limit switch at that side of its counts, 1 or -1, is tripped, by the motor or a fault. */
guint swarf_emulator_get_limits (const SwarfEmulator *self, int side);
/* Whether the host has collected all that the card has sent. */
gboolean swarf_emulator_is_drained (const SwarfEmulator *self);
void swarf_emulator_reply (SwarfEmulator *self, gconstpointer bytes, gsize n_bytes);
void swarf_emulator_add_violation (SwarfEmulator *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
