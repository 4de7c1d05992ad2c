#include "ui/settings/swarf-parameter-group.h"

#include <glib/gi18n-lib.h>

#include "core/commission/swarf-card-parameters.h"
#include "ui/control/swarf-card-profile.h"
#include "ui/settings/swarf-tool-rows.h"
#include "ui/widgets/swarf-file-question.h"
#include "ui/widgets/swarf-widgets.h"

typedef struct {
  SwarfCardParameter *parameter;
  AdwActionRow *row;
  GtkEditable *field;
  GtkWidget *write;
} Line;

struct _SwarfParameterGroup {
  AdwPreferencesGroup parent_instance;
  AdwActionRow *card_row, *file_row, *settings_row;
  GtkWidget *read, *compare, *take;

  SwarfDraft *draft;
  SwarfStation *station;      /* The draft's. */
  const SwarfCardTask *tasks; /* Of the card that the rest is about. */
  GArray *parameters;         /* As last read, or NULL. */
  GArray *lines;              /* Line, one for each of those. */
  char *card_profile;         /* What the card says of the machine, if that differs from the draft. */
  guint64 awaited;            /* The request of the task under way, or 0. */
  guint written;              /* The line that it writes. */
};

G_DEFINE_FINAL_TYPE (SwarfParameterGroup, swarf_parameter_group, ADW_TYPE_PREFERENCES_GROUP)

static gboolean has_task (SwarfParameterGroup *self, const char *id) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  return status->has_device && swarf_device_info_find_task (&status->device, id) != NULL;
}

static void start (SwarfParameterGroup *self, const char *id, const char *argument) {
  swarf_station_send (self->station,
                      &(SwarfRequest){ SWARF_REQUEST_CARD_TASK, .task = { g_strdup (id), g_strdup (argument) } });
  self->awaited = swarf_station_get_task (self->station)->request;
}

static Line *get_line (SwarfParameterGroup *self, guint index) {
  return &g_array_index (self->lines, Line, index);
}

static gboolean is_edited (const Line *line) {
  return !swarf_card_parameter_has_value (line->parameter, gtk_editable_get_text (line->field));
}

static void enable (SwarfParameterGroup *self) {
  gboolean can_start = swarf_station_can_start_task (self->station, NULL);

  gtk_widget_set_visible (GTK_WIDGET (self), has_task (self, SWARF_TASK_PARAMETERS));
  gtk_widget_set_visible (GTK_WIDGET (self->settings_row), has_task (self, SWARF_TASK_PROFILE));
  gtk_widget_set_sensitive (GTK_WIDGET (self->file_row), self->parameters != NULL);
  gtk_widget_set_sensitive (self->read, can_start);
  gtk_widget_set_sensitive (self->compare, can_start);
  gtk_widget_set_visible (self->take, self->card_profile != NULL);
  for (guint i = 0; i < self->lines->len; i++)
    gtk_widget_set_sensitive (get_line (self, i)->write, can_start && is_edited (get_line (self, i)));
}

/* ---- A line for each parameter ---- */

static void describe_lines (SwarfParameterGroup *self) {
  for (guint i = 0; i < self->lines->len; i++) {
    const SwarfCardParameter *parameter = get_line (self, i)->parameter;
    AdwActionRow *row = get_line (self, i)->row;
    g_autofree char *own = g_strdup_printf (_ ("The card has %s"), parameter->value);
    g_autofree char *text = g_strjoin ("\n", parameter->meaning, is_edited (get_line (self, i)) ? own : "", NULL);
    swarf_tool_row_say (row, FALSE, "%s", g_strstrip (text));
    swarf_widget_set_class (row, "edited", is_edited (get_line (self, i)));
  }
  enable (self);
}

static void write_line (SwarfParameterGroup *self, GtkWidget *button) {
  for (self->written = 0; get_line (self, self->written)->write != button;)
    self->written++;
  g_autofree char *argument = g_strjoin ("=", get_line (self, self->written)->parameter->name,
                                         gtk_editable_get_text (get_line (self, self->written)->field), NULL);
  start (self, SWARF_TASK_SET_PARAMETER, argument);
  enable (self);
}

/* Takes them over; NULL for none. */
static void show_parameters (SwarfParameterGroup *self, GArray *parameters) {
  for (guint i = 0; i < self->lines->len; i++)
    adw_preferences_group_remove (ADW_PREFERENCES_GROUP (self), GTK_WIDGET (get_line (self, i)->row));
  g_array_set_size (self->lines, 0);
  g_clear_pointer (&self->parameters, g_array_unref);
  self->parameters = parameters;

  for (guint i = 0; parameters != NULL && i < parameters->len; i++) {
    SwarfCardParameter *parameter = &g_array_index (parameters, SwarfCardParameter, i);
    Line line = { parameter, swarf_tool_row_new (parameter->name, "") };
    line.field = swarf_tool_row_add_field (line.row, "value", parameter->value);
    line.write = swarf_tool_row_add_button (line.row, "write", _ ("Write"));
    gtk_widget_set_name (GTK_WIDGET (line.row), parameter->name);
    g_signal_connect_swapped (line.field, "changed", G_CALLBACK (describe_lines), self);
    g_signal_connect_swapped (line.write, "clicked", G_CALLBACK (write_line), self);
    adw_preferences_group_add (ADW_PREFERENCES_GROUP (self), GTK_WIDGET (line.row));
    g_array_append_val (self->lines, line);
  }
  swarf_tool_row_say (self->card_row, FALSE, "%s", _ ("Only Write changes them, and it does so at once"));
  swarf_tool_row_say (self->file_row, FALSE, "%s", _ ("Keep them in a file, or see how the card differs from one"));
  describe_lines (self);
}

