/* swarf-settings.h: the one table of settings. It drives parsing, validation, the dialogs and the reference page. */
#pragma once

#include "core/profile/swarf-profile.h"

#define SWARF_STORED_DECIMALS 9

typedef enum {
  SWARF_SETTING_BOOLEAN, /* gboolean; "true" or "false" */
  SWARF_SETTING_NUMBER,  /* double */
  SWARF_SETTING_INTEGER, /* int */
  SWARF_SETTING_TEXT,    /* char * */
  SWARF_SETTING_CHOICE,  /* an enum; one of `choices` */
} SwarfSettingType;

typedef enum {
  SWARF_UNIT_NONE,
  SWARF_UNIT_LENGTH, /* This and the next four are in degrees on a rotary axis. */
  SWARF_UNIT_VELOCITY,
  SWARF_UNIT_ACCELERATION,
  SWARF_UNIT_JERK,
  SWARF_UNIT_STEPS_PER_LENGTH,
  SWARF_UNIT_SECONDS,
  SWARF_UNIT_RPM,
  SWARF_UNIT_DEGREES,
  SWARF_N_UNITS,
} SwarfUnit;

/* As it is stored. Translated; "" where there is none. */
const char *swarf_unit_get_label (SwarfUnit unit, gboolean is_linear);

/* The group of the settings that every axis has, stored as [axis.x] to [axis.c]. */
#define SWARF_SETTING_GROUP_AXIS "axis"

typedef struct {
  const char *group;
  const char *key;
  SwarfSettingType type;
  SwarfUnit unit;
  gsize offset; /* Into SwarfProfile, or into SwarfAxisProfile for the axis group. */
  double min, max;
  const char *const *choices; /* Ends in NULL. */
  /* As it would be stored. An axis setting has one for each axis; a missing one repeats the one before. */
  const char *defaults[SWARF_N_AXES];
  const char *label; /* Both are marked with N_(): translate them where they are shown. */
  const char *help;
  gboolean is_pin_number; /* See swarf-wiring.h. */
} SwarfSetting;

typedef struct {
  const SwarfSetting *rows;
  guint n_rows;
  /* The rules that span several settings, or NULL. On an error, `group` and `key` name the setting at fault. */
  gboolean (*check) (const SwarfProfile *profile, const char **group, const char **key, GError **error);
} SwarfSettingTable;

/* Of the handwheel and the panel. */
extern const SwarfSettingTable swarf_hand_settings;
extern const SwarfSettingTable swarf_knife_settings;
extern const SwarfSettingTable swarf_stock_settings;
extern const SwarfSettingTable swarf_probe_settings;
extern const SwarfSettingTable swarf_printer_settings;
extern const SwarfSettingTable swarf_drape_settings;
extern const SwarfSettingTable swarf_service_settings, swarf_vacuum_settings;
extern const SwarfSettingTable swarf_light_settings;

/* Of the safety inputs, the spindle and the signal map. */
extern const SwarfSettingTable swarf_signal_settings;

/* Of the spindle's sensor and stepper. The key at fault is one of [spindle]. */
extern const SwarfSettingTable swarf_spindle_settings;
gboolean swarf_spindle_settings_check (const SwarfProfile *profile, const char **key, GError **error);

/* Each card's own rows. Their group is the card's id. */
extern const SwarfSettingTable swarf_conqueror_settings, swarf_ez4axis_settings, swarf_ace_g3_settings,
    swarf_toad4_settings, swarf_grbl_settings;

const SwarfSetting *swarf_settings_get_all (gsize *n_settings);
/* That of each table. */
gboolean swarf_settings_check (const SwarfProfile *profile, const char **group, const char **key, GError **error);
const SwarfSetting *swarf_settings_find (const char *group, const char *key);

/* Below, `axis` matters only to settings of the axis group. */
gboolean swarf_setting_is_per_axis (const SwarfSetting *self);
/* Translated; "" where there is none. */
const char *swarf_setting_get_unit_label (const SwarfSetting *self, const SwarfProfile *profile, SwarfAxis axis);
const char *swarf_setting_get_default (const SwarfSetting *self, SwarfAxis axis);
/* The value as it is stored. */
char *swarf_setting_dup_value (const SwarfSetting *self, const SwarfProfile *profile, SwarfAxis axis);
/* Sets a value from text, with a decimal point or comma. A bad one changes nothing, and the error says what is
 * allowed. */
gboolean swarf_setting_set_value (const SwarfSetting *self, SwarfProfile *profile, SwarfAxis axis, const char *text,
                                  GError **error);
