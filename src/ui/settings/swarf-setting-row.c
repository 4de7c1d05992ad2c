#include "ui/settings/swarf-setting-row.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define NUMBER_CHARS 9
#define TEXT_CHARS 22
#define UNIT_CHARS 9

struct _SwarfSettingRow {
  AdwActionRow parent_instance;
  GtkWidget *field;

  const SwarfSetting *setting;
  SwarfAxis axis;
  SwarfProfile *draft;
  char *original; /* As it is stored. */
  GError *error;
  char *conflict;
};

G_DEFINE_FINAL_TYPE (SwarfSettingRow, swarf_setting_row, ADW_TYPE_ACTION_ROW)

static guint changed_signal;

const char *swarf_setting_row_get_problem (SwarfSettingRow *self) {
  return self->error != NULL ? self->error->message : self->conflict;
}

/* A comma is decimal here, which whoever types "24,000" for a spindle's speed has to see. */
static char *dup_help (SwarfSettingRow *self) {
  if (self->setting->type != SWARF_SETTING_NUMBER ||
      strchr (gtk_editable_get_text (GTK_EDITABLE (self->field)), ',') == NULL)
    return g_strdup (_ (self->setting->help));

  g_autofree char *value = swarf_setting_dup_value (self->setting, self->draft, self->axis);
  /* Translators: a number and its unit. */
  return g_strdup_printf (_ ("Read as %s %s"), value, swarf_setting_get_unit_label (self->setting, self->axis));
}

static void show_subtitle (SwarfSettingRow *self) {
  const char *problem = swarf_setting_row_get_problem (self);
  g_autofree char *text = problem != NULL ? g_strdup (problem) : dup_help (self);

  adw_action_row_set_subtitle (ADW_ACTION_ROW (self), text);
  (problem != NULL ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (GTK_WIDGET (self), "error");
  (problem != NULL ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (self->field, "error");
}

static void take_value (SwarfSettingRow *self, const char *text) {
  g_clear_error (&self->error);
  swarf_setting_set_value (self->setting, self->draft, self->axis, text, &self->error);
  show_subtitle (self);
  g_signal_emit (self, changed_signal, 0);
}

static void read_switch (SwarfSettingRow *self) {
  take_value (self, gtk_switch_get_active (GTK_SWITCH (self->field)) ? "true" : "false");
}

static void read_choice (SwarfSettingRow *self) {
  take_value (self, self->setting->choices[gtk_drop_down_get_selected (GTK_DROP_DOWN (self->field))]);
}

static void read_entry (SwarfSettingRow *self) {
  take_value (self, gtk_editable_get_text (GTK_EDITABLE (self->field)));
}

static GtkWidget *make_switch (SwarfSettingRow *self) {
  GtkWidget *field = g_object_new (GTK_TYPE_SWITCH, "active", g_str_equal (self->original, "true"), NULL);

  g_signal_connect_swapped (field, "notify::active", G_CALLBACK (read_switch), self);
  return field;
}

static GtkWidget *make_choice (SwarfSettingRow *self) {
  GtkWidget *field = gtk_drop_down_new_from_strings (self->setting->choices);

  for (guint i = 0; self->setting->choices[i] != NULL; i++)
    if (g_str_equal (self->setting->choices[i], self->original))
      gtk_drop_down_set_selected (GTK_DROP_DOWN (field), i);
  g_signal_connect_swapped (field, "notify::selected", G_CALLBACK (read_choice), self);
  return field;
}

static GtkWidget *make_entry (SwarfSettingRow *self) {
  gboolean is_number = self->setting->type != SWARF_SETTING_TEXT;
  int n_chars = is_number ? NUMBER_CHARS : TEXT_CHARS;
  GtkWidget *field = g_object_new (GTK_TYPE_ENTRY, "text", self->original, "width-chars", n_chars, "max-width-chars",
                                   n_chars, "xalign", is_number ? 1.0 : 0.0, "input-purpose",
                                   is_number ? GTK_INPUT_PURPOSE_NUMBER : GTK_INPUT_PURPOSE_FREE_FORM, NULL);

  g_signal_connect_swapped (field, "changed", G_CALLBACK (read_entry), self);
  return field;
}

static GtkWidget *(*const field_makers[]) (SwarfSettingRow *self) = {
  [SWARF_SETTING_BOOLEAN] = make_switch, [SWARF_SETTING_NUMBER] = make_entry,  [SWARF_SETTING_INTEGER] = make_entry,
  [SWARF_SETTING_TEXT] = make_entry,     [SWARF_SETTING_CHOICE] = make_choice,
};

static void add_field (SwarfSettingRow *self) {
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "spacing", 8, "valign", GTK_ALIGN_CENTER, NULL);

  self->field = field_makers[self->setting->type](self);
  gtk_box_append (GTK_BOX (box), self->field);
  /* Every row leaves room for a unit, so that the fields line up. */
  gtk_box_append (GTK_BOX (box),
                  g_object_new (GTK_TYPE_LABEL, "label", swarf_setting_get_unit_label (self->setting, self->axis),
                                "width-chars", UNIT_CHARS, "xalign", 0.0, NULL));
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->field), GTK_ACCESSIBLE_PROPERTY_LABEL, _ (self->setting->label),
                                  -1);
  adw_action_row_add_suffix (ADW_ACTION_ROW (self), box);
}

