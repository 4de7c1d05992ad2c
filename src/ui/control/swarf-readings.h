/* swarf-readings.h: the inputs that a card has, by kind, for the console and for scripts alike. */
#pragma once

#include "core/machine/swarf-status.h"

typedef struct {
  char name[8]; /* "X", "12", "F1"; "" for the only one of its kind. */
  double value;
} SwarfReading;

typedef struct {
  const char *id;
  const char *label;  /* Marked with N_(). */
  gboolean is_switch; /* Its values are 0 and 1. */
  void (*read) (const SwarfStatus *status, GArray *readings);
} SwarfReadingKind;

#define SWARF_N_READING_KINDS 7
extern const SwarfReadingKind swarf_reading_kinds[SWARF_N_READING_KINDS];

/* SwarfReading; none if the card lacks the kind, or cannot be heard. */
GArray *swarf_readings_dup (const SwarfReadingKind *kind, const SwarfStatus *status);
