/* swarf-draft.h: the settings that are being edited, which all rows and tools of the dialog share.
 * Signal "changed": a value has changed, or all were applied. Signal "reset": the fields are to forget what was typed.
 */
#pragma once

#include "core/profile/swarf-settings.h"
#include "ui/control/swarf-station.h"

#define SWARF_TYPE_DRAFT (swarf_draft_get_type ())
G_DECLARE_FINAL_TYPE (SwarfDraft, swarf_draft, SWARF, DRAFT, GObject)

/* Copies the profile. The station may be NULL. */
SwarfDraft *swarf_draft_new (const SwarfProfile *profile, SwarfStation *station);
SwarfStation *swarf_draft_get_station (SwarfDraft *self);
/* The same object for as long as the draft lives. Change it only through the functions below. */
SwarfProfile *swarf_draft_get_profile (SwarfDraft *self);
/* What the machine is working by. */
const SwarfProfile *swarf_draft_get_applied (SwarfDraft *self);
gboolean swarf_draft_is_edited (SwarfDraft *self, const SwarfSetting *setting, SwarfAxis axis);

/* Text as the operator types it, in the units on show. */
gboolean swarf_draft_type (SwarfDraft *self, const SwarfSetting *setting, SwarfAxis axis, const char *text,
                           GError **error);
/* Both take a value as it is stored. */
gboolean swarf_draft_set (SwarfDraft *self, const char *group, const char *key, SwarfAxis axis, const char *value,
                          GError **error);
gboolean swarf_draft_set_number (SwarfDraft *self, const char *group, const char *key, SwarfAxis axis, double value,
                                 GError **error);
void swarf_draft_replace (SwarfDraft *self, const SwarfProfile *profile);
void swarf_draft_note_applied (SwarfDraft *self);