static char *dup_name (const SwarfSetting *setting, SwarfAxis axis) {
  if (swarf_setting_is_per_axis (setting))
    return g_strdup_printf ("%s.%c/%s", setting->group, g_ascii_tolower (SWARF_AXIS_LETTERS[axis]), setting->key);
  return g_strdup_printf ("%s/%s", setting->group, setting->key);
}

SwarfSettingRow *swarf_setting_row_new (const SwarfSetting *setting, SwarfAxis axis, SwarfProfile *draft) {
  g_autofree char *name = dup_name (setting, axis);
  SwarfSettingRow *self = g_object_new (SWARF_TYPE_SETTING_ROW, "name", name, "use-markup", FALSE, "focusable", FALSE,
                                        "title", _ (setting->label), "subtitle-lines", 3, NULL);

  self->setting = setting;
  self->axis = axis;
  self->draft = swarf_profile_ref (draft);
  self->original = swarf_setting_dup_value (setting, draft, axis);
  add_field (self);
  show_subtitle (self);
  return self;
}

gboolean swarf_setting_row_is_edited (SwarfSettingRow *self) {
  g_autofree char *value = swarf_setting_dup_value (self->setting, self->draft, self->axis);
  return self->error != NULL || !g_str_equal (value, self->original);
}

static gboolean causes (SwarfSettingRow *self, const GError *conflict) {
  g_autoptr (SwarfProfile) without_edit = swarf_profile_copy (self->draft);
  g_autoptr (GError) remaining = NULL;

  swarf_setting_set_value (self->setting, without_edit, self->axis, self->original, NULL);
  return swarf_profile_validate (without_edit, &remaining) || !g_str_equal (remaining->message, conflict->message);
}

void swarf_setting_row_consider_conflict (SwarfSettingRow *self, const GError *conflict) {
  g_clear_pointer (&self->conflict, g_free);
  if (conflict != NULL && swarf_setting_row_is_edited (self) && causes (self, conflict))
    self->conflict = g_strdup (conflict->message);
  show_subtitle (self);
}

static gboolean swarf_setting_row_grab_focus (GtkWidget *widget) {
  return gtk_widget_grab_focus (SWARF_SETTING_ROW (widget)->field);
}

static void swarf_setting_row_finalize (GObject *object) {
  SwarfSettingRow *self = SWARF_SETTING_ROW (object);

  swarf_profile_unref (self->draft);
  g_free (self->original);
  g_clear_error (&self->error);
  g_free (self->conflict);
  G_OBJECT_CLASS (swarf_setting_row_parent_class)->finalize (object);
}

static void swarf_setting_row_class_init (SwarfSettingRowClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_setting_row_finalize;
  GTK_WIDGET_CLASS (klass)->grab_focus = swarf_setting_row_grab_focus;
  changed_signal =
      g_signal_new ("changed", SWARF_TYPE_SETTING_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void swarf_setting_row_init (SwarfSettingRow *self) {
}
