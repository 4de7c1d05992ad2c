#include "ui/simulation/swarf-stock-form.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/profile/swarf-display.h"
#include "ui/setup/swarf-keypad.h"
#include "ui/simulation/swarf-given-stock.h"
#include "ui/widgets/swarf-widgets.h"

/* X0, Y0, Z0, X1, Y1, Z1. A bar has its diameter in the first, and only Z besides. */
#define N_FIELDS 6

struct _SwarfStockForm {
  GtkBox parent_instance;
  GtkLabel *source, *problem;
  GtkGrid *grid;
  GtkWidget *auto_button;
  GtkLabel *heading, *letters[3];
  GtkWidget *fields[N_FIELDS];

  const SwarfSimulationState *state;
  double values_mm[N_FIELDS]; /* That the fields were filled with. */
  gboolean is_typed, is_filling;
};

G_DEFINE_FINAL_TYPE (SwarfStockForm, swarf_stock_form, GTK_TYPE_BOX)

static const SwarfProfile *get_profile (SwarfStockForm *self) {
  return swarf_station_get_status (self->state->station)->profile;
}

static gboolean is_used (SwarfStockForm *self, int field) {
  return !get_profile (self)->is_lathe || field == 0 || field % 3 == SWARF_AXIS_Z;
}

static char *dup_field_name (SwarfStockForm *self, int field) {
  if (field == 0 && get_profile (self)->is_lathe)
    return g_strdup (_ ("Diameter"));
  return g_strdup_printf (field < 3 ? _ ("%c from") : _ ("%c to"), SWARF_AXIS_LETTERS[field % 3]);
}

/* ---- Showing ---- */

static const char *describe_source (const SwarfOutturn *outturn) {
  static const char *const sources[] = {
    [SWARF_BLANK_FROM_OPERATOR] = N_ ("You gave this size. It goes with the work zero of the first cut."),
    [SWARF_BLANK_FROM_PROGRAM] = N_ ("The program gives this size."),
    [SWARF_BLANK_FROM_EXTENTS] = N_ ("This size is a guess from the cuts. Give the true one to find more crashes."),
  };
  if (outturn == NULL)
    return _ ("The stock has not been cut yet.");
  if (outturn->problem != NULL)
    return outturn->problem;
  return outturn->finished->blank.has_guessed_depth ? _ ("The program gives this size, but its Z is a guess.")
                                                    : _ (sources[outturn->finished->blank.source]);
}

static void fill (SwarfStockForm *self, const SwarfBlank *blank) {
  const SwarfProfile *profile = get_profile (self);
  self->is_filling = TRUE;
  for (int i = 0; i < N_FIELDS; i++) {
    double value_mm = (i < 3 ? blank->min_mm : blank->max_mm)[i % 3];
    value_mm = i == 0 && profile->is_lathe ? blank->max_mm[0] - blank->min_mm[0] : value_mm;
    self->values_mm[i] = round (value_mm * 1e4) / 1e4; /* The path is in floats. */
    SwarfNumberText text = swarf_display_format (profile, SWARF_UNIT_LENGTH, i % 3, self->values_mm[i]);
    if (!g_str_equal (gtk_editable_get_text (GTK_EDITABLE (self->fields[i])), text.text))
      gtk_editable_set_text (GTK_EDITABLE (self->fields[i]), text.text);
  }
  self->is_filling = FALSE;
}

static void arrange (SwarfStockForm *self) {
  const SwarfProfile *profile = get_profile (self);
  for (int i = 0; i < N_FIELDS; i++) {
    g_autofree char *name = dup_field_name (self, i);
    gtk_widget_set_visible (self->fields[i], is_used (self, i));
    if (g_strcmp0 (gtk_widget_get_tooltip_text (self->fields[i]), name) != 0)
      swarf_widget_set_description (self->fields[i], name);
  }
  gtk_label_set_text (self->letters[SWARF_AXIS_X], profile->is_lathe ? "⌀" : "X");
  gtk_widget_set_visible (GTK_WIDGET (self->letters[SWARF_AXIS_Y]), !profile->is_lathe);
  swarf_label_printf (self->heading, _ ("From and to, in work coordinates, %s"),
                      swarf_display_get_unit (profile, SWARF_UNIT_LENGTH, SWARF_AXIS_X));
}

void swarf_stock_form_show (SwarfStockForm *self, const SwarfSimulationState *state) {
  const SwarfOutturn *outturn = swarf_inspector_get_outturn (state->inspector);
  self->state = state;
  arrange (self);
  gtk_label_set_text (self->source, describe_source (outturn));
  gtk_widget_set_sensitive (self->auto_button, swarf_inspector_has_given_stock (state->inspector));
  if (self->is_typed || outturn == NULL || outturn->finished == NULL || state->playhead.preview == NULL)
    return;
  SwarfBlank blank = swarf_given_stock_shift (outturn->finished->blank, &state->playhead.preview->cut_origin, -1);
  fill (self, &blank);
}

