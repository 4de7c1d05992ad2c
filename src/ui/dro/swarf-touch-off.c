#include "ui/dro/swarf-touch-off.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "core/profile/swarf-roles.h"
#include "core/setup/swarf-edits.h"
#include "ui/control/swarf-preferences.h"
#include "ui/setup/swarf-keypad.h"
#include "ui/widgets/swarf-widgets.h"

typedef struct {
  const char *key; /* In the action's argument. */
  const char *preference;
  const char *size_label;
  double share; /* Of the size, between the face and the tool's reference point. */
} Means;

static const Means finder = { "diameter", "finder-diameter", N_ ("Diameter"), 0.5 };
static const Means gauge = { "gauge", "gauge-thickness", N_ ("Thickness"), 1.0 };

struct _SwarfTouchOff {
  GtkPopover parent_instance;
  GtkToggleButton *work_button, *tool_button, *direct_button, *finder_button, *gauge_button, *minus_button,
      *plus_button;
  GtkWidget *side_box, *set_button;
  GtkLabel *value_label, *size_label, *outcome;
  GtkEditable *value_entry, *size_entry;

  SwarfAxis axis;
  gboolean is_radius;    /* To the machine. */
  double scale;          /* 2 if the operator sees a diameter, or else 1. */
  SwarfProfile *profile; /* As at the opening, so that the units cannot change under what is typed. */
  /* What the entries began with, which they may show rounded. */
  double offered, remembered_size_mm;
  gboolean is_as_offered;
};

G_DEFINE_FINAL_TYPE (SwarfTouchOff, swarf_touch_off, GTK_TYPE_POPOVER)

/* NULL for none. */
static const Means *get_means (SwarfTouchOff *self) {
  if (gtk_toggle_button_get_active (self->finder_button))
    return &finder;
  return gtk_toggle_button_get_active (self->gauge_button) ? &gauge : NULL;
}

static int get_side (SwarfTouchOff *self) {
  return gtk_toggle_button_get_active (self->plus_button) - gtk_toggle_button_get_active (self->minus_button);
}

/* In millimetres or degrees. */
typedef struct {
  double value, size_mm;
  double reading; /* What the axis would read. */
} Form;

/* What is still wrong with the form, or NULL. */
static const char *read_form (SwarfTouchOff *self, Form *form) {
  const Means *means = get_means (self);
  *form = (Form){ self->offered, self->remembered_size_mm };
  if (!self->is_as_offered && !swarf_display_parse (self->profile, SWARF_UNIT_LENGTH, self->axis,
                                                    gtk_editable_get_text (self->value_entry), &form->value))
    return _ ("Give the position as a number");
  form->reading = form->value;
  if (means == NULL)
    return NULL;
  if (!swarf_display_parse_over (self->profile, SWARF_UNIT_LENGTH, self->axis, gtk_editable_get_text (self->size_entry),
                                 &form->size_mm) ||
      form->size_mm <= 0.0)
    return means == &finder ? _ ("Give the finder’s diameter") : _ ("Give the gauge’s thickness");
  form->reading += get_side (self) * self->scale * means->share * form->size_mm;
  return get_side (self) == 0 ? _ ("Choose the side that the tool is on") : NULL;
}

static void show_outcome (SwarfTouchOff *self) {
  Form form;
  const char *lack = read_form (self, &form);
  gtk_widget_set_sensitive (self->set_button, lack == NULL);
  if (lack != NULL)
    gtk_label_set_text (self->outcome, lack);
  else
    swarf_label_printf (self->outcome,
                        self->scale != 1.0 ? _ ("%c will read %s, a diameter")
                        : self->is_radius  ? _ ("%c will read %s, a radius")
                                           : _ ("%c will read %s"),
                        SWARF_AXIS_LETTERS[self->axis],
                        swarf_display_format_reading (self->profile, self->axis, form.reading).text);
}

static void on_value_changed (SwarfTouchOff *self) {
  self->is_as_offered = FALSE;
  show_outcome (self);
}

/* Returns FALSE if none is remembered. */
static gboolean offer_size (SwarfTouchOff *self, const Means *means) {
  g_autofree char *size = means != NULL ? swarf_preferences_dup (means->preference) : g_strdup ("");
  gboolean is_known = swarf_number_parse_typed (size, &self->remembered_size_mm);
  SwarfNumberText shown = swarf_display_format (self->profile, SWARF_UNIT_LENGTH, self->axis, self->remembered_size_mm);
  gtk_editable_set_text (self->size_entry, is_known ? shown.text : "");
  return is_known;
}

/* The size keeps its room while it is not needed, so no button moves under the finger. */
static void show_means (SwarfTouchOff *self) {
  const Means *means = get_means (self);
  char letter = SWARF_AXIS_LETTERS[self->axis];
  const char *unit = self->profile->interface.shows_inches ? _ ("inches") : _ ("mm");
  GtkWidget *const parts[] = { GTK_WIDGET (self->size_label), GTK_WIDGET (self->size_entry), self->side_box };
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    gtk_widget_set_sensitive (parts[i], means != NULL);
  if (!swarf_roles_is_linear (self->profile, self->axis))
    swarf_label_printf (self->value_label, _ ("%c here, degrees"), letter);
  else
    swarf_label_printf (self->value_label, means != NULL ? _ ("%c of the face, %s") : _ ("%c here, %s"), letter, unit);
  swarf_label_printf (self->size_label, "%s, %s", means != NULL ? _ (means->size_label) : _ ("Size"), unit);
  gboolean has_size = offer_size (self, means);
  if (means != NULL && self->is_as_offered)
    gtk_editable_set_text (self->value_entry, "0");
  gtk_widget_grab_focus (GTK_WIDGET (means != NULL && !has_size ? self->size_entry : self->value_entry));
  show_outcome (self);
}

