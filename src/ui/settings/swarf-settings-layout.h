/* swarf-settings-layout.h: on which page of the dialog each setting stands, and beside which tools. */
#pragma once

#include <gtk/gtk.h>

#include "ui/settings/swarf-draft.h"

#define SWARF_MAX_SECTION_TOOLS 2

typedef struct {
  const char *id, *title; /* The title is marked with N_(), as below. */
} SwarfSettingsPageName;

typedef struct {
  const char *page, *title;
  const char *group; /* NULL if it has only a tool. One of SWARF_SETTING_GROUP_AXIS is shown for each axis. */
  const char *keys;  /* Patterns between spaces, such as "home-*". NULL: all that no other section names. */
  /* What goes below the settings; each may be NULL or give NULL. A GtkListBoxRow joins their list. `axis` is X unless
   * it is for each axis. */
  GtkWidget *(*make_tools[SWARF_MAX_SECTION_TOOLS]) (SwarfDraft *draft, SwarfAxis axis);
} SwarfSettingsSection;

/* Each ends in a row of zeros. */
extern const SwarfSettingsPageName swarf_settings_pages[];
extern const SwarfSettingsSection swarf_settings_sections[], swarf_assistant_sections[];

/* In one of those two tables. NULL for those of the connection, which has a page of its own. */
const SwarfSettingsSection *swarf_settings_find_section (const SwarfSettingsSection *sections,
                                                         const SwarfSetting *setting);