/* ---- The card's answers ---- */

static gboolean take_parameters (SwarfParameterGroup *self, const char *answer, GError **error) {
  GArray *parameters = swarf_card_parameters_parse (answer, _ ("The card’s answer"), error);
  if (parameters != NULL)
    show_parameters (self, parameters);
  return parameters != NULL;
}

/* The card may have rounded the value. */
static gboolean take_written (SwarfParameterGroup *self, const char *answer, GError **error) {
  g_autoptr (GArray) read_back = swarf_card_parameters_parse (answer, _ ("The card’s answer"), error);
  for (guint i = 0; read_back != NULL && i < MIN (read_back->len, 1); i++) {
    char **value = &get_line (self, self->written)->parameter->value;
    g_free (*value);
    *value = g_strdup (g_array_index (read_back, SwarfCardParameter, i).value);
    gtk_editable_set_text (get_line (self, self->written)->field, *value);
    describe_lines (self);
  }
  return read_back != NULL;
}

static gboolean take_card_profile (SwarfParameterGroup *self, const char *answer, GError **error) {
  g_autoptr (SwarfProfile) merged = swarf_profile_copy (swarf_draft_get_profile (self->draft));
  g_auto (GStrv) changes = swarf_card_profile_merge (merged, answer, error);
  if (changes == NULL)
    return FALSE;
  g_autofree char *list = g_strjoinv ("\n", changes);
  swarf_tool_row_say (self->settings_row, FALSE, "%s",
                      changes[0] != NULL ? list : _ ("The settings agree with the card"));
  self->card_profile = changes[0] != NULL ? g_strdup (answer) : NULL;
  return TRUE;
}

static void take_answer (SwarfParameterGroup *self, const SwarfTaskRecord *record) {
  gboolean (*take) (SwarfParameterGroup *, const char *, GError **) = take_parameters;
  AdwActionRow *row = self->card_row;
  g_autoptr (GError) error = NULL;

  if (g_strcmp0 (record->id, SWARF_TASK_PROFILE) == 0) {
    take = take_card_profile;
    row = self->settings_row;
  } else if (g_strcmp0 (record->id, SWARF_TASK_SET_PARAMETER) == 0) {
    take = take_written;
    row = get_line (self, self->written)->row;
  }
  if (record->outcome != SWARF_OUTCOME_FINISHED || record->answer == NULL)
    swarf_tool_row_say (row, TRUE, "%s", record->answer != NULL ? record->answer : _ ("The card did not answer"));
  else if (!take (self, record->answer, &error))
    swarf_tool_row_say (row, TRUE, "%s", error->message);
}

static void follow_station (SwarfParameterGroup *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  const SwarfTaskRecord *record = swarf_station_get_task (self->station);
  const SwarfCardTask *tasks = status->has_device ? status->device.tasks : NULL;

  /* Connecting forgets the last task, and it may be to another card. */
  if (tasks != self->tasks || (record->id == NULL && self->parameters != NULL)) {
    self->tasks = tasks;
    self->awaited = 0;
    g_clear_pointer (&self->card_profile, g_free);
    show_parameters (self, NULL);
  }
  if (self->awaited != 0 && record->request == self->awaited && record->outcome != SWARF_OUTCOME_NONE) {
    self->awaited = 0;
    take_answer (self, record);
  }
  enable (self);
}

/* ---- Buttons ---- */

static void on_read (SwarfParameterGroup *self) {
  swarf_tool_row_say (self->card_row, FALSE, "%s", _ ("Waiting for the card…"));
  start (self, SWARF_TASK_PARAMETERS, "");
  enable (self);
}

static void on_compare (SwarfParameterGroup *self) {
  g_clear_pointer (&self->card_profile, g_free);
  start (self, SWARF_TASK_PROFILE, "");
  enable (self);
}

static void on_take (SwarfParameterGroup *self) {
  g_autofree char *answer = g_steal_pointer (&self->card_profile);
  g_autoptr (SwarfProfile) merged = swarf_profile_copy (swarf_draft_get_profile (self->draft));
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) changes = swarf_card_profile_merge (merged, answer, &error);

  if (changes != NULL)
    swarf_draft_replace (self->draft, merged);
  swarf_tool_row_say (self->settings_row, changes == NULL, "%s",
                      changes == NULL ? error->message : _ ("The card’s values are filled in, for you to apply"));
  enable (self);
}

