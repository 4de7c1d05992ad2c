/* swarf-wizard.h: the tables of the probing wizards and their values, and an order for one, with its words:
 * "corner front-left tip=2 depth=5 clearance=8". */
#pragma once

#include "core/base/swarf-point.h"

typedef enum {
  SWARF_WIZARD_PLATE,
  SWARF_WIZARD_EDGE,
  SWARF_WIZARD_CORNER,
  SWARF_WIZARD_INSIDE_CORNER,
  SWARF_WIZARD_HOLE,
  SWARF_WIZARD_BOSS,
  SWARF_WIZARD_ROTATION,
  SWARF_WIZARD_TOOL,
  SWARF_N_WIZARDS,
} SwarfWizardKind;

/* All are lengths. */
typedef enum {
  SWARF_WIZARD_THICKNESS,
  SWARF_WIZARD_TIP,
  SWARF_WIZARD_DIAMETER,
  SWARF_WIZARD_DISTANCE,
  SWARF_WIZARD_CLEARANCE,
  SWARF_WIZARD_DEPTH,
  SWARF_WIZARD_SPACING,
  SWARF_N_WIZARD_VALUES,
} SwarfWizardValue;

#define SWARF_N_SIDES 4

/* In all three tables, `key` is the word in an order and the other texts are marked with N_(). */
typedef struct {
  const char *key, *label;
  int x, y; /* The way that the probe goes to an edge; the side of the work that a corner is on. */
} SwarfWizardSide;

typedef struct {
  const char *key, *label, *help;
  double min_mm, max_mm, usual_mm;
} SwarfWizardField;

typedef struct {
  const char *key, *label, *help;
  guint values;                 /* A bit for each SwarfWizardValue that it needs. */
  const SwarfWizardSide *sides; /* SWARF_N_SIDES of them, or NULL. */
} SwarfWizard;

extern const SwarfWizard swarf_wizards[SWARF_N_WIZARDS];
extern const SwarfWizardField swarf_wizard_fields[SWARF_N_WIZARD_VALUES];

typedef struct {
  SwarfWizardKind kind;
  int side;                                /* -1 until it is given. */
  double values_mm[SWARF_N_WIZARD_VALUES]; /* NAN likewise. */
  gboolean only_measures;                  /* It changes no offset and no tool. */
  gboolean moves_zero;                     /* Of the tool wizard: Z zero stays true for the new tool. */
  int tool;                                /* Of the same; -1 for the one in the spindle. */
} SwarfWizardOrder;

/* An order with nothing given yet. Errors here and below are SWARF_ERROR_USAGE. */
gboolean swarf_wizard_order_init (SwarfWizardOrder *self, const char *key, GError **error);
/* A side, "measure" or "move-zero". */
gboolean swarf_wizard_order_take_word (SwarfWizardOrder *self, const char *word, GError **error);
/* A length, which is multiplied by `mm_per_unit`, or "number" for the tool. */
gboolean swarf_wizard_order_take_value (SwarfWizardOrder *self, const char *key, double value, double mm_per_unit,
                                        GError **error);
/* All of the above from typed text, in mm. */
gboolean swarf_wizard_order_parse (SwarfWizardOrder *self, const char *text, GError **error);
/* Fails if it lacks something. */
gboolean swarf_wizard_order_check (const SwarfWizardOrder *self, GError **error);
/* Of a whole order: the text that parses to it. */
char *swarf_wizard_order_dup_words (const SwarfWizardOrder *self);
/* The line of a program that carries it out, whatever units are in force. */
char *swarf_wizard_order_dup_line (const SwarfWizardOrder *self);

gboolean swarf_wizard_field_check (const SwarfWizardField *self, double value_mm, GError **error);

static inline gboolean swarf_wizard_needs (SwarfWizardKind kind, SwarfWizardValue value) {
  return (swarf_wizards[kind].values >> value & 1) != 0;
}
