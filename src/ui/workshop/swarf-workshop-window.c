#include "ui/workshop/swarf-workshop-window.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "ui/widgets/swarf-widgets.h"
#include "ui/workshop/swarf-workshop-plan.h"

#define AT(field) G_STRUCT_OFFSET (SwarfWorkshop, field)
#define N_COLUMNS 24
#define N_DIGITAL 16

struct _SwarfWorkshopWindow {
  AdwWindow parent_instance;
  GtkWidget *plan;
  GtkLabel *tip_label;
  GtkGrid *work_grid, *switch_grid;

  SwarfStation *station;
  SwarfWorkshop workshop;
  SwarfPoint drawn_position;
  gboolean drawn_touch;
};

G_DEFINE_FINAL_TYPE (SwarfWorkshopWindow, swarf_workshop_window, ADW_TYPE_WINDOW)

typedef enum {
  END,
  HEADING,
  FLAG,
  NUMBER,
  HOME_SWITCHES, /* These two are a button for each bit. */
  DIGITAL,
} Kind;

typedef struct {
  Kind kind;
  int n_per_row;
  const char *label; /* Marked with N_(). */
  gsize offset;
  double min, max;
} Control;

static const Control work_controls[] = {
  { FLAG, 2, N_ ("On the Table"), AT (has_workpiece) },
  { FLAG, 2, N_ ("Z Plate, 10 mm"), AT (has_plate) },
  { NUMBER, 2, N_ ("Corner X, mm"), AT (workpiece.x_mm), -1e4, 1e4 },
  { NUMBER, 2, N_ ("Corner Y, mm"), AT (workpiece.y_mm), -1e4, 1e4 },
  { NUMBER, 2, N_ ("Top Z, mm"), AT (workpiece.top_mm), -1e4, 1e4 },
  { NUMBER, 2, N_ ("Turned by, degrees"), AT (workpiece.angle_deg), -180, 180 },
  { NUMBER, 2, N_ ("True tool length, mm"), AT (tool_length_mm), 0, 1e3 },
  { NUMBER, 2, N_ ("True tip diameter, mm"), AT (tip_diameter_mm), 0, 100 },
  { END },
};

static const Control switch_controls[] = {
  { HEADING, 1, N_ ("Held down by hand") },
  { FLAG, 3, N_ ("E-Stop"), AT (estop_is_pressed) },
  { FLAG, 3, N_ ("Limit"), AT (limit_is_pressed) },
  { FLAG, 3, N_ ("Probe"), AT (inputs.probe) },
  { HEADING, 1, N_ ("Home switches") },
  { HOME_SWITCHES, 6 },
  { HEADING, 1, N_ ("Digital inputs") },
  { DIGITAL, 8 },
  { NUMBER, 2, N_ ("Analogue input 0"), AT (inputs.analog[0]), -1e6, 1e6 },
  { NUMBER, 2, N_ ("Analogue input 1"), AT (inputs.analog[1]), -1e6, 1e6 },
  { NUMBER, 2, N_ ("Analogue input 2"), AT (inputs.analog[2]), -1e6, 1e6 },
  { NUMBER, 2, N_ ("Analogue input 3"), AT (inputs.analog[3]), -1e6, 1e6 },
  { NUMBER, 2, N_ ("Spindle slowed by, %"), AT (spindle_load_percent), 0, 100 },
  { FLAG, 2, N_ ("Sensor Unplugged"), AT (sensor_is_unplugged) },
  { HEADING, 1, N_ ("A printer’s nozzle") },
  { FLAG, 3, N_ ("Dead"), AT (heaters[SWARF_HEAT_NOZZLE].is_dead) },
  { FLAG, 3, N_ ("Stuck On"), AT (heaters[SWARF_HEAT_NOZZLE].is_stuck_on) },
  { FLAG, 3, N_ ("No Sensor"), AT (heaters[SWARF_HEAT_NOZZLE].has_no_sensor) },
  { END },
};

static gboolean get_switch (const SwarfWorkshop *workshop, const Control *control, guint bit) {
  if (control->kind == FLAG)
    return G_STRUCT_MEMBER (gboolean, workshop, control->offset);
  return ((control->kind == DIGITAL ? workshop->inputs.digital : workshop->inputs.home_switches) >> bit & 1) != 0;
}

