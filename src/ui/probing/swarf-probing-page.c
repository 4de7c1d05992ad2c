#include "ui/probing/swarf-probing-page.h"

#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-hooks.h"
#include "core/probing/swarf-tool-length.h"
#include "core/probing/swarf-wizard-memory.h"
#include "core/profile/swarf-display.h"
#include "ui/actions/swarf-probe-actions.h"
#include "ui/probing/swarf-wizard-drawing.h"
#include "ui/widgets/swarf-widgets.h"

#define N_COLUMNS 2

struct _SwarfProbingPage {
  AdwBin parent_instance;
  GtkWidget *wizard_box, *side_box, *drawing, *macro_button, *measure_button, *start_button;
  GtkGrid *field_grid;
  GtkLabel *help, *tool_label, *lamp, *result;
  GtkCheckButton *move_zero;
  GtkWidget *wizard_buttons[SWARF_N_WIZARDS], *side_buttons[SWARF_N_SIDES];
  GtkWidget *fields[SWARF_N_WIZARD_VALUES], *entries[SWARF_N_WIZARD_VALUES];
  GtkLabel *captions[SWARF_N_WIZARD_VALUES];
  SwarfProfile *profile; /* Whose units the fields are in. */

  SwarfStation *station;
  char *memory_path; /* NULL while the file must be left alone. */
  SwarfWizardMemory memory;
  SwarfWizardKind kind;
  char *news; /* What the last wizard said. */
  gboolean news_is_bad;
};

static void page_init (SwarfPageInterface *page);

G_DEFINE_FINAL_TYPE_WITH_CODE (SwarfProbingPage, swarf_probing_page, ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SWARF_TYPE_PAGE, page_init))

/* ---- Values ---- */

static gboolean read_field (SwarfProbingPage *self, int value, double *value_mm, GError **error) {
  const SwarfWizardField *field = &swarf_wizard_fields[value];
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self->entries[value]));
  *value_mm = self->memory.values_mm[value];
  if (!swarf_display_parse_over (self->profile, SWARF_UNIT_LENGTH, SWARF_AXIS_X, text, value_mm))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” needs a number"), _ (field->label));
  return swarf_wizard_field_check (field, *value_mm, NULL) ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” must be from %s to %s"), _ (field->label),
                     swarf_display_quote (self->profile, SWARF_AXIS_X, field->min_mm, 3, SWARF_QUOTE_BARE).text,
                     swarf_display_quote (self->profile, SWARF_AXIS_X, field->max_mm, 3, SWARF_QUOTE_UNIT).text);
}

static gboolean read_order (SwarfProbingPage *self, SwarfWizardOrder *order, GError **error) {
  swarf_wizard_order_init (order, swarf_wizards[self->kind].key, NULL);
  swarf_wizard_memory_complete (&self->memory, order);
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++)
    if (swarf_wizard_needs (self->kind, value) && !read_field (self, value, &order->values_mm[value], error))
      return FALSE;
  return TRUE;
}

/* At once, since a key or a pendant starts a wizard with what the file holds. */
static void remember (SwarfProbingPage *self) {
  g_autoptr (GError) error = NULL;
  if (self->memory_path == NULL || swarf_wizard_memory_save (&self->memory, self->memory_path, &error))
    return;
  g_clear_pointer (&self->memory_path, g_free);
  swarf_station_say (self->station, SWARF_SEVERITY_WARNING, _ ("The probing values are not saved: %s"), error->message);
}

static int find_widget (GtkWidget *const *widgets, gpointer widget) {
  int index = 0;
  while (widgets[index] != widget)
    index++;
  return index;
}

static void on_typed (SwarfProbingPage *self, GtkWidget *entry) {
  int value = find_widget (self->entries, entry);
  double value_mm = 0.0;
  gboolean is_good = read_field (self, value, &value_mm, NULL);
  swarf_widget_set_class (entry, "error", !is_good);
  if (!is_good)
    return;
  self->memory.values_mm[value] = value_mm;
  remember (self);
}

