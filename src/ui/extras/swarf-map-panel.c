#include "ui/extras/swarf-map-panel.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/profile/swarf-display.h"
#include "core/profile/swarf-work-map.h"
#include "ui/extras/swarf-map-plot.h"
#include "ui/widgets/swarf-file-question.h"
#include "ui/widgets/swarf-widgets.h"

/* In the order of ProbeMap. Those before the counts are the area, which the job can give. */
enum {
  FIRST_COUNT = 4,
  N_FIELDS = 7
};

static const struct {
  const char *name, *description;
  SwarfUnit unit;
  double usual;
} fields[N_FIELDS] = {
  { "first-x", N_ ("X of the first point"), SWARF_UNIT_LENGTH, 0 },
  { "first-y", N_ ("Y of the first point"), SWARF_UNIT_LENGTH, 0 },
  { "size-x", N_ ("Size along X"), SWARF_UNIT_LENGTH, 100 },
  { "size-y", N_ ("Size along Y"), SWARF_UNIT_LENGTH, 80 },
  { "points-x", N_ ("Points along X"), SWARF_UNIT_NONE, 6 },
  { "points-y", N_ ("Points along Y"), SWARF_UNIT_NONE, 5 },
  { "depth", N_ ("How far below the tool to search"), SWARF_UNIT_LENGTH, 5 },
};

struct _SwarfMapPanel {
  GtkBox parent_instance;
  GtkEditable *entries[N_FIELDS];
  GtkLabel *unit, *summary;
  GtkWidget *probe_buttons[2], *load_button, *save_button, *forget_button, *switch_button;
  SwarfMapPlot *plot;

  SwarfStation *station;
  SwarfProfile *profile; /* Whose units the entries are in. */
  double values[N_FIELDS];
};

static void implement_page (SwarfPageInterface *iface);
G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfMapPanel, swarf_map_panel, GTK_TYPE_BOX,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, implement_page))

gboolean swarf_map_panel_is_used (const SwarfProfile *profile) {
  return profile->drape.has_map_panel;
}

char *swarf_map_panel_dup_gauge (const SwarfStatus *status, gboolean *needs_attention) {
  SwarfDrape drape = swarf_work_state_get_drape (status->work);
  SwarfPoint flat = swarf_drape_to_flat (&drape, &status->machine_position);
  if (status->work->laid_map.map == NULL)
    return NULL;
  *needs_attention = !status->work->follows_map;
  if (!status->work->follows_map)
    return g_strdup (_ ("Height map off"));
  SwarfNumberText rise =
      swarf_display_format_reading (status->profile, SWARF_AXIS_Z, swarf_drape_get_rise_mm (&drape, &flat));
  /* Translators: what the map adds to Z here, as "+0.125 mm". */
  return g_strdup_printf (_ ("Height map on: %s%s %s"), rise.text[0] == '-' ? "" : "+", rise.text,
                          swarf_display_get_unit (status->profile, SWARF_UNIT_LENGTH, SWARF_AXIS_Z));
}

/* What the operator asks */

static gboolean read_field (SwarfMapPanel *self, int field) {
  gboolean is_good = swarf_display_parse_over (self->profile, fields[field].unit, SWARF_AXIS_X,
                                               gtk_editable_get_text (self->entries[field]), &self->values[field]);
  swarf_widget_set_class (self->entries[field], "error", !is_good);
  return is_good;
}

static void on_probe (SwarfMapPanel *self, GtkWidget *button) {
  gboolean is_under_job = button == self->probe_buttons[1];
  g_autoptr (GString) order = g_string_new (is_under_job ? "job" : "");
  for (int i = is_under_job ? FIRST_COUNT : 0; i < N_FIELDS; i++) {
    if (!read_field (self, i)) {
      swarf_station_say (self->station, SWARF_SEVERITY_ERROR, _ ("“%s” needs a number"), _ (fields[i].description));
      return;
    }
    g_string_append_printf (order, "%s%s", order->len > 0 ? " " : "",
                            swarf_display_format_argument (self->values[i]).text);
  }
  gtk_widget_activate_action (button, "machine.probe-height-map", "s", order->str);
}

static void use_file (SwarfMapPanel *self, const char *action, const char *path, const char *problem) {
  if (path != NULL)
    gtk_widget_activate_action (GTK_WIDGET (self), action, "s", path);
  else
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", problem);
}

static void load_from (gpointer self, const char *path, const char *problem) {
  use_file (self, "machine.load-height-map", path, problem);
}

static void save_to (gpointer self, const char *path, const char *problem) {
  use_file (self, "machine.save-height-map", path, problem);
}

static void on_file (SwarfMapPanel *self, GtkWidget *button) {
  if (button == self->save_button)
    swarf_file_question_ask (self, _ ("Save Height Map"), "height-map.csv", save_to);
  else
    swarf_file_question_ask (self, _ ("Load Height Map"), NULL, load_from);
}

