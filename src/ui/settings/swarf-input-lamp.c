#include "ui/settings/swarf-input-lamp.h"

#include <glib/gi18n-lib.h>

#include "ui/settings/swarf-axis-tools.h"

#define NUMBER_ENDING "-input"

typedef struct {
  SwarfAxisTool tool;
  const SwarfSetting *number, *level;
  GtkLabel *lamp;
  GtkWidget *detect;
} InputLamp;

static int get_number (const InputLamp *self) {
  return G_STRUCT_MEMBER (int, swarf_draft_get_profile (self->tool.draft), self->number->offset);
}

static gboolean is_high (const InputLamp *self) {
  return (swarf_axis_tool_get_status (&self->tool)->inputs.digital >> get_number (self) & 1) != 0;
}

static const char *get_obstacle (const InputLamp *self) {
  const SwarfStatus *status = swarf_axis_tool_get_status (&self->tool);
  if (!status->has_device || status->state == SWARF_STATE_OFF)
    return _ ("No device is connected");
  gboolean has_pin = (status->device.abilities & SWARF_CAN_READ_INPUTS) != 0 &&
                     (status->device.missing_pins.digital_in >> get_number (self) & 1) == 0;
  return has_pin ? NULL : _ ("This device has no input of that number");
}

static void refresh_input (gpointer data) {
  InputLamp *self = data;
  const char *obstacle = get_obstacle (self);
  g_autofree char *level = swarf_setting_dup_value (self->level, swarf_draft_get_profile (self->tool.draft), 0);
  gboolean is_active = g_str_equal (level, is_high (self) ? "high" : "low");
  const char *meaning = g_str_equal (level, "none") ? _ ("Not used") : is_active ? _ ("Active") : _ ("At rest");

  swarf_tool_row_light (self->lamp, obstacle == NULL ? meaning : NULL, is_active);
  gtk_widget_set_sensitive (self->detect, obstacle == NULL);
  if (obstacle != NULL)
    swarf_tool_row_say (ADW_ACTION_ROW (self->tool.widget), FALSE, "%s", obstacle);
  else
    swarf_tool_row_say (ADW_ACTION_ROW (self->tool.widget), FALSE,
                        is_high (self) ? _ ("Input %d is high. Detect takes that as its level at rest")
                                       : _ ("Input %d is low. Detect takes that as its level at rest"),
                        get_number (self));
}

static void detect_level (InputLamp *self) {
  swarf_draft_set (self->tool.draft, self->level->group, self->level->key, 0, is_high (self) ? "low" : "high", NULL);
}

GtkWidget *swarf_input_lamp_new (SwarfDraft *draft, const SwarfSetting *number) {
  if (swarf_draft_get_station (draft) == NULL || number->type != SWARF_SETTING_INTEGER ||
      swarf_setting_is_per_axis (number) || !g_str_has_suffix (number->key, NUMBER_ENDING))
    return NULL;
  int n_stem = (int)(strlen (number->key) - strlen (NUMBER_ENDING));
  g_autofree char *level_key = g_strdup_printf ("%.*s-level", n_stem, number->key);
  const SwarfSetting *level = swarf_settings_find (number->group, level_key);
  if (level == NULL)
    return NULL;

  AdwActionRow *row = swarf_tool_row_new (_ ("The input now"), "");
  InputLamp *self = swarf_axis_tool_new (sizeof *self, row, draft, 0, refresh_input);
  self->number = number;
  self->level = level;
  self->lamp = swarf_tool_row_add_lamp (row);
  self->detect = swarf_tool_row_add_button (row, "detect", _ ("Detect"));
  g_signal_connect_swapped (self->detect, "clicked", G_CALLBACK (detect_level), self);
  swarf_axis_tool_finish (&self->tool, "");
  g_autofree char *name = g_strdup_printf ("%s/%.*s-lamp", number->group, n_stem, number->key);
  gtk_widget_set_name (GTK_WIDGET (row), name);
  return GTK_WIDGET (row);
}

static void refresh_probe (gpointer data) {
  InputLamp *self = data;
  const SwarfStatus *status = swarf_axis_tool_get_status (&self->tool);
  gboolean can_read = status->has_device && (status->device.abilities & SWARF_CAN_PROBE) != 0;
  const char *meaning = status->inputs.probe ? _ ("Touching") : _ ("At rest");

  swarf_tool_row_light (self->lamp, can_read ? meaning : NULL, status->inputs.probe);
  swarf_tool_row_say (ADW_ACTION_ROW (self->tool.widget), FALSE, "%s",
                      can_read ? _ ("Touch it by hand before its first use")
                               : _ ("No device with a probe is connected"));
}

GtkWidget *swarf_probe_lamp_new (SwarfDraft *draft, SwarfAxis axis) {
  if (swarf_draft_get_station (draft) == NULL)
    return NULL;
  AdwActionRow *row = swarf_tool_row_new (_ ("The probe now"), "");
  InputLamp *self = swarf_axis_tool_new (sizeof *self, row, draft, 0, refresh_probe);
  self->lamp = swarf_tool_row_add_lamp (row);
  return swarf_axis_tool_finish (&self->tool, "probe-lamp");
}