static void on_side (SwarfProbingPage *self, GtkToggleButton *button) {
  int side = find_widget (self->side_buttons, button);
  if (!gtk_toggle_button_get_active (button) || side == self->memory.sides[self->kind])
    return;
  self->memory.sides[self->kind] = side;
  gtk_widget_queue_draw (self->drawing);
  remember (self);
}

static void on_move_zero (SwarfProbingPage *self) {
  self->memory.moves_zero = gtk_check_button_get_active (self->move_zero);
  remember (self);
}

/* ---- Showing ---- */

static void follow_units (SwarfProbingPage *self, SwarfProfile *profile) {
  if (self->profile != NULL && self->profile->interface.shows_inches == profile->interface.shows_inches)
    return;
  g_clear_pointer (&self->profile, swarf_profile_unref);
  self->profile = swarf_profile_ref (profile);
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++) {
    GtkWidget *entry = self->entries[value];
    swarf_label_printf (self->captions[value], profile->interface.shows_inches ? _ ("%s, inches") : _ ("%s, mm"),
                        _ (swarf_wizard_fields[value].label));
    g_signal_handlers_block_by_func (entry, on_typed, self);
    gtk_editable_set_text (
        GTK_EDITABLE (entry),
        swarf_display_format (profile, SWARF_UNIT_LENGTH, SWARF_AXIS_X, self->memory.values_mm[value]).text);
    g_signal_handlers_unblock_by_func (entry, on_typed, self);
    gtk_widget_remove_css_class (entry, "error");
  }
}

static gboolean check_machine (SwarfProbingPage *self, const SwarfStatus *status, GError **error) {
  if (!swarf_status_accepts (status, SWARF_REQUEST_MDI, error))
    return FALSE;
  if ((status->device.abilities & SWARF_CAN_PROBE) == 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("This device has no probe"));
  if (self->kind == SWARF_WIZARD_TOOL && !status->profile->setter.enabled)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The machine has no tool setter in its settings"));
  return status->outputs.spindle.direction == SWARF_SPINDLE_OFF ||
         swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Stop the spindle before probing"));
}

static void show_tool (SwarfProbingPage *self, const SwarfStatus *status) {
  gboolean is_changing = status->is_lent && status->pause == SWARF_PAUSE_TOOL_CHANGE;
  guint number = is_changing ? status->wanted_tool : status->work->tool_in_spindle;
  g_autofree char *tool = swarf_tool_dup_name (status->profile, &status->work->tools, number);
  if (number != 0)
    swarf_label_printf (self->tool_label, _ ("To be measured: %s"), tool);
  else
    gtk_label_set_text (self->tool_label, _ ("The tool in the spindle has no number, so the table gets no length."));
}

static void show_status (SwarfPage *page, const SwarfStatus *status) {
  SwarfProbingPage *self = SWARF_PROBING_PAGE (page);
  g_autoptr (GError) hindrance = NULL;
  SwarfWizardOrder order;
  follow_units (self, status->profile);
  gboolean is_ready = read_order (self, &order, &hindrance) && check_machine (self, status, &hindrance);
  gboolean is_moving = status->state == SWARF_STATE_RUNNING || status->state == SWARF_STATE_JOGGING;
  gboolean is_hindered = hindrance != NULL && !is_moving;
  const char *text = is_hindered ? hindrance->message : self->news != NULL ? self->news : "";
  gtk_widget_set_sensitive (self->start_button, is_ready);
  gtk_widget_set_sensitive (self->measure_button, is_ready);
  if (!g_str_equal (text, gtk_label_get_text (self->result))) {
    gtk_label_set_text (self->result, text);
    gtk_widget_set_tooltip_text (GTK_WIDGET (self->result), text);
  }
  swarf_widget_set_class (self->result, "error", !is_hindered && self->news_is_bad);
  gtk_label_set_text (self->lamp, status->inputs.probe ? _ ("Probe\ntouches") : _ ("Probe\nclear"));
  swarf_widget_set_class (self->lamp, "on", status->inputs.probe);
  if (!is_moving)
    show_tool (self, status);
}

