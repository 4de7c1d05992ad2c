#include "ui/settings/swarf-draft.h"

#include "core/profile/swarf-display.h"

struct _SwarfDraft {
  GObject parent_instance;
  SwarfProfile *profile, *applied;
  SwarfStation *station;
};

G_DEFINE_FINAL_TYPE (SwarfDraft, swarf_draft, G_TYPE_OBJECT)

static guint changed_signal, reset_signal;

SwarfDraft *swarf_draft_new (const SwarfProfile *profile, SwarfStation *station) {
  SwarfDraft *self = g_object_new (SWARF_TYPE_DRAFT, NULL);
  self->profile = swarf_profile_copy (profile);
  self->applied = swarf_profile_copy (profile);
  g_set_object (&self->station, station);
  return self;
}

SwarfStation *swarf_draft_get_station (SwarfDraft *self) {
  return self->station;
}

SwarfProfile *swarf_draft_get_profile (SwarfDraft *self) {
  return self->profile;
}

const SwarfProfile *swarf_draft_get_applied (SwarfDraft *self) {
  return self->applied;
}

gboolean swarf_draft_is_edited (SwarfDraft *self, const SwarfSetting *setting, SwarfAxis axis) {
  g_autofree char *value = swarf_setting_dup_value (setting, self->profile, axis);
  g_autofree char *applied = swarf_setting_dup_value (setting, self->applied, axis);
  return !g_str_equal (value, applied);
}

static gboolean announce (SwarfDraft *self, gboolean is_set) {
  g_signal_emit (self, changed_signal, 0);
  return is_set;
}

/* One who types the rounded inches that were on show again means the value that they stood for. */
gboolean swarf_draft_type (SwarfDraft *self, const SwarfSetting *setting, SwarfAxis axis, const char *text,
                           GError **error) {
  g_autofree char *applied = swarf_setting_dup_value (setting, self->applied, axis);
  gboolean is_as_shown =
      setting->type == SWARF_SETTING_NUMBER &&
      g_str_equal (text,
                   swarf_display_format (self->profile, setting->unit, axis, g_ascii_strtod (applied, NULL)).text) &&
      swarf_display_get_factor (self->profile, setting->unit, axis) != 1.0;
  return announce (self, is_as_shown ? swarf_setting_set_value (setting, self->profile, axis, applied, error)
                                     : swarf_display_set_setting (setting, self->profile, axis, text, error));
}

gboolean swarf_draft_set (SwarfDraft *self, const char *group, const char *key, SwarfAxis axis, const char *value,
                          GError **error) {
  return announce (self, swarf_setting_set_value (swarf_settings_find (group, key), self->profile, axis, value, error));
}

gboolean swarf_draft_set_number (SwarfDraft *self, const char *group, const char *key, SwarfAxis axis, double value,
                                 GError **error) {
  return swarf_draft_set (self, group, key, axis, swarf_number_short (value, SWARF_STORED_DECIMALS).text, error);
}

void swarf_draft_replace (SwarfDraft *self, const SwarfProfile *profile) {
  swarf_profile_take_settings (self->profile, profile);
  g_signal_emit (self, reset_signal, 0);
  announce (self, TRUE);
}

void swarf_draft_note_applied (SwarfDraft *self) {
  swarf_profile_take_settings (self->applied, self->profile);
  announce (self, TRUE);
}

static void swarf_draft_finalize (GObject *object) {
  SwarfDraft *self = SWARF_DRAFT (object);
  swarf_profile_unref (self->profile);
  swarf_profile_unref (self->applied);
  g_clear_object (&self->station);
  G_OBJECT_CLASS (swarf_draft_parent_class)->finalize (object);
}

static void swarf_draft_class_init (SwarfDraftClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_draft_finalize;
  changed_signal = g_signal_new ("changed", SWARF_TYPE_DRAFT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  reset_signal = g_signal_new ("reset", SWARF_TYPE_DRAFT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void swarf_draft_init (SwarfDraft *self) {
}
