/* swarf-extras.h: what the window shows only on machines that use it: a panel on the Extras page, a gauge that stays
 * in sight on every page, or both. */
#pragma once

#include "ui/pages/swarf-page.h"

typedef struct {
  const char *id, *title; /* The title is marked with N_(). */
  gboolean (*is_used) (const SwarfProfile *profile);
  /* A SwarfPage, made when it is first looked at. NULL for none. */
  GType (*get_panel_type) (void);
  /* A few plain words, or NULL while there is nothing to say; NULL itself for none. What changes the cut says so. */
  char *(*dup_gauge) (const SwarfStatus *status, gboolean *needs_attention);
} SwarfExtra;

/* Ends in a row of zeros. */
extern const SwarfExtra swarf_extras[];