static void take_answer (GtkWidget *panel, const char *answer) {
  if (g_str_equal (answer, "forget"))
    gtk_widget_activate_action (panel, "machine.height-map", "s", "clear");
}

static void ask_to_forget (SwarfMapPanel *self) {
  gboolean is_part = swarf_station_get_status (self->station)->work->survey.map != NULL;
  AdwMessageDialog *question = ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (NULL, _ ("Forget the Height Map?"),
                              is_part ? _ ("Only the unfinished grid goes. A map from before it comes back.")
                                      : _ ("Unless it is saved, it has to be probed again.")));
  adw_message_dialog_add_responses (question, "cancel", _ ("_Cancel"), "forget", _ ("_Forget"), NULL);
  adw_message_dialog_set_close_response (question, "cancel");
  swarf_window_put_beside (GTK_WINDOW (question), GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))));
  g_signal_connect_object (question, "response", G_CALLBACK (take_answer), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (question));
}

/* What it shows */

static void show_units (SwarfMapPanel *self, SwarfProfile *profile) {
  for (int i = 0; i < N_FIELDS; i++) {
    if (self->profile != NULL)
      read_field (self, i);
    gtk_editable_set_text (self->entries[i],
                           swarf_display_format (profile, fields[i].unit, SWARF_AXIS_X, self->values[i]).text);
  }
  gtk_label_set_text (self->unit, swarf_display_get_unit (profile, SWARF_UNIT_LENGTH, SWARF_AXIS_X));
  g_clear_pointer (&self->profile, swarf_profile_unref);
  self->profile = swarf_profile_ref (profile);
}

/* In the work coordinates of now, as the readout would show that place. */
static char *dup_extreme (const SwarfStatus *status, guint index) {
  const SwarfLaidMap *laid = &status->work->laid_map;
  const double at_mm[] = { swarf_height_map_locate (laid->map, index, 0),
                           swarf_height_map_locate (laid->map, index, 1) };
  SwarfPoint machine = swarf_work_map_find_above (status->work, laid, &status->machine_position, at_mm);
  SwarfPoint reading = swarf_work_state_to_work (status->work, &machine);
  return g_strdup_printf (_ ("%s at X%s Y%s"),
                          swarf_display_format_reading (status->profile, SWARF_AXIS_Z, laid->map->z_mm[index]).text,
                          swarf_display_format_reading (status->profile, SWARF_AXIS_X, reading.axis[0]).text,
                          swarf_display_format_reading (status->profile, SWARF_AXIS_Y, reading.axis[1]).text);
}

static void show_summary (SwarfMapPanel *self, const SwarfStatus *status) {
  const SwarfHeightMap *survey = status->work->survey.map, *map = status->work->laid_map.map;
  if (survey != NULL) {
    guint n_done = 0;
    for (guint i = 0; i < swarf_height_map_count (survey); i++)
      n_done += !isnan (survey->z_mm[i]);
    swarf_label_printf (self->summary, _ ("Points probed: %u of %u"), n_done, swarf_height_map_count (survey));
  } else if (map != NULL) {
    g_autofree char *highest = dup_extreme (status, map->highest), *lowest = dup_extreme (status, map->lowest);
    swarf_label_printf (self->summary, _ ("Highest (yellow) %s\nLowest (blue) %s"), highest, lowest);
  } else {
    gtk_label_set_text (self->summary,
                        _ ("Jog the probe a little above the work. It crosses the grid at that height."));
  }
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfMapPanel *self = SWARF_MAP_PANEL (page);
  const SwarfWorkState *work = status->work;
  const SwarfLaidMap *shown = work->survey.map != NULL ? &work->survey : &work->laid_map;
  if (self->profile != status->profile)
    show_units (self, status->profile);
  double tool_mm[2];
  swarf_work_map_project (work, shown, &status->machine_position, tool_mm);
  swarf_map_plot_show (self->plot, shown->map, tool_mm);
  show_summary (self, status);

  const char *label = work->follows_map ? _ ("Switch Off") : _ ("Switch On");
  if (g_strcmp0 (label, gtk_button_get_label (GTK_BUTTON (self->switch_button))) != 0) {
    gtk_button_set_label (GTK_BUTTON (self->switch_button), label);
    gtk_actionable_set_action_target (GTK_ACTIONABLE (self->switch_button), "s", work->follows_map ? "off" : "on");
  }
  for (int i = 0; i < 2; i++)
    gtk_widget_set_sensitive (self->probe_buttons[i], swarf_status_accepts (status, SWARF_REQUEST_MDI, NULL));
  gtk_widget_set_sensitive (self->load_button, swarf_status_accepts (status, SWARF_REQUEST_EDIT_WORK, NULL));
  gtk_widget_set_sensitive (self->forget_button, gtk_widget_get_sensitive (self->load_button) && shown->map != NULL);
  gtk_widget_set_sensitive (self->save_button,
                            gtk_widget_get_sensitive (self->load_button) && work->laid_map.map != NULL);
}

