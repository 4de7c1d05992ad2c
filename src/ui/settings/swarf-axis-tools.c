#include "ui/settings/swarf-axis-tools.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "ui/widgets/swarf-widgets.h"

#define TOOL_KEY "swarf-axis-tool"

static void free_tool (gpointer data) {
  g_object_unref (((SwarfAxisTool *)data)->draft);
  g_free (data);
}

static void refresh_tool (GObject *widget) {
  SwarfAxisTool *self = g_object_get_data (widget, TOOL_KEY);

  self->refresh (self);
}

static void follow_machine (GtkWidget *widget) {
  if (gtk_widget_get_mapped (widget))
    refresh_tool (G_OBJECT (widget));
}

gpointer swarf_axis_tool_new (gsize n_bytes, gpointer widget, SwarfDraft *draft, SwarfAxis axis,
                              void (*refresh) (gpointer self)) {
  SwarfAxisTool *self = g_malloc0 (n_bytes);

  *self = (SwarfAxisTool){ widget, g_object_ref (draft), axis, .refresh = refresh };
  g_object_set_data_full (widget, TOOL_KEY, self, free_tool);
  return self;
}

GtkWidget *swarf_axis_tool_finish (SwarfAxisTool *self, const char *name) {
  g_autofree char *whole_name = g_strdup_printf ("axis.%c/%s", g_ascii_tolower (SWARF_AXIS_LETTERS[self->axis]), name);
  SwarfStation *station = swarf_draft_get_station (self->draft);

  gtk_widget_set_name (self->widget, whole_name);
  g_signal_connect_object (self->draft, "changed", G_CALLBACK (refresh_tool), self->widget, G_CONNECT_SWAPPED);
  if (station != NULL && !self->ignores_machine)
    g_signal_connect_object (station, "changed", G_CALLBACK (follow_machine), self->widget, G_CONNECT_SWAPPED);
  self->refresh (self);
  return self->widget;
}

const SwarfStatus *swarf_axis_tool_get_status (const SwarfAxisTool *self) {
  return swarf_station_get_status (swarf_draft_get_station (self->draft));
}

const char *swarf_axis_tool_get_unit (const SwarfAxisTool *self, SwarfUnit unit) {
  return swarf_display_get_unit (swarf_draft_get_profile (self->draft), unit, self->axis);
}

gboolean swarf_axis_tool_read (const SwarfAxisTool *self, GtkEditable *field, SwarfUnit unit, double *value) {
  const char *text = gtk_editable_get_text (field);
  gboolean is_good = swarf_display_parse (swarf_draft_get_profile (self->draft), unit, self->axis, text, value) &&
                     *value > 0.0 && *value < 1e9;

  swarf_widget_set_class (field, "error", !is_good && text[0] != '\0');
  return is_good;
}

gboolean swarf_axis_tool_may_ask (const SwarfAxisTool *self, SwarfRequestKind kind, GError **error) {
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);

  for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++)
    if ((swarf_setting_is_per_axis (setting) || g_str_equal (setting->key, "device")) &&
        swarf_draft_is_edited (self->draft, setting, self->axis))
      return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Apply or revert the changes first"));
  return swarf_status_accepts (swarf_axis_tool_get_status (self), kind, error);
}
