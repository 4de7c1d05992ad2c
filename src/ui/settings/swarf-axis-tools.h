/* swarf-axis-tools.h: the tools beside the settings of one axis. Each puts its result in the draft. Those that work
 * the machine go by the settings that are applied, and are NULL if the draft has no station. */
#pragma once

#include "ui/settings/swarf-draft.h"
#include "ui/settings/swarf-tool-rows.h"

/* Works out the resolution from the motor, the microsteps, the pitch and the gearing. */
GtkWidget *swarf_step_calculator_new (SwarfDraft *draft, SwarfAxis axis);
/* Moves the axis, and corrects the resolution by how far it really went. */
GtkWidget *swarf_move_and_measure_new (SwarfDraft *draft, SwarfAxis axis);
/* Takes the machine's position as either end of the travel. */
GtkWidget *swarf_travel_taker_new (SwarfDraft *draft, SwarfAxis axis);
/* Shows whether the home switch is tripped, and finds its level. */
GtkWidget *swarf_home_lamp_new (SwarfDraft *draft, SwarfAxis axis);
/* Homes, runs at a trial speed, homes again and tells how much was lost. */
GtkWidget *swarf_motor_tester_new (SwarfDraft *draft, SwarfAxis axis);
/* The card's settings for the current of the axis's motors, if it has any. */
GtkWidget *swarf_current_rows_new (SwarfDraft *draft, SwarfAxis axis);
/* Plots the pitch and cross tables. */
GtkWidget *swarf_correction_plots_new (SwarfDraft *draft, SwarfAxis axis);
/* The same for the spindle's PWM table, which has no axis. */
GtkWidget *swarf_spindle_plot_new (SwarfDraft *draft, SwarfAxis axis);

/* What they share. A tool's own struct starts with this, and lives as long as its widget. */
typedef struct {
  GtkWidget *widget;
  SwarfDraft *draft;
  SwarfAxis axis;
  gboolean ignores_machine;
  void (*refresh) (gpointer self); /* After each change of the draft or the machine. */
} SwarfAxisTool;

gpointer swarf_axis_tool_new (gsize n_bytes, gpointer widget, SwarfDraft *draft, SwarfAxis axis,
                              void (*refresh) (gpointer self));
/* Names the widget as "axis.x/NAME", refreshes it, and returns it. */
GtkWidget *swarf_axis_tool_finish (SwarfAxisTool *self, const char *name);
const SwarfStatus *swarf_axis_tool_get_status (const SwarfAxisTool *self);
const char *swarf_axis_tool_get_unit (const SwarfAxisTool *self, SwarfUnit unit);
/* A number above zero from a field, in the stored unit. Marks the field if it holds none. */
gboolean swarf_axis_tool_read (const SwarfAxisTool *self, GtkEditable *field, SwarfUnit unit, double *value);
/* Fails while the axis has settings that are not applied, or the machine would refuse that request. */
gboolean swarf_axis_tool_may_ask (const SwarfAxisTool *self, SwarfRequestKind kind, GError **error);
