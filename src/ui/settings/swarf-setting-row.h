/* swarf-setting-row.h: one setting of a draft, with its label, help and unit. Each good value goes into the draft at
 * once; a bad one stays in the field, with the reason in place of the help. It follows what others set. */
#pragma once

#include <adwaita.h>

#include "ui/settings/swarf-draft.h"

#define SWARF_TYPE_SETTING_ROW (swarf_setting_row_get_type ())
G_DECLARE_FINAL_TYPE (SwarfSettingRow, swarf_setting_row, SWARF, SETTING_ROW, AdwActionRow)

/* The widget is named as the value is stored: "spindle/max-speed", "axis.x/min". */
SwarfSettingRow *swarf_setting_row_new (const SwarfSetting *setting, SwarfAxis axis, SwarfDraft *draft);
const SwarfSetting *swarf_setting_row_get_setting (SwarfSettingRow *self, SwarfAxis *axis);
gboolean swarf_setting_row_is_edited (SwarfSettingRow *self);
/* What is wrong with the value, or NULL. */
const char *swarf_setting_row_get_problem (SwarfSettingRow *self);
/* What is wrong with it beside other settings, or NULL. */
void swarf_setting_row_set_conflict (SwarfSettingRow *self, const char *conflict);
