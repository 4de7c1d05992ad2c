/* The two ways to an axis's resolution: by calculation, and by measuring. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-display.h"
#include "core/profile/swarf-roles.h"
#include "ui/settings/swarf-axis-tools.h"

#define TURN_DEG 360.0
/* Of the top speed. The axis may go much further than it is told to while its resolution is wrong. */
#define MEASURING_SPEED_SHARE 0.2

static AdwExpanderRow *make_expander (const char *title, const char *subtitle) {
  return g_object_new (ADW_TYPE_EXPANDER_ROW, "title", title, "subtitle", subtitle, NULL);
}

static AdwActionRow *add_row (const SwarfAxisTool *tool, const char *title, const char *subtitle) {
  AdwActionRow *row = swarf_tool_row_new (title, subtitle);

  adw_expander_row_add_row (ADW_EXPANDER_ROW (tool->widget), GTK_WIDGET (row));
  return row;
}

static void show_resolution (const SwarfAxisTool *tool, AdwActionRow *row, GtkWidget *button, double steps_per_unit) {
  gtk_widget_set_sensitive (button, steps_per_unit > 0.0);
  if (steps_per_unit > 0.0)
    swarf_tool_row_say (row, FALSE, "%s %s",
                        swarf_display_format (swarf_draft_get_profile (tool->draft), SWARF_UNIT_STEPS_PER_LENGTH,
                                              tool->axis, steps_per_unit)
                            .text,
                        swarf_axis_tool_get_unit (tool, SWARF_UNIT_STEPS_PER_LENGTH));
  else
    swarf_tool_row_say (row, FALSE, "%s", _ ("Each field needs a number above zero"));
}

static void use_resolution (const SwarfAxisTool *tool, AdwActionRow *row, double steps_per_unit) {
  g_autoptr (GError) error = NULL;

  if (!swarf_draft_set_number (tool->draft, SWARF_SETTING_GROUP_AXIS, "steps-per-unit", tool->axis, steps_per_unit,
                               &error))
    swarf_tool_row_say (row, TRUE, "%s", error->message);
}

/* ---- Calculating ---- */

typedef enum {
  FULL_STEPS,
  MICROSTEPS,
  GEARING,
  PITCH,
  N_FACTORS
} Factor;

static const struct {
  const char *name, *label, *help, *text;
} factors[N_FACTORS] = {
  [FULL_STEPS] = { "full-steps", N_ ("Steps of the motor"), N_ ("In one turn: 200 for a motor of 1.8°"), "200" },
  [MICROSTEPS] = { "microsteps", N_ ("Microsteps"), N_ ("In one step, as the drive is set"), "8" },
  [GEARING] = { "gearing", N_ ("Gearing"), N_ ("Turns of the motor for one of the screw, pulley or table"), "1" },
  [PITCH] = { "pitch", N_ ("Pitch"), N_ ("The lead of the screw, or the pulley’s teeth times the belt’s pitch"), "" },
};

typedef struct {
  SwarfAxisTool tool;
  GtkEditable *fields[N_FACTORS];
  GtkWidget *pitch_row; /* A rotary axis has no pitch. */
  GtkLabel *pitch_unit;
  AdwActionRow *result;
  GtkWidget *use;
} Calculator;

static gboolean has_pitch (const Calculator *self) {
  return swarf_roles_is_linear (swarf_draft_get_profile (self->tool.draft), self->tool.axis);
}

static double calculate (const Calculator *self) {
  double values[N_FACTORS] = { [PITCH] = TURN_DEG };
  gboolean is_good = TRUE;

  for (Factor i = 0; i < (has_pitch (self) ? N_FACTORS : PITCH); i++)
    is_good &= swarf_axis_tool_read (&self->tool, self->fields[i], i == PITCH ? SWARF_UNIT_LENGTH : SWARF_UNIT_NONE,
                                     &values[i]);
  return is_good ? values[FULL_STEPS] * values[MICROSTEPS] * values[GEARING] / values[PITCH] : 0.0;
}

static void refresh_calculator (gpointer data) {
  Calculator *self = data;

  gtk_widget_set_visible (self->pitch_row, has_pitch (self));
  gtk_label_set_label (self->pitch_unit, swarf_axis_tool_get_unit (&self->tool, SWARF_UNIT_LENGTH));
  show_resolution (&self->tool, self->result, self->use, calculate (self));
}

static void use_calculation (Calculator *self) {
  use_resolution (&self->tool, self->result, calculate (self));
}

GtkWidget *swarf_step_calculator_new (SwarfDraft *draft, SwarfAxis axis) {
  Calculator *self = swarf_axis_tool_new (
      sizeof *self,
      make_expander (_ ("Calculate the resolution"), _ ("From the motor, the drive and the screw or belt")), draft,
      axis, refresh_calculator);

  for (Factor i = 0; i < N_FACTORS; i++) {
    AdwActionRow *row = add_row (&self->tool, _ (factors[i].label), _ (factors[i].help));
    self->fields[i] = swarf_tool_row_add_field (row, factors[i].name, factors[i].text);
    self->pitch_row = GTK_WIDGET (row);
    self->pitch_unit = swarf_tool_row_add_unit (row);
    g_signal_connect_swapped (self->fields[i], "changed", G_CALLBACK (refresh_calculator), self);
  }
  self->result = add_row (&self->tool, _ ("Result"), "");
  self->use = swarf_tool_row_add_button (self->result, "use", _ ("Use It"));
  g_signal_connect_swapped (self->use, "clicked", G_CALLBACK (use_calculation), self);
  return swarf_axis_tool_finish (&self->tool, "calculator");
}

