/* swarf-parameter-group.h: the parameters that the connected card keeps in its own memory. It reads them, compares
 * them with a file or the settings, and writes one at a time. It shows only while the card has any.
 * Actions: parameters.compare-file and parameters.save-file, each with a path. */
#pragma once

#include <adwaita.h>

#include "ui/settings/swarf-draft.h"

#define SWARF_TYPE_PARAMETER_GROUP (swarf_parameter_group_get_type ())
G_DECLARE_FINAL_TYPE (SwarfParameterGroup, swarf_parameter_group, SWARF, PARAMETER_GROUP, AdwPreferencesGroup)

/* The draft must have a station. */
SwarfParameterGroup *swarf_parameter_group_new (SwarfDraft *draft);
