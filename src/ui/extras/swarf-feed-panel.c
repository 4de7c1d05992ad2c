#include "ui/extras/swarf-feed-panel.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "core/setup/swarf-cutting-data.h"
#include "ui/widgets/swarf-widgets.h"

#define AT(field) G_STRUCT_OFFSET (SwarfCuttingData, field)

/* In pairs: each of the last two says one thing in two ways. */
enum {
  DIAMETER,
  TEETH,
  SPEED,
  SURFACE,
  CHIP,
  FEED,
  N_FIELDS,
};

/* Each pair of units and factors is for millimetres and inches. A factor takes the shown value to the core's. */
static const struct {
  const char *name, *label;
  gsize offset;
  const char *units[2];
  double factors[2];
  int decimals[2];
} fields[N_FIELDS] = {
  { "diameter", N_ ("Diameter"), AT (diameter_mm), { N_ ("mm"), N_ ("in") }, { 1, 25.4 }, { 3, 4 } },
  { "teeth", N_ ("Teeth"), AT (n_teeth), { NULL, NULL }, { 1, 1 }, { 0, 0 } },
  { "speed", N_ ("Spindle speed"), AT (rpm), { N_ ("rpm"), N_ ("rpm") }, { 1, 1 }, { 0, 0 } },
  { "surface",
    N_ ("Cutting speed"),
    AT (surface_mm_s),
    { N_ ("m/min"), N_ ("ft/min") },
    { 1000.0 / 60, 304.8 / 60 },
    { 1, 0 } },
  { "chip", N_ ("Chip load"), AT (chip_mm), { N_ ("mm"), N_ ("in") }, { 1, 25.4 }, { 4, 5 } },
  { "feed", N_ ("Feed"), AT (feed_mm_s), { N_ ("mm/min"), N_ ("in/min") }, { 1.0 / 60, 25.4 / 60 }, { 0, 1 } },
};

struct _SwarfFeedPanel {
  GtkGrid parent_instance;
  GtkEditable *entries[N_FIELDS];
  GtkLabel *units[N_FIELDS], *remark;

  SwarfProfile *profile;
  SwarfCuttingData data;
  int given_speed, given_feed; /* The field of each pair that was typed in last. */
  gboolean is_filling;
};

static void implement_page (SwarfPageInterface *iface);
G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfFeedPanel, swarf_feed_panel, GTK_TYPE_GRID,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, implement_page))

gboolean swarf_feed_panel_is_used (const SwarfProfile *profile) {
  return profile->interface.has_feed_calculator;
}

static const char *get_remark (const SwarfFeedPanel *self) {
  const SwarfAxisProfile *axes = self->profile->axes;
  if (self->data.rpm > self->profile->spindle_max_rpm)
    return _ ("The spindle cannot turn so fast");
  if (self->data.rpm < self->profile->spindle.min_rpm)
    return _ ("The spindle cannot turn so slowly");
  if (self->data.feed_mm_s > MIN (axes[SWARF_AXIS_X].max_velocity, axes[SWARF_AXIS_Y].max_velocity))
    return _ ("The machine cannot feed so fast. Take a lower speed, or fewer teeth");
  return NULL;
}

static void remark (SwarfFeedPanel *self, const char *problem) {
  gtk_label_set_text (self->remark, problem != NULL ? problem : _ ("Type either of a line, and the other follows"));
  swarf_widget_set_class (self->remark, "error", problem != NULL);
}

/* The field that is being typed in keeps its text. */
static void work_out (SwarfFeedPanel *self, int typed) {
  SwarfCuttingData *data = &self->data;
  int system = self->profile->interface.shows_inches;
  if (self->given_speed == SPEED)
    data->surface_mm_s = swarf_cutting_data_get_surface_mm_s (data);
  else
    data->rpm = swarf_cutting_data_get_rpm (data);
  if (self->given_feed == CHIP)
    data->feed_mm_s = swarf_cutting_data_get_feed_mm_s (data);
  else
    data->chip_mm = swarf_cutting_data_get_chip_mm (data);

  self->is_filling = TRUE;
  for (int i = 0; i < N_FIELDS; i++) {
    double shown = G_STRUCT_MEMBER (double, data, fields[i].offset) / fields[i].factors[system];
    if (i != typed)
      gtk_editable_set_text (self->entries[i], swarf_number_short (shown, fields[i].decimals[system]).text);
    gtk_label_set_text (self->units[i], fields[i].units[system] != NULL ? _ (fields[i].units[system]) : "");
    swarf_widget_set_class (self->entries[i], "error", FALSE);
  }
  self->is_filling = FALSE;
  remark (self, get_remark (self));
}