/* ---- Typing ---- */

static char *read_fields (SwarfStockForm *self, GError **error) {
  g_autoptr (GString) stock = g_string_new (NULL);
  for (int i = 0; i < N_FIELDS; i++) {
    const char *text = gtk_editable_get_text (GTK_EDITABLE (self->fields[i]));
    double value_mm = self->values_mm[i];
    if (!is_used (self, i))
      continue;
    if (!swarf_display_parse_over (get_profile (self), SWARF_UNIT_LENGTH, i % 3, text, &value_mm)) {
      g_autofree char *name = dup_field_name (self, i);
      swarf_fail (error, SWARF_ERROR_USAGE, _ ("%s: “%s” is no number"), name, text);
      gtk_widget_grab_focus (self->fields[i]);
      return NULL;
    }
    g_string_append_printf (stock, "%s%s", i > 0 ? "," : "", swarf_display_format_argument (value_mm).text);
  }
  return g_strdup (stock->str);
}

static void show_problem (SwarfStockForm *self, const GError *error) {
  gtk_label_set_text (self->problem, error != NULL ? error->message : "");
  gtk_widget_set_visible (GTK_WIDGET (self->problem), error != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->source), error == NULL);
  self->is_typed = error != NULL;
}

static void on_apply (SwarfStockForm *self) {
  g_autoptr (GError) error = NULL;
  g_autofree char *stock = read_fields (self, &error);
  if (stock != NULL)
    swarf_inspector_give_stock (self->state->inspector, stock, &error);
  show_problem (self, error);
}

static void on_auto (SwarfStockForm *self) {
  g_autoptr (GError) error = NULL;
  swarf_inspector_give_stock (self->state->inspector, "auto", &error);
  show_problem (self, error);
}

static void on_export (SwarfStockForm *self) {
  gtk_popover_popdown (GTK_POPOVER (gtk_widget_get_ancestor (GTK_WIDGET (self), GTK_TYPE_POPOVER)));
}

static void on_typed (SwarfStockForm *self) {
  self->is_typed |= !self->is_filling;
}

/* ---- Life ---- */

static void swarf_stock_form_unmap (GtkWidget *widget) {
  show_problem (SWARF_STOCK_FORM (widget), NULL);
  GTK_WIDGET_CLASS (swarf_stock_form_parent_class)->unmap (widget);
}

static void swarf_stock_form_class_init (SwarfStockFormClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  widget_class->unmap = swarf_stock_form_unmap;
  g_type_ensure (SWARF_TYPE_KEYPAD);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("simulation/swarf-stock-form.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfStockForm, source);
  gtk_widget_class_bind_template_child (widget_class, SwarfStockForm, problem);
  gtk_widget_class_bind_template_child (widget_class, SwarfStockForm, grid);
  gtk_widget_class_bind_template_child (widget_class, SwarfStockForm, auto_button);
  gtk_widget_class_bind_template_callback (widget_class, on_apply);
  gtk_widget_class_bind_template_callback (widget_class, on_auto);
  gtk_widget_class_bind_template_callback (widget_class, on_export);
}

static void swarf_stock_form_init (SwarfStockForm *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  self->heading = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "max-width-chars", 1, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->heading), "dim-label");
  gtk_grid_attach (self->grid, GTK_WIDGET (self->heading), 0, 0, 3, 1);
  for (int axis = 0; axis < 3; axis++) {
    self->letters[axis] = GTK_LABEL (gtk_label_new ((char[]){ SWARF_AXIS_LETTERS[axis], '\0' }));
    gtk_widget_add_css_class (GTK_WIDGET (self->letters[axis]), "heading");
    gtk_grid_attach (self->grid, GTK_WIDGET (self->letters[axis]), 0, axis + 1, 1, 1);
  }
  for (int i = 0; i < N_FIELDS; i++) {
    self->fields[i] = g_object_new (GTK_TYPE_ENTRY, "width-chars", 8, "max-width-chars", 8, "hexpand", TRUE, "xalign",
                                    1.0, "input-purpose", GTK_INPUT_PURPOSE_NUMBER, NULL);
    g_signal_connect_swapped (self->fields[i], "activate", G_CALLBACK (on_apply), self);
    g_signal_connect_swapped (self->fields[i], "changed", G_CALLBACK (on_typed), self);
    gtk_grid_attach (self->grid, self->fields[i], 1 + i / 3, 1 + i % 3, 1, 1);
  }
}