static void fill_in (SwarfParameterGroup *self, const GArray *kept) {
  guint n_differing = 0, n_shared = 0;

  for (guint i = 0; i < self->lines->len; i++) {
    const SwarfCardParameter *own = get_line (self, i)->parameter;
    const SwarfCardParameter *other = swarf_card_parameters_find (kept, own->name);
    gtk_editable_set_text (get_line (self, i)->field, other != NULL ? other->value : own->value);
    n_shared += other != NULL;
    n_differing += is_edited (get_line (self, i));
  }
  swarf_tool_row_say (self->file_row, n_shared < kept->len || n_shared == 0,
                      _ ("The same: %u. Different, and filled in below: %u. Only in the file: %u"),
                      n_shared - n_differing, n_differing, kept->len - n_shared);
}

static void compare_file (gpointer data, const char *path, const char *problem) {
  SwarfParameterGroup *self = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) kept = path != NULL ? swarf_card_parameters_load (path, &error) : NULL;

  if (kept != NULL)
    fill_in (self, kept);
  else
    swarf_tool_row_say (self->file_row, TRUE, "%s", error != NULL ? error->message : problem);
}

static void save_file (gpointer data, const char *path, const char *problem) {
  SwarfParameterGroup *self = data;
  g_autoptr (GError) error = NULL;

  if (self->parameters == NULL)
    problem = _ ("Read the card first");
  else if (path != NULL && !swarf_card_parameters_save (self->parameters, path, &error))
    problem = error->message;
  swarf_tool_row_say (self->file_row, problem != NULL, "%s", problem != NULL ? problem : _ ("Saved"));
}

static void activate_on_file (GtkWidget *widget, const char *action, GVariant *path) {
  (g_str_has_suffix (action, "save-file") ? save_file : compare_file) (widget, g_variant_get_bytestring (path), NULL);
}

static void on_save_clicked (SwarfParameterGroup *self) {
  swarf_file_question_ask (self, _ ("Save the Card’s Parameters"), "card-parameters.txt", save_file);
}

static void on_compare_clicked (SwarfParameterGroup *self) {
  swarf_file_question_ask (self, _ ("Compare the Card with a File"), NULL, compare_file);
}

/* ---- Life ---- */

static AdwActionRow *add_row (SwarfParameterGroup *self, const char *name, const char *title, const char *subtitle) {
  AdwActionRow *row = swarf_tool_row_new (title, subtitle);
  gtk_widget_set_name (GTK_WIDGET (row), name);
  adw_preferences_group_add (ADW_PREFERENCES_GROUP (self), GTK_WIDGET (row));
  return row;
}

static GtkWidget *add_button (SwarfParameterGroup *self, AdwActionRow *row, const char *name, const char *label,
                              void (*clicked) (SwarfParameterGroup *)) {
  GtkWidget *button = swarf_tool_row_add_button (row, name, label);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (clicked), self);
  return button;
}

static void swarf_parameter_group_finalize (GObject *object) {
  SwarfParameterGroup *self = SWARF_PARAMETER_GROUP (object);
  g_object_unref (self->draft);
  g_clear_pointer (&self->parameters, g_array_unref);
  g_array_unref (self->lines);
  g_free (self->card_profile);
  G_OBJECT_CLASS (swarf_parameter_group_parent_class)->finalize (object);
}

static void swarf_parameter_group_class_init (SwarfParameterGroupClass *klass) {
  G_OBJECT_CLASS (klass)->finalize = swarf_parameter_group_finalize;
  gtk_widget_class_install_action (GTK_WIDGET_CLASS (klass), "parameters.compare-file", "ay", activate_on_file);
  gtk_widget_class_install_action (GTK_WIDGET_CLASS (klass), "parameters.save-file", "ay", activate_on_file);
}

static void swarf_parameter_group_init (SwarfParameterGroup *self) {
  self->lines = g_array_new (FALSE, FALSE, sizeof (Line));
  adw_preferences_group_set_title (ADW_PREFERENCES_GROUP (self), _ ("The Card’s Own Parameters"));
  self->settings_row = add_row (self, "parameters/settings", _ ("Against these settings"),
                                _ ("Shows where the card describes the machine differently"));
  self->compare = add_button (self, self->settings_row, "compare", _ ("Compare"), on_compare);
  self->take = add_button (self, self->settings_row, "take", _ ("Take the Card’s"), on_take);
  self->card_row = add_row (self, "parameters/card", _ ("On the card"), "");
  self->read = add_button (self, self->card_row, "read", _ ("Read"), on_read);
  self->file_row = add_row (self, "parameters/file", _ ("In a file"), "");
  add_button (self, self->file_row, "save", _ ("Save…"), on_save_clicked);
  add_button (self, self->file_row, "compare", _ ("Compare…"), on_compare_clicked);
}

SwarfParameterGroup *swarf_parameter_group_new (SwarfDraft *draft) {
  SwarfParameterGroup *self = g_object_new (SWARF_TYPE_PARAMETER_GROUP, NULL);
  self->draft = g_object_ref (draft);
  self->station = swarf_draft_get_station (draft);
  g_signal_connect_object (self->station, "changed", G_CALLBACK (follow_station), self, G_CONNECT_SWAPPED);
  show_parameters (self, NULL);
  follow_station (self);
  return self;
}
