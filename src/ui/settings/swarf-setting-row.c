#include "ui/settings/swarf-setting-row.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/profile/swarf-display.h"
#include "ui/widgets/swarf-widgets.h"

#define NUMBER_CHARS 9
#define TEXT_CHARS 22
#define UNIT_CHARS 9

struct _SwarfSettingRow {
  AdwActionRow parent_instance;
  GtkWidget *field;
  GtkLabel *unit;

  const SwarfSetting *setting;
  SwarfDraft *draft;
  char *shown; /* The draft's value as the field last had it, in the units on show. */
  GError *error;
  char *conflict;
  SwarfAxis axis;
  gboolean is_exchanging; /* A value is on its way between the field and the draft. */
};

G_DEFINE_FINAL_TYPE (SwarfSettingRow, swarf_setting_row, ADW_TYPE_ACTION_ROW)

const SwarfSetting *swarf_setting_row_get_setting (SwarfSettingRow *self, SwarfAxis *axis) {
  *axis = self->axis;
  return self->setting;
}

const char *swarf_setting_row_get_problem (SwarfSettingRow *self) {
  return self->error != NULL ? self->error->message : self->conflict;
}

static char *dup_value (SwarfSettingRow *self) {
  return swarf_display_dup_setting (self->setting, swarf_draft_get_profile (self->draft), self->axis);
}

static const char *get_unit (SwarfSettingRow *self) {
  return swarf_display_get_unit (swarf_draft_get_profile (self->draft), self->setting->unit, self->axis);
}

/* A comma is decimal here, which whoever types "24,000" for a spindle's speed has to see. */
static char *dup_help (SwarfSettingRow *self) {
  if (self->setting->type != SWARF_SETTING_NUMBER ||
      strchr (gtk_editable_get_text (GTK_EDITABLE (self->field)), ',') == NULL)
    return g_strdup (_ (self->setting->help));
  /* Translators: a number and its unit. */
  return g_strdup_printf (_ ("Read as %s %s"), self->shown, get_unit (self));
}

static void show_remarks (SwarfSettingRow *self) {
  const char *problem = swarf_setting_row_get_problem (self);
  g_autofree char *text = problem != NULL ? g_strdup (problem) : dup_help (self);

  adw_action_row_set_subtitle (ADW_ACTION_ROW (self), text);
  gtk_label_set_label (self->unit, get_unit (self));
  swarf_widget_set_class (self, "edited", swarf_setting_row_is_edited (self));
  swarf_widget_set_class (self, "error", problem != NULL);
  swarf_widget_set_class (self->field, "error", problem != NULL);
}