static void on_changed (SwarfWorkshopWindow *self, GObject *widget) {
  const Control *control = g_object_get_data (widget, "control");
  guint bit = GPOINTER_TO_UINT (g_object_get_data (widget, "bit"));
  SwarfWorkshop *workshop = &self->workshop;
  if (control->kind == NUMBER)
    G_STRUCT_MEMBER (double, workshop, control->offset) = gtk_spin_button_get_value (GTK_SPIN_BUTTON (widget));
  else if (control->kind == FLAG)
    G_STRUCT_MEMBER (gboolean, workshop, control->offset) ^= TRUE;
  else if (control->kind == DIGITAL)
    workshop->inputs.digital ^= G_GUINT64_CONSTANT (1) << bit;
  else
    workshop->inputs.home_switches ^= 1U << bit;
  swarf_shared_workshop_set (swarf_station_get_workshop (self->station), workshop);
  gtk_widget_queue_draw (self->plan);
}

static void watch (SwarfWorkshopWindow *self, GtkWidget *widget, const char *signal, const Control *control,
                   guint bit) {
  g_object_set_data (G_OBJECT (widget), "control", (gpointer)control);
  g_object_set_data (G_OBJECT (widget), "bit", GUINT_TO_POINTER (bit));
  g_signal_connect_object (widget, signal, G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
}

static GtkWidget *new_heading (const Control *control) {
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", _ (control->label), "xalign", 0.0F, "wrap", TRUE, NULL);
  gtk_widget_add_css_class (label, "caption-line");
  return label;
}

static GtkWidget *new_number (SwarfWorkshopWindow *self, const Control *control) {
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 1), *label = new_heading (control);
  GtkWidget *spin = gtk_spin_button_new_with_range (control->min, control->max, 1.0);
  g_object_set (spin, "digits", 3, "width-chars", 7, "max-width-chars", 7, "value",
                G_STRUCT_MEMBER (double, &self->workshop, control->offset), NULL);
  gtk_accessible_update_relation (GTK_ACCESSIBLE (spin), GTK_ACCESSIBLE_RELATION_LABELLED_BY, label, NULL, -1);
  watch (self, spin, "value-changed", control, 0);
  gtk_box_append (GTK_BOX (box), label);
  gtk_box_append (GTK_BOX (box), spin);
  return box;
}

static GtkWidget *new_switch (SwarfWorkshopWindow *self, const Control *control, guint bit) {
  g_autofree char *text = control->kind == FLAG      ? g_strdup (_ (control->label))
                          : control->kind == DIGITAL ? g_strdup_printf ("%u", bit)
                                                     : g_strdup_printf ("%c", SWARF_AXIS_LETTERS[bit]);
  GtkWidget *button =
      g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", text, "active", get_switch (&self->workshop, control, bit), NULL);
  gtk_widget_set_valign (button, GTK_ALIGN_END); /* In line with a number beside it, which has a heading. */
  watch (self, button, "toggled", control, bit);
  return button;
}

static void fill_grid (SwarfWorkshopWindow *self, GtkGrid *grid, const Control *controls) {
  int cell = 0;
  for (const Control *control = controls; control->kind != END; control++) {
    guint n_widgets = control->kind == DIGITAL ? N_DIGITAL : control->kind == HOME_SWITCHES ? SWARF_N_AXES : 1;
    for (guint bit = 0; bit < n_widgets; bit++, cell += N_COLUMNS / control->n_per_row) {
      GtkWidget *widget = control->kind == HEADING  ? new_heading (control)
                          : control->kind == NUMBER ? new_number (self, control)
                                                    : new_switch (self, control, bit);
      gtk_grid_attach (grid, widget, cell % N_COLUMNS, cell / N_COLUMNS, N_COLUMNS / control->n_per_row, 1);
    }
  }
}

static void draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  SwarfWorkshopWindow *self = data;
  swarf_workshop_draw_plan (GTK_WIDGET (area), cr, width, height, &self->workshop, &self->drawn_position,
                            self->drawn_touch);
}