static gboolean has_rotation_macro (SwarfProbingPage *self) {
  g_autoptr (SwarfSource) source = NULL;
  swarf_hooks_find (swarf_station_get_status (self->station)->profile, SWARF_ROTATION_MACRO, &source, NULL);
  return source != NULL;
}

static void lay_out_fields (SwarfProbingPage *self) {
  GtkLayoutManager *layout = gtk_widget_get_layout_manager (GTK_WIDGET (self->field_grid));
  int n_shown = 0;
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++) {
    GtkLayoutChild *place = gtk_layout_manager_get_layout_child (layout, self->fields[value]);
    gtk_widget_set_visible (self->fields[value], swarf_wizard_needs (self->kind, value));
    g_object_set (place, "column", n_shown % N_COLUMNS, "row", n_shown / N_COLUMNS, NULL);
    n_shown += swarf_wizard_needs (self->kind, value);
  }
}

static void show_wizard (SwarfProbingPage *self) {
  const SwarfWizard *wizard = &swarf_wizards[self->kind];
  gboolean is_tool = self->kind == SWARF_WIZARD_TOOL, is_rotation = self->kind == SWARF_WIZARD_ROTATION;
  gtk_label_set_text (self->help, _ (wizard->help));
  gtk_widget_set_visible (self->side_box, wizard->sides != NULL);
  for (int side = 0; side < SWARF_N_SIDES && wizard->sides != NULL; side++)
    gtk_label_set_text (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (self->side_buttons[side]))),
                        _ (wizard->sides[side].label));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->side_buttons[self->memory.sides[self->kind]]), TRUE);
  lay_out_fields (self);
  gtk_widget_set_visible (GTK_WIDGET (self->tool_label), is_tool);
  gtk_widget_set_visible (GTK_WIDGET (self->move_zero), is_tool);
  gtk_widget_set_visible (self->macro_button, is_rotation && has_rotation_macro (self));
  gtk_button_set_label (GTK_BUTTON (self->start_button), is_tool       ? _ ("Store Length")
                                                         : is_rotation ? _ ("Set Rotation")
                                                                       : _ ("Set Zero"));
  gtk_widget_queue_draw (self->drawing);
  show_status (SWARF_PAGE (self), swarf_station_get_status (self->station));
}

static void on_wizard (SwarfProbingPage *self, GtkToggleButton *button) {
  if (!gtk_toggle_button_get_active (button))
    return;
  self->kind = find_widget (self->wizard_buttons, button);
  g_clear_pointer (&self->news, g_free);
  show_wizard (self);
}

static void draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  SwarfProbingPage *self = data;
  swarf_wizard_draw (GTK_WIDGET (area), cr, width, height, self->kind, self->memory.sides[self->kind]);
}

static void on_message (SwarfProbingPage *self, const SwarfDiagnostic *message) {
  if (g_strcmp0 (message->place.file, SWARF_PROBING_SOURCE) != 0)
    return;
  g_free (self->news);
  self->news_is_bad = message->severity == SWARF_SEVERITY_ERROR;
  self->news = g_strdup (message->message);
}

static void on_start (SwarfProbingPage *self, GtkWidget *button) {
  SwarfWizardOrder order;
  if (!read_order (self, &order, NULL))
    return;
  order.only_measures = button == self->measure_button;
  g_autofree char *words = swarf_wizard_order_dup_words (&order);
  g_clear_pointer (&self->news, g_free);
  gtk_widget_activate_action (GTK_WIDGET (self), "machine.probe", "s", words);
}

/* ---- Life ---- */

static void add_choice (SwarfProbingPage *self, GtkWidget *box, GtkWidget **buttons, int index, const char *text,
                        GCallback on_toggled) {
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER, NULL);
  buttons[index] = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", label, "active", index == 0, "focus-on-click", FALSE,
                                 "group", index > 0 ? buttons[0] : NULL, NULL);
  g_signal_connect_object (buttons[index], "toggled", on_toggled, self, G_CONNECT_SWAPPED);
  gtk_box_append (GTK_BOX (box), buttons[index]);
}