static void take_value (SwarfSettingRow *self, const char *text) {
  if (self->is_exchanging)
    return;
  self->is_exchanging = TRUE;
  g_clear_error (&self->error);
  swarf_draft_type (self->draft, self->setting, self->axis, text, &self->error);
  self->is_exchanging = FALSE;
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

static void fill_switch (SwarfSettingRow *self) {
  gtk_switch_set_active (GTK_SWITCH (self->field), g_str_equal (self->shown, "true"));
}

static void fill_choice (SwarfSettingRow *self) {
  for (guint i = 0; self->setting->choices[i] != NULL; i++)
    if (g_str_equal (self->setting->choices[i], self->shown))
      gtk_drop_down_set_selected (GTK_DROP_DOWN (self->field), i);
}

static void fill_entry (SwarfSettingRow *self) {
  gtk_editable_set_text (GTK_EDITABLE (self->field), self->shown);
}

static GtkWidget *make_switch (SwarfSettingRow *self) {
  GtkWidget *field = gtk_switch_new ();

  g_signal_connect_swapped (field, "notify::active", G_CALLBACK (read_switch), self);
  return field;
}

static GtkWidget *make_choice (SwarfSettingRow *self) {
  GtkStringList *labels = gtk_string_list_new (NULL);

  for (guint i = 0; self->setting->choices[i] != NULL; i++)
    gtk_string_list_append (labels, swarf_display_get_choice (self->setting, i));
  GtkWidget *field = gtk_drop_down_new (G_LIST_MODEL (labels), NULL);
  g_signal_connect_swapped (field, "notify::selected", G_CALLBACK (read_choice), self);
  return field;
}

static GtkWidget *make_entry (SwarfSettingRow *self) {
  gboolean is_number = self->setting->type != SWARF_SETTING_TEXT;
  int n_chars = is_number ? NUMBER_CHARS : TEXT_CHARS;
  GtkWidget *field =
      g_object_new (GTK_TYPE_ENTRY, "width-chars", n_chars, "max-width-chars", n_chars, "xalign", is_number ? 1.0 : 0.0,
                    "input-purpose", is_number ? GTK_INPUT_PURPOSE_NUMBER : GTK_INPUT_PURPOSE_FREE_FORM, NULL);

  g_signal_connect_swapped (field, "changed", G_CALLBACK (read_entry), self);
  return field;
}

static const struct {
  GtkWidget *(*make) (SwarfSettingRow *self);
  void (*fill) (SwarfSettingRow *self);
} fields[] = {
  [SWARF_SETTING_BOOLEAN] = { make_switch, fill_switch }, [SWARF_SETTING_NUMBER] = { make_entry, fill_entry },
  [SWARF_SETTING_INTEGER] = { make_entry, fill_entry },   [SWARF_SETTING_TEXT] = { make_entry, fill_entry },
  [SWARF_SETTING_CHOICE] = { make_choice, fill_choice },
};

static void follow_draft (SwarfSettingRow *self) {
  g_autofree char *before = self->shown;

  self->shown = dup_value (self);
  if (!self->is_exchanging && g_strcmp0 (before, self->shown) != 0) {
    self->is_exchanging = TRUE;
    g_clear_error (&self->error);
    fields[self->setting->type].fill (self);
    self->is_exchanging = FALSE;
  }
  show_remarks (self);
}

static void forget_field (SwarfSettingRow *self) {
  g_clear_pointer (&self->shown, g_free);
  follow_draft (self);
}

static void add_field (SwarfSettingRow *self) {
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "spacing", 8, "valign", GTK_ALIGN_CENTER, NULL);

  self->field = fields[self->setting->type].make (self);
  /* Every row leaves room for a unit, so that the fields line up. */
  self->unit = g_object_new (GTK_TYPE_LABEL, "width-chars", UNIT_CHARS, "xalign", 0.0, NULL);
  gtk_box_append (GTK_BOX (box), self->field);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (self->unit));
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->field), GTK_ACCESSIBLE_PROPERTY_LABEL, _ (self->setting->label),
                                  -1);
  adw_action_row_add_suffix (ADW_ACTION_ROW (self), box);
}

static char *dup_name (const SwarfSetting *setting, SwarfAxis axis) {
  if (swarf_setting_is_per_axis (setting))
    return g_strdup_printf ("%s.%c/%s", setting->group, g_ascii_tolower (SWARF_AXIS_LETTERS[axis]), setting->key);
  return g_strdup_printf ("%s/%s", setting->group, setting->key);
}

SwarfSettingRow *swarf_setting_row_new (const SwarfSetting *setting, SwarfAxis axis, SwarfDraft *draft) {
  g_autofree char *name = dup_name (setting, axis);
  SwarfSettingRow *self = g_object_new (SWARF_TYPE_SETTING_ROW, "name", name, "use-markup", FALSE, "focusable", FALSE,
                                        "title", _ (setting->label), "subtitle-lines", 3, NULL);

  self->setting = setting;
  self->axis = axis;
  self->draft = g_object_ref (draft);
  add_field (self);
  follow_draft (self);
  g_signal_connect_object (draft, "changed", G_CALLBACK (follow_draft), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (draft, "reset", G_CALLBACK (forget_field), self, G_CONNECT_SWAPPED);
  return self;
}

gboolean swarf_setting_row_is_edited (SwarfSettingRow *self) {
  return self->error != NULL || swarf_draft_is_edited (self->draft, self->setting, self->axis);
}

void swarf_setting_row_set_conflict (SwarfSettingRow *self, const char *conflict) {
  if (g_strcmp0 (conflict, self->conflict) == 0)
    return;
  g_free (self->conflict);
  self->conflict = g_strdup (conflict);
  show_remarks (self);
}

static gboolean swarf_setting_row_grab_focus (GtkWidget *widget) {
  return gtk_widget_grab_focus (SWARF_SETTING_ROW (widget)->field);
}

static void swarf_setting_row_finalize (GObject *object) {
  SwarfSettingRow *self = SWARF_SETTING_ROW (object);

  g_object_unref (self->draft);
  g_free (self->shown);
  g_clear_error (&self->error);
  g_free (self->conflict);
  G_OBJECT_CLASS (swarf_setting_row_parent_class)->finalize (object);
}

static void swarf_setting_row_class_init (SwarfSettingRowClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_setting_row_finalize;
  GTK_WIDGET_CLASS (klass)->grab_focus = swarf_setting_row_grab_focus;
}

static void swarf_setting_row_init (SwarfSettingRow *self) {
}