static void on_means_toggled (SwarfTouchOff *self, GtkToggleButton *button) {
  if (gtk_toggle_button_get_active (button))
    show_means (self);
}

/* They are in no group, as both must be able to be up. */
static void on_side_toggled (SwarfTouchOff *self, GtkToggleButton *button) {
  if (gtk_toggle_button_get_active (button))
    gtk_toggle_button_set_active (button == self->plus_button ? self->minus_button : self->plus_button, FALSE);
  show_outcome (self);
}

static void on_set (SwarfTouchOff *self) {
  const Means *means = get_means (self);
  Form form;
  if (read_form (self, &form) != NULL)
    return;
  g_autoptr (GString) terms = g_string_new (NULL);
  g_string_printf (terms, "%c=%s", SWARF_AXIS_LETTERS[self->axis],
                   swarf_display_format_argument (form.value / self->scale).text);
  if (means != NULL) {
    SwarfNumberText size = swarf_display_format_argument (form.size_mm);
    g_string_append_printf (terms, " %s=%s from=%c", means->key, size.text, get_side (self) > 0 ? '+' : '-');
    /* If this fails, the size is only asked for again. */
    swarf_preferences_set (means->preference, size.text, NULL);
  }
  gtk_popover_popdown (GTK_POPOVER (self));
  gtk_widget_activate_action (GTK_WIDGET (self),
                              gtk_toggle_button_get_active (self->tool_button) ? "machine.touch-tool" : "machine.touch",
                              "s", terms->str);
}

G_GNUC_PRINTF (2, 3) static void set_label (GtkToggleButton *button, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  gtk_button_set_label (GTK_BUTTON (button), text);
}

static void show_targets (SwarfTouchOff *self, const SwarfStatus *status) {
  g_autofree char *system = swarf_work_system_dup_name (status->work->active_system);
  guint tool = swarf_status_get_tool_at_hand (status);
  set_label (self->work_button, _ ("Set %s"), system);
  if (tool != 0)
    set_label (self->tool_button, _ ("Set tool %u"), tool);
  else
    set_label (self->tool_button, "%s", _ ("No tool named"));
  gtk_widget_set_sensitive (GTK_WIDGET (self->tool_button), tool != 0);
}

void swarf_touch_off_show_status (SwarfTouchOff *self, const SwarfStatus *status) {
  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    return;
  show_targets (self, status);
  if (!swarf_status_accepts (status, SWARF_REQUEST_TOUCH_OFF, NULL))
    gtk_popover_popdown (GTK_POPOVER (self));
}

void swarf_touch_off_open (SwarfTouchOff *self, SwarfAxis axis, const GdkRectangle *beside, const SwarfStatus *status) {
  gboolean is_lathe = status->profile->is_lathe;
  self->axis = axis;
  self->is_radius = is_lathe && axis == SWARF_AXIS_X;
  g_clear_pointer (&self->profile, swarf_profile_unref);
  self->profile = swarf_profile_ref (status->profile);
  self->scale = swarf_status_is_diameter (status, axis) ? 2.0 : 1.0;
  self->offered = self->scale * status->work_position.axis[axis];
  gtk_editable_set_text (self->value_entry, swarf_display_format_reading (self->profile, axis, self->offered).text);
  self->is_as_offered = TRUE;
  show_targets (self, status);
  set_label (self->minus_button, _ ("Tool on %c− side"), SWARF_AXIS_LETTERS[axis]);
  set_label (self->plus_button, _ ("Tool on %c+ side"), SWARF_AXIS_LETTERS[axis]);
  gtk_widget_set_sensitive (GTK_WIDGET (self->finder_button), axis <= SWARF_AXIS_Y && !is_lathe);
  gtk_widget_set_sensitive (GTK_WIDGET (self->gauge_button), swarf_roles_is_linear (self->profile, axis));
  gtk_toggle_button_set_active (self->work_button, TRUE);
  gtk_toggle_button_set_active (self->direct_button, TRUE);
  gtk_toggle_button_set_active (self->minus_button, FALSE);
  gtk_toggle_button_set_active (self->plus_button,
                                axis == SWARF_AXIS_Z || self->profile->axes[axis].role == SWARF_ROLE_SECOND_Z);
  gtk_popover_set_pointing_to (GTK_POPOVER (self), beside);
  swarf_popover_open (GTK_POPOVER (self), GTK_WIDGET (self->value_entry));
  show_means (self);
}

static void swarf_touch_off_finalize (GObject *object) {
  g_clear_pointer (&SWARF_TOUCH_OFF (object)->profile, swarf_profile_unref);
  G_OBJECT_CLASS (swarf_touch_off_parent_class)->finalize (object);
}

static void swarf_touch_off_class_init (SwarfTouchOffClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_touch_off_finalize;
  g_type_ensure (SWARF_TYPE_KEYPAD);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("dro/swarf-touch-off.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, work_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, tool_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, direct_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, finder_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, gauge_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, minus_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, plus_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, side_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, set_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, value_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, size_label);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, outcome);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, value_entry);
  gtk_widget_class_bind_template_child (widget_class, SwarfTouchOff, size_entry);
  gtk_widget_class_bind_template_callback (widget_class, on_means_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_side_toggled);
  gtk_widget_class_bind_template_callback (widget_class, show_outcome);
  gtk_widget_class_bind_template_callback (widget_class, on_value_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_set);
  gtk_widget_class_bind_template_callback (widget_class, gtk_popover_popdown);
}

static void swarf_touch_off_init (SwarfTouchOff *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
