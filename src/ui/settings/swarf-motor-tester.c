#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-display.h"
#include "ui/settings/swarf-axis-tools.h"

typedef enum {
  SPEED,
  ACCELERATION,
  N_TRIALS
} Trial;

static const struct {
  const char *name, *label;
  SwarfUnit unit;
} trials[N_TRIALS] = {
  [SPEED] = { "trial-speed", N_ ("Trial speed"), SWARF_UNIT_VELOCITY },
  [ACCELERATION] = { "trial-acceleration", N_ ("Trial acceleration"), SWARF_UNIT_ACCELERATION },
};

typedef struct {
  SwarfAxisTool tool;
  GtkEditable *fields[N_TRIALS];
  GtkLabel *units[N_TRIALS];
  AdwActionRow *result;
  GtkWidget *start;
  guint64 request; /* Of the last test from here, or 0. */
  guint n_tests_before;
} Tester;

static gboolean read_trials (const Tester *self, double values[N_TRIALS]) {
  gboolean is_good = TRUE;

  for (Trial i = 0; i < N_TRIALS; i++)
    is_good &= swarf_axis_tool_read (&self->tool, self->fields[i], trials[i].unit, &values[i]);
  return is_good;
}

static void show_result (const Tester *self, const SwarfStatus *status) {
  double lost = status->motor_test.lost_distance;

  if (status->n_requests < self->request || status->state == SWARF_STATE_HOMING)
    swarf_tool_row_say (self->result, FALSE, "%s", _ ("Testing. Escape stops it"));
  else if (status->motor_test.number != self->n_tests_before + 1)
    swarf_tool_row_say (self->result, TRUE, "%s", _ ("The test did not finish. The main window says why"));
  else
    swarf_tool_row_say (
        self->result, FALSE, _ ("Steps lost: %s, which is %s %s. A few are the switch’s own scatter"),
        swarf_number_short (round (lost * status->profile->axes[self->tool.axis].steps_per_unit), 0).text,
        swarf_display_format (swarf_draft_get_profile (self->tool.draft), SWARF_UNIT_LENGTH, self->tool.axis, lost)
            .text,
        swarf_axis_tool_get_unit (&self->tool, SWARF_UNIT_LENGTH));
}

static void refresh (gpointer data) {
  Tester *self = data;
  g_autoptr (GError) refusal = NULL;
  double values[N_TRIALS];
  gboolean may_start = swarf_axis_tool_may_ask (&self->tool, SWARF_REQUEST_MOTOR_TEST, &refusal);

  gtk_widget_set_sensitive (self->start, read_trials (self, values) && may_start);
  for (Trial i = 0; i < N_TRIALS; i++)
    gtk_label_set_label (self->units[i], swarf_axis_tool_get_unit (&self->tool, trials[i].unit));
  if (self->request != 0)
    show_result (self, swarf_axis_tool_get_status (&self->tool));
  else
    swarf_tool_row_say (self->result, FALSE, "%s",
                        refusal != NULL ? refusal->message : _ ("Raise Z first, and clear the way from the switch"));
}

static void start (Tester *self) {
  SwarfStation *station = swarf_draft_get_station (self->tool.draft);
  double values[N_TRIALS];

  if (!read_trials (self, values))
    return;
  self->n_tests_before = swarf_station_get_status (station)->motor_test.number;
  swarf_station_send (station,
                      &(SwarfRequest){ SWARF_REQUEST_MOTOR_TEST,
                                       .motor_test = { self->tool.axis, values[SPEED], values[ACCELERATION] } });
  self->request = swarf_station_count_requests (station);
  refresh (self);
}

GtkWidget *swarf_motor_tester_new (SwarfDraft *draft, SwarfAxis axis) {
  if (swarf_draft_get_station (draft) == NULL)
    return NULL;
  AdwExpanderRow *expander =
      g_object_new (ADW_TYPE_EXPANDER_ROW, "title", _ ("Test the motor"), "subtitle",
                    _ ("Homes, runs at a trial speed, homes again, and counts the lost steps"), NULL);
  Tester *self = swarf_axis_tool_new (sizeof *self, expander, draft, axis, refresh);

  for (Trial i = 0; i < N_TRIALS; i++) {
    AdwActionRow *row = swarf_tool_row_new (_ (trials[i].label), "");
    self->fields[i] = swarf_tool_row_add_field (row, trials[i].name, "");
    self->units[i] = swarf_tool_row_add_unit (row);
    adw_expander_row_add_row (expander, GTK_WIDGET (row));
    g_signal_connect_swapped (self->fields[i], "changed", G_CALLBACK (refresh), self);
  }
  self->result = swarf_tool_row_new (_ ("Result"), "");
  self->start = swarf_tool_row_add_button (self->result, "test", _ ("Start the Test"));
  adw_expander_row_add_row (expander, GTK_WIDGET (self->result));
  g_signal_connect_swapped (self->start, "clicked", G_CALLBACK (start), self);
  return swarf_axis_tool_finish (&self->tool, "test");
}
