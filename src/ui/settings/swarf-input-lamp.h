/* swarf-input-lamp.h: rows that show an input as it is now, by the settings as they are typed. Both are NULL if the
 * draft has no station. */
#pragma once

#include <gtk/gtk.h>

#include "ui/settings/swarf-draft.h"

/* For a setting NAME-input beside a NAME-level, which it can also detect. NULL for any other setting. */
GtkWidget *swarf_input_lamp_new (SwarfDraft *draft, const SwarfSetting *number);
/* Ignores `axis`. */
GtkWidget *swarf_probe_lamp_new (SwarfDraft *draft, SwarfAxis axis);
