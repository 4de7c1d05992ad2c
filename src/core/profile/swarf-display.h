/* swarf-display.h: values as the operator reads and types them. Inches go no further in than this. */
#pragma once

#include "core/base/swarf-number.h"
#include "core/profile/swarf-settings.h"

/* A value that belongs to no axis counts as one of X. */
/* How many of the stored units make one of those on show. */
double swarf_display_get_factor (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis);
/* Translated; "" where there is none. */
const char *swarf_display_get_unit (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis);
/* For a field: with as many decimals as it needs, up to six. */
SwarfNumberText swarf_display_format (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis, double stored);
gboolean swarf_display_parse (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis, const char *text,
                              double *stored);

/* swarf_setting_dup_value () and swarf_setting_set_value () in the units on show. */
char *swarf_display_dup_setting (const SwarfSetting *setting, const SwarfProfile *profile, SwarfAxis axis);
gboolean swarf_display_set_setting (const SwarfSetting *setting, SwarfProfile *profile, SwarfAxis axis,
                                    const char *text, GError **error);
/* Translated. */
const char *swarf_display_get_choice (const SwarfSetting *setting, guint index);
