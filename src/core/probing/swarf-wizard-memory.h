/* swarf-wizard-memory.h: what the operator last gave the wizards, and its file. A plain value. */
#pragma once

#include "core/probing/swarf-wizard.h"

typedef struct {
  double values_mm[SWARF_N_WIZARD_VALUES]; /* The wizards share them: there is one probe, with one tip. */
  int sides[SWARF_N_WIZARDS];
  gboolean moves_zero;
} SwarfWizardMemory;

/* Where the memory of the profile at that path is kept. */
char *swarf_wizard_memory_dup_path (const char *profile_path);
/* A missing file gives the usual values. So does a damaged or newer one, with an error. */
gboolean swarf_wizard_memory_load (SwarfWizardMemory *self, const char *path, GError **error);
/* Keeps unknown keys and comments, and fails rather than replace a file that could not be loaded. */
gboolean swarf_wizard_memory_save (const SwarfWizardMemory *self, const char *path, GError **error);
/* Fills in what the order lacks. */
void swarf_wizard_memory_complete (const SwarfWizardMemory *self, SwarfWizardOrder *order);
