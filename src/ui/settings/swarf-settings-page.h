/* swarf-settings-page.h: builds one page of the dialog from the layout. */
#pragma once

#include "ui/settings/swarf-setting-row.h"
#include "ui/settings/swarf-settings-layout.h"

/* Adds each SwarfSettingRow that it makes to `rows`. NULL if the page would be empty. */
GtkWidget *swarf_settings_page_new (const SwarfSettingsSection *sections, const char *id, SwarfDraft *draft,
                                    GPtrArray *rows);