/* ---- Measuring ---- */

typedef struct {
  SwarfAxisTool tool;
  AdwActionRow *move_row, *result;
  GtkEditable *distance, *measured;
  GtkLabel *units[2];
  GtkWidget *moves[2], *use;
  guint64 request;       /* Of the last move; 0 if there is none to measure. */
  double start, n_steps; /* The steps that it has really made count, as it may be refused or stopped. */
} Measure;

static double correct (const Measure *self) {
  double measured = 0.0;

  return swarf_axis_tool_read (&self->tool, self->measured, SWARF_UNIT_LENGTH, &measured) ? self->n_steps / measured
                                                                                          : 0.0;
}

static void refresh_measure (gpointer data) {
  Measure *self = data;
  const SwarfStatus *status = swarf_axis_tool_get_status (&self->tool);
  g_autoptr (GError) refusal = NULL;
  double distance = 0.0;

  if (self->request != 0 && status->n_requests >= self->request && status->state != SWARF_STATE_JOGGING) {
    self->n_steps = fabs (status->machine_position.axis[self->tool.axis] - self->start) *
                    status->profile->axes[self->tool.axis].steps_per_unit;
    self->request = 0;
  }
  gboolean may_move = swarf_axis_tool_may_ask (&self->tool, SWARF_REQUEST_JOG_STEP, &refusal) &&
                      status->state == SWARF_STATE_IDLE && self->request == 0;
  may_move &= swarf_axis_tool_read (&self->tool, self->distance, SWARF_UNIT_LENGTH, &distance);
  for (int i = 0; i < 2; i++) {
    gtk_label_set_label (self->units[i], swarf_axis_tool_get_unit (&self->tool, SWARF_UNIT_LENGTH));
    gtk_widget_set_sensitive (self->moves[i], may_move);
  }
  swarf_tool_row_say (self->move_row, FALSE, "%s",
                      refusal != NULL ? refusal->message : _ ("Mark where it stands. Escape stops it"));
  show_resolution (&self->tool, self->result, self->use, correct (self));
  if (self->n_steps == 0.0)
    swarf_tool_row_say (self->result, FALSE, "%s", _ ("The axis has not moved yet"));
}

static void move (Measure *self, GtkWidget *button) {
  SwarfStation *station = swarf_draft_get_station (self->tool.draft);
  const SwarfStatus *status = swarf_station_get_status (station);
  SwarfAxis axis = self->tool.axis;
  double distance = 0.0;

  if (!swarf_axis_tool_read (&self->tool, self->distance, SWARF_UNIT_LENGTH, &distance))
    return;
  self->start = status->machine_position.axis[axis];
  self->n_steps = 0.0;
  swarf_station_send (station,
                      &(SwarfRequest){ SWARF_REQUEST_JOG_STEP,
                                       .step = { axis, button == self->moves[0] ? -distance : distance,
                                                 MEASURING_SPEED_SHARE * status->profile->axes[axis].max_velocity } });
  self->request = swarf_station_count_requests (station);
  gtk_editable_set_text (self->measured, "");
  refresh_measure (self);
}

static void use_measurement (Measure *self) {
  use_resolution (&self->tool, self->result, correct (self));
}

GtkWidget *swarf_move_and_measure_new (SwarfDraft *draft, SwarfAxis axis) {
  if (swarf_draft_get_station (draft) == NULL)
    return NULL;
  Measure *self = swarf_axis_tool_new (
      sizeof *self,
      make_expander (_ ("Move and measure"), _ ("Corrects the resolution by how far the axis really goes")), draft,
      axis, refresh_measure);

  self->move_row = add_row (&self->tool, _ ("Move by"), "");
  self->moves[0] = swarf_tool_row_add_button (self->move_row, "move-down", _ ("Move −"));
  self->moves[1] = swarf_tool_row_add_button (self->move_row, "move-up", _ ("Move +"));
  self->distance = swarf_tool_row_add_field (self->move_row, "distance", "");
  self->units[0] = swarf_tool_row_add_unit (self->move_row);
  AdwActionRow *row =
      add_row (&self->tool, _ ("Measured"), _ ("Take up the backlash first, with a short move the same way"));
  self->measured = swarf_tool_row_add_field (row, "measured", "");
  self->units[1] = swarf_tool_row_add_unit (row);
  self->result = add_row (&self->tool, _ ("Result"), "");
  self->use = swarf_tool_row_add_button (self->result, "use", _ ("Use It"));
  for (int i = 0; i < 2; i++) {
    g_signal_connect_swapped (self->moves[i], "clicked", G_CALLBACK (move), self);
    g_signal_connect_swapped (i == 0 ? self->distance : self->measured, "changed", G_CALLBACK (refresh_measure), self);
  }
  g_signal_connect_swapped (self->use, "clicked", G_CALLBACK (use_measurement), self);
  return swarf_axis_tool_finish (&self->tool, "measure");
}
