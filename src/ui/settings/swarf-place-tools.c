/* The tools that read an axis's position and its home switch. */
#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "core/profile/swarf-motors.h"
#include "ui/settings/swarf-axis-tools.h"

/* ---- Travel ---- */

typedef struct {
  SwarfAxisTool tool;
  GtkWidget *buttons[2];
} TravelTaker;

static void refresh_travel (gpointer data) {
  TravelTaker *self = data;
  const SwarfStatus *status = swarf_axis_tool_get_status (&self->tool);
  SwarfAxis axis = self->tool.axis;
  gboolean is_known = status->position_trusted && status->profile->axes[axis].enabled;

  for (int i = 0; i < 2; i++)
    gtk_widget_set_sensitive (self->buttons[i], is_known && status->state == SWARF_STATE_IDLE);
  if (is_known)
    swarf_tool_row_say (ADW_ACTION_ROW (self->tool.widget), FALSE, _ ("The machine position is %s %s"),
                        swarf_display_format (swarf_draft_get_profile (self->tool.draft), SWARF_UNIT_LENGTH, axis,
                                              status->machine_position.axis[axis])
                            .text,
                        swarf_axis_tool_get_unit (&self->tool, SWARF_UNIT_LENGTH));
  else
    swarf_tool_row_say (ADW_ACTION_ROW (self->tool.widget), FALSE, "%s", _ ("Home the machine first"));
}

static void take_position (TravelTaker *self, GtkWidget *button) {
  SwarfAxis axis = self->tool.axis;

  swarf_draft_set_number (self->tool.draft, SWARF_SETTING_GROUP_AXIS, button == self->buttons[0] ? "min" : "max", axis,
                          swarf_axis_tool_get_status (&self->tool)->machine_position.axis[axis], NULL);
}

GtkWidget *swarf_travel_taker_new (SwarfDraft *draft, SwarfAxis axis) {
  if (swarf_draft_get_station (draft) == NULL)
    return NULL;
  AdwActionRow *row = swarf_tool_row_new (_ ("Use this position"), "");
  TravelTaker *self = swarf_axis_tool_new (sizeof *self, row, draft, axis, refresh_travel);

  self->buttons[0] = swarf_tool_row_add_button (row, "as-min", _ ("As Low End"));
  self->buttons[1] = swarf_tool_row_add_button (row, "as-max", _ ("As High End"));
  for (int i = 0; i < 2; i++)
    g_signal_connect_swapped (self->buttons[i], "clicked", G_CALLBACK (take_position), self);
  return swarf_axis_tool_finish (&self->tool, "position");
}

/* ---- The home switch ---- */

typedef struct {
  SwarfAxisTool tool;
  GtkLabel *lamps[2]; /* The second is for the second motor of a gantry. */
  GtkWidget *detect;
} HomeLamp;

static void light (GtkLabel *lamp, const SwarfStatus *status, int motor) {
  if (motor < 0) {
    swarf_tool_row_light (lamp, NULL, FALSE);
    return;
  }
  gboolean is_tripped = (status->inputs.home_switches >> motor & 1) != 0;
  g_autofree char *text = g_strdup_printf (is_tripped ? _ ("%c tripped") : _ ("%c clear"), SWARF_AXIS_LETTERS[motor]);
  swarf_tool_row_light (lamp, text, is_tripped);
}

static const char *get_obstacle (const SwarfStatus *status, SwarfAxis axis) {
  if (status->profile->axes[axis].homing.level == SWARF_SWITCH_NONE)
    return _ ("Choose either level and apply it. Then the switch can be read");
  if (!status->has_device || status->state == SWARF_STATE_OFF)
    return _ ("No device is connected");
  return (status->device.abilities & SWARF_CAN_READ_HOME_SWITCHES) == 0
             ? _ ("This device does not report its home switches")
             : NULL;
}

static void refresh_lamp (gpointer data) {
  HomeLamp *self = data;
  const SwarfStatus *status = swarf_axis_tool_get_status (&self->tool);
  const char *obstacle = get_obstacle (status, self->tool.axis);

  light (self->lamps[0], status, obstacle == NULL ? (int)self->tool.axis : -1);
  light (self->lamps[1], status,
         obstacle == NULL ? swarf_motors_get_second (status->profile, (int)self->tool.axis) : -1);
  gtk_widget_set_sensitive (self->detect, obstacle == NULL);
  swarf_tool_row_say (ADW_ACTION_ROW (self->tool.widget), FALSE, "%s",
                      obstacle != NULL ? obstacle
                                       : _ ("Detect sets the level. The axis must stand clear of its switch"));
}

/* A switch that is clear and reads as tripped has the other level. */
static void detect_level (HomeLamp *self) {
  const SwarfStatus *status = swarf_axis_tool_get_status (&self->tool);
  gboolean is_high = status->profile->axes[self->tool.axis].homing.level == SWARF_SWITCH_HIGH;
  gboolean is_wrong = (status->inputs.home_switches >> self->tool.axis & 1) != 0;

  swarf_draft_set (self->tool.draft, SWARF_SETTING_GROUP_AXIS, "home-switch", self->tool.axis,
                   is_high != is_wrong ? "high" : "low", NULL);
}

GtkWidget *swarf_home_lamp_new (SwarfDraft *draft, SwarfAxis axis) {
  if (swarf_draft_get_station (draft) == NULL)
    return NULL;
  AdwActionRow *row = swarf_tool_row_new (_ ("The switch now"), "");
  HomeLamp *self = swarf_axis_tool_new (sizeof *self, row, draft, axis, refresh_lamp);

  for (int i = 0; i < 2; i++)
    self->lamps[i] = swarf_tool_row_add_lamp (row);
  self->detect = swarf_tool_row_add_button (row, "detect", _ ("Detect"));
  g_signal_connect_swapped (self->detect, "clicked", G_CALLBACK (detect_level), self);
  return swarf_axis_tool_finish (&self->tool, "lamp");
}
