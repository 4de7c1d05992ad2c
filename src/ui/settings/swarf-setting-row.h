/* swarf-setting-row.h: one setting of a draft profile, with its label, help and unit. Each good value goes into the
 * draft at once; a bad one stays in the field, with the reason in place of the help.
 * Signal "changed": the operator changed the field. */
#pragma once

#include <adwaita.h>

#include "core/profile/swarf-settings.h"

#define SWARF_TYPE_SETTING_ROW (swarf_setting_row_get_type ())
G_DECLARE_FINAL_TYPE (SwarfSettingRow, swarf_setting_row, SWARF, SETTING_ROW, AdwActionRow)

/* Takes a reference to the draft. The widget is named as the value is stored: "spindle/max-speed", "axis.x/min". */
SwarfSettingRow *swarf_setting_row_new (const SwarfSetting *setting, SwarfAxis axis, SwarfProfile *draft);
gboolean swarf_setting_row_is_edited (SwarfSettingRow *self);
/* What is wrong with the value, or NULL. */
const char *swarf_setting_row_get_problem (SwarfSettingRow *self);
/* `conflict` is the draft's error from swarf_profile_validate (), or NULL. It becomes this row's problem if taking
 * back this row's edit would mend it. */
void swarf_setting_row_consider_conflict (SwarfSettingRow *self, const GError *conflict);