static gboolean is_simulated (SwarfStation *station) {
  const SwarfStatus *status = swarf_station_get_status (station);
  return status->has_device && status->device.is_simulator;
}

/* Its E-stop must never be on show beside a real machine. */
static void refresh (SwarfWorkshopWindow *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  const SwarfWorkshop *workshop = &self->workshop;
  if (!is_simulated (self->station)) {
    gtk_window_destroy (GTK_WINDOW (self));
    return;
  }
  double tip_mm = status->machine_position.axis[SWARF_AXIS_Z] - workshop->tool_length_mm;
  if (workshop->has_workpiece)
    swarf_label_printf (self->tip_label, _ ("The tip is %s mm above the top"),
                        swarf_number_fixed (tip_mm - workshop->workpiece.top_mm, 3).text);
  else
    gtk_label_set_text (self->tip_label, _ ("The workpiece is not on the table"));
  if (!swarf_point_equal (&self->drawn_position, &status->machine_position) ||
      self->drawn_touch != status->inputs.probe)
    gtk_widget_queue_draw (self->plan);
  self->drawn_position = status->machine_position;
  self->drawn_touch = status->inputs.probe;
}

static void swarf_workshop_window_dispose (GObject *object) {
  SwarfWorkshopWindow *self = SWARF_WORKSHOP_WINDOW (object);
  if (self->station != NULL)
    g_signal_handlers_disconnect_by_data (self->station, self);
  G_OBJECT_CLASS (swarf_workshop_window_parent_class)->dispose (object);
}

static void swarf_workshop_window_finalize (GObject *object) {
  g_clear_object (&SWARF_WORKSHOP_WINDOW (object)->station);
  G_OBJECT_CLASS (swarf_workshop_window_parent_class)->finalize (object);
}

static void swarf_workshop_window_class_init (SwarfWorkshopWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = swarf_workshop_window_dispose;
  G_OBJECT_CLASS (klass)->finalize = swarf_workshop_window_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("workshop/swarf-workshop-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfWorkshopWindow, plan);
  gtk_widget_class_bind_template_child (widget_class, SwarfWorkshopWindow, tip_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfWorkshopWindow, work_grid);
  gtk_widget_class_bind_template_child (widget_class, SwarfWorkshopWindow, switch_grid);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
}

static void swarf_workshop_window_init (SwarfWorkshopWindow *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->plan), draw, self, NULL);
}

/* ---- The action ---- */

typedef struct {
  GtkWindow *parent;
  SwarfStation *station;       /* The parent keeps it alive. */
  SwarfWorkshopWindow *window; /* Weak. */
} Offer;

static void on_activate (Offer *offer) {
  if (offer->window == NULL) {
    SwarfWorkshopWindow *self = g_object_new (SWARF_TYPE_WORKSHOP_WINDOW, "transient-for", offer->parent, NULL);
    g_set_weak_pointer (&offer->window, self);
    self->station = g_object_ref (offer->station);
    self->workshop = swarf_shared_workshop_get (swarf_station_get_workshop (self->station));
    fill_grid (self, self->work_grid, work_controls);
    fill_grid (self, self->switch_grid, switch_controls);
    g_signal_connect_swapped (self->station, "changed", G_CALLBACK (refresh), self);
  }
  gtk_window_present (GTK_WINDOW (offer->window));
}

static void free_offer (gpointer data, GClosure *closure) {
  Offer *offer = data;
  g_clear_weak_pointer (&offer->window);
  g_free (offer);
}

static void enable (SwarfStation *station, GSimpleAction *action) {
  g_simple_action_set_enabled (action, is_simulated (station));
}

void swarf_workshop_window_offer (GtkApplicationWindow *main_window, SwarfStation *station) {
  g_autoptr (GSimpleAction) action = g_simple_action_new ("workshop", NULL);
  Offer *offer = g_new (Offer, 1);
  *offer = (Offer){ GTK_WINDOW (main_window), station };
  g_signal_connect_data (action, "activate", G_CALLBACK (on_activate), offer, free_offer, G_CONNECT_SWAPPED);
  g_signal_connect_object (station, "changed", G_CALLBACK (enable), action, 0);
  enable (station, action);
  g_action_map_add_action (G_ACTION_MAP (main_window), G_ACTION (action));
}