static void add_field (SwarfProbingPage *self, int value) {
  const SwarfWizardField *field = &swarf_wizard_fields[value];
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0F, "wrap", TRUE, NULL);
  GtkWidget *entry = self->entries[value] =
      g_object_new (GTK_TYPE_ENTRY, "width-chars", 6, "input-purpose", GTK_INPUT_PURPOSE_NUMBER, "tooltip-text",
                    _ (field->help), NULL);
  self->captions[value] = GTK_LABEL (label);
  gtk_widget_add_css_class (label, "caption-line");
  gtk_accessible_update_relation (GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_RELATION_LABELLED_BY, label, NULL, -1);
  g_signal_connect_object (entry, "changed", G_CALLBACK (on_typed), self, G_CONNECT_SWAPPED);
  self->fields[value] = gtk_box_new (GTK_ORIENTATION_VERTICAL, 1);
  gtk_box_append (GTK_BOX (self->fields[value]), label);
  gtk_box_append (GTK_BOX (self->fields[value]), entry);
  gtk_grid_attach (self->field_grid, self->fields[value], 0, value, 1, 1);
}

static void attach (SwarfPage *page, SwarfStation *station) {
  SwarfProbingPage *self = SWARF_PROBING_PAGE (page);
  g_autoptr (GError) error = NULL;
  g_autofree char *path = swarf_wizard_memory_dup_path (swarf_station_get_profile_path (station));
  self->station = g_object_ref (station);
  gboolean is_loaded = swarf_wizard_memory_load (&self->memory, path, &error);
  gtk_check_button_set_active (self->move_zero, self->memory.moves_zero);
  self->news_is_bad = !is_loaded;
  if (is_loaded) {
    self->memory_path = g_steal_pointer (&path);
  } else {
    g_autofree char *cause = g_utf8_make_valid (error->message, -1);
    self->news = g_strdup_printf (_ ("Check these values, as yours could not be read: %s"), cause);
  }
  for (int kind = 0; kind < SWARF_N_WIZARDS; kind++)
    add_choice (self, self->wizard_box, self->wizard_buttons, kind, _ (swarf_wizards[kind].label),
                G_CALLBACK (on_wizard));
  for (int side = 0; side < SWARF_N_SIDES; side++)
    add_choice (self, self->side_box, self->side_buttons, side, "", G_CALLBACK (on_side));
  for (int value = 0; value < SWARF_N_WIZARD_VALUES; value++)
    add_field (self, value);
  g_signal_connect_object (station, "message", G_CALLBACK (on_message), self, G_CONNECT_SWAPPED);
  show_wizard (self);
}

static void page_init (SwarfPageInterface *page) {
  page->attach = attach;
  page->show_status = show_status;
  page->own_source = SWARF_PROBING_SOURCE;
}

static void swarf_probing_page_finalize (GObject *object) {
  SwarfProbingPage *self = SWARF_PROBING_PAGE (object);
  g_clear_object (&self->station);
  g_clear_pointer (&self->profile, swarf_profile_unref);
  g_free (self->memory_path);
  g_free (self->news);
  G_OBJECT_CLASS (swarf_probing_page_parent_class)->finalize (object);
}

static void swarf_probing_page_class_init (SwarfProbingPageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_probing_page_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("probing/swarf-probing-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, wizard_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, side_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, drawing);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, macro_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, measure_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, start_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, field_grid);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, help);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, tool_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, lamp);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, result);
  gtk_widget_class_bind_template_child (widget_class, SwarfProbingPage, move_zero);
  gtk_widget_class_bind_template_callback (widget_class, on_move_zero);
  gtk_widget_class_bind_template_callback (widget_class, on_start);
}

static void swarf_probing_page_init (SwarfProbingPage *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->drawing), draw, self, NULL);
}