static void on_typed (SwarfFeedPanel *self, GtkEditable *entry) {
  int field = 0;
  double value = 0.0;
  if (self->is_filling)
    return;
  while (field < N_FIELDS - 1 && self->entries[field] != entry)
    field++;
  gboolean is_good =
      swarf_display_parse (self->profile, SWARF_UNIT_NONE, SWARF_AXIS_X, gtk_editable_get_text (entry), &value) &&
      value >= 1e-6 && value <= 1e6;
  if (!is_good || (field == TEETH && value != (int)value)) {
    swarf_widget_set_class (entry, "error", TRUE);
    remark (self, field == TEETH ? _ ("Type a whole number above 0") : _ ("Type a number above 0"));
    return;
  }
  G_STRUCT_MEMBER (double, &self->data, fields[field].offset) =
      value * fields[field].factors[self->profile->interface.shows_inches];
  self->given_speed = field == SPEED || field == SURFACE ? field : self->given_speed;
  self->given_feed = field == CHIP || field == FEED ? field : self->given_feed;
  work_out (self, field);
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfFeedPanel *self = SWARF_FEED_PANEL (page);
  if (self->profile == status->profile)
    return;
  g_clear_pointer (&self->profile, swarf_profile_unref);
  self->profile = swarf_profile_ref (status->profile);
  work_out (self, -1);
}

/* It starts from the tool in the spindle. */
static void attach (SwarfPage *page, SwarfStation *station) {
  const SwarfStatus *status = swarf_station_get_status (station);
  const SwarfTool *tool = swarf_tool_table_find (&status->work->tools, status->work->tool_in_spindle);
  SWARF_FEED_PANEL (page)->data = (SwarfCuttingData){
    .diameter_mm = tool != NULL && tool->diameter_mm > 0.0 ? tool->diameter_mm : 6.0,
    .n_teeth = 2,
    .rpm = status->profile->spindle_max_rpm / 2.0,
    .chip_mm = 0.05,
  };
  show_status (page, status);
}

static void implement_page (SwarfPageInterface *iface) {
  iface->attach = attach;
  iface->show_status = show_status;
}

static void swarf_feed_panel_finalize (GObject *object) {
  g_clear_pointer (&SWARF_FEED_PANEL (object)->profile, swarf_profile_unref);
  G_OBJECT_CLASS (swarf_feed_panel_parent_class)->finalize (object);
}

static void swarf_feed_panel_class_init (SwarfFeedPanelClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_feed_panel_finalize;
}

static void swarf_feed_panel_init (SwarfFeedPanel *self) {
  GtkGrid *grid = GTK_GRID (self);
  self->given_speed = SPEED;
  self->given_feed = CHIP;
  g_object_set (self, "row-spacing", 8, "column-spacing", 8, "margin-top", 8, "margin-start", 8, NULL);
  for (int i = 0; i < N_FIELDS; i++) {
    self->entries[i] =
        g_object_new (GTK_TYPE_ENTRY, "name", fields[i].name, "width-chars", 8, "max-width-chars", 8, "height-request",
                      42, "xalign", 1.0, "input-purpose", GTK_INPUT_PURPOSE_NUMBER, NULL);
    self->units[i] = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "width-chars", 7, NULL);
    GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", _ (fields[i].label), "xalign", 1.0, "wrap", TRUE,
                                     "mnemonic-widget", self->entries[i], NULL);
    gtk_grid_attach (grid, label, i % 2 * 3, i / 2, 1, 1);
    gtk_grid_attach (grid, GTK_WIDGET (self->entries[i]), i % 2 * 3 + 1, i / 2, 1, 1);
    gtk_grid_attach (grid, GTK_WIDGET (self->units[i]), i % 2 * 3 + 2, i / 2, 1, 1);
    g_signal_connect_swapped (self->entries[i], "changed", G_CALLBACK (on_typed), self);
  }
  self->remark = g_object_new (GTK_TYPE_LABEL, "name", "remark", "xalign", 0.0, "wrap", TRUE, NULL);
  gtk_grid_attach (grid, GTK_WIDGET (self->remark), 0, N_FIELDS / 2, 6, 1);
}