/* Life */

static void attach (SwarfPage *page, SwarfStation *station) {
  SWARF_MAP_PANEL (page)->station = g_object_ref (station);
  show_status (page, swarf_station_get_status (station));
}

static void implement_page (SwarfPageInterface *iface) {
  iface->attach = attach;
  iface->show_status = show_status;
}

static void swarf_map_panel_finalize (GObject *object) {
  g_clear_object (&SWARF_MAP_PANEL (object)->station);
  g_clear_pointer (&SWARF_MAP_PANEL (object)->profile, swarf_profile_unref);
  G_OBJECT_CLASS (swarf_map_panel_parent_class)->finalize (object);
}

static void swarf_map_panel_class_init (SwarfMapPanelClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_map_panel_finalize;
}

static GtkWidget *new_form (SwarfMapPanel *self) {
  static const char *const rows[] = { N_ ("From X, Y"), N_ ("Size"), N_ ("Points"), N_ ("Depth") };
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 4, NULL);
  for (int i = 0; i < N_FIELDS; i++) {
    self->values[i] = fields[i].usual;
    self->entries[i] = g_object_new (GTK_TYPE_ENTRY, "name", fields[i].name, "width-chars", 6, "max-width-chars", 10,
                                     "xalign", 1.0, "input-purpose", GTK_INPUT_PURPOSE_NUMBER, NULL);
    swarf_widget_set_description (self->entries[i], _ (fields[i].description));
    gtk_grid_attach (grid, GTK_WIDGET (self->entries[i]), 1 + i % 2, i / 2, 1, 1);
    if (i % 2 == 0)
      gtk_grid_attach (grid, g_object_new (GTK_TYPE_LABEL, "label", _ (rows[i / 2]), "xalign", 1.0, NULL), 0, i / 2, 1,
                       1);
  }
  self->unit = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, NULL);
  gtk_grid_attach (grid, GTK_WIDGET (self->unit), 2, N_FIELDS / 2, 1, 1);
  return GTK_WIDGET (grid);
}

static GtkWidget *add_button (GtkGrid *grid, const char *name, const char *label, int column, int row) {
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "name", name, "label", label, "focus-on-click", FALSE, NULL);
  gtk_grid_attach (grid, button, column, row, 1, 1);
  return button;
}

static GtkWidget *new_buttons (SwarfMapPanel *self) {
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 4, "column-homogeneous", TRUE, NULL);
  self->probe_buttons[0] = add_button (grid, "probe", _ ("Probe Area"), 0, 0);
  self->probe_buttons[1] = add_button (grid, "probe-job", _ ("Probe Job"), 1, 0);
  gtk_widget_set_tooltip_text (self->probe_buttons[1], _ ("Probes the area that the open job cuts"));
  GtkWidget *start = add_button (grid, "start", _ ("To Start"), 2, 0);
  gtk_widget_set_tooltip_text (start, _ ("Moves above the map’s first point, at the present height"));
  gtk_actionable_set_action_name (GTK_ACTIONABLE (start), "machine.height-map-start");
  self->load_button = add_button (grid, "load", _ ("Load…"), 0, 1);
  self->save_button = add_button (grid, "save", _ ("Save…"), 1, 1);
  self->forget_button = add_button (grid, "forget", _ ("Forget…"), 2, 1);
  g_signal_connect_swapped (self->forget_button, "clicked", G_CALLBACK (ask_to_forget), self);
  for (int i = 0; i < 2; i++) {
    g_signal_connect_swapped (self->probe_buttons[i], "clicked", G_CALLBACK (on_probe), self);
    g_signal_connect_swapped (i == 0 ? self->load_button : self->save_button, "clicked", G_CALLBACK (on_file), self);
  }
  return GTK_WIDGET (grid);
}

static void swarf_map_panel_init (SwarfMapPanel *self) {
  GtkBox *left = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 8));
  GtkBox *right = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 4));
  self->plot = g_object_new (SWARF_TYPE_MAP_PLOT, "hexpand", TRUE, "vexpand", TRUE, "content-height", 100, NULL);
  self->summary = g_object_new (GTK_TYPE_LABEL, "name", "summary", "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER, NULL);
  self->switch_button = g_object_new (GTK_TYPE_BUTTON, "name", "switch", "focus-on-click", FALSE, NULL);
  gtk_actionable_set_detailed_action_name (GTK_ACTIONABLE (self->switch_button), "machine.height-map::on");
  gtk_box_append (left, new_form (self));
  gtk_box_append (left, new_buttons (self));
  gtk_box_append (right, GTK_WIDGET (self->plot));
  gtk_box_append (right, GTK_WIDGET (self->summary));
  gtk_box_append (right, self->switch_button);
  gtk_box_set_spacing (GTK_BOX (self), 12);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (left));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (right));
}
