#include "ui/card/swarf-task-panel.h"

#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-widgets.h"

struct _SwarfTaskPanel {
  AdwBin parent_instance;
  GtkWidget *form, *start_button, *apply_button;
  GtkDropDown *choice;
  GtkStringList *labels;
  GtkLabel *help, *verdict;
  GtkEntry *argument;
  GtkTextView *answer;

  const SwarfCardTask *tasks; /* All of the card's. */
  GPtrArray *offered;         /* Those but "send", which has a line of its own. */
  SwarfTaskRecord shown;      /* Only its number and outcome. */
};

G_DEFINE_FINAL_TYPE (SwarfTaskPanel, swarf_task_panel, ADW_TYPE_BIN)

static const SwarfCardTask *get_chosen (SwarfTaskPanel *self) {
  guint index = gtk_drop_down_get_selected (self->choice);
  return index < self->offered->len ? self->offered->pdata[index] : NULL;
}

static void on_chosen (SwarfTaskPanel *self) {
  const SwarfCardTask *task = get_chosen (self);
  if (task == NULL)
    return;
  g_autofree char *example = task->argument != NULL ? g_strdup_printf (_ ("For example: %s"), task->argument) : NULL;
  gtk_label_set_text (self->help, _ (task->help));
  gtk_editable_set_text (GTK_EDITABLE (self->argument), "");
  gtk_entry_set_placeholder_text (self->argument, example);
  gtk_widget_set_visible (GTK_WIDGET (self->argument), task->argument != NULL);
}

static void on_start (SwarfTaskPanel *self) {
  const SwarfCardTask *task = get_chosen (self);
  if (task == NULL || !gtk_widget_get_sensitive (self->start_button))
    return;
  g_autofree char *line = g_strjoin (" ", task->id, gtk_editable_get_text (GTK_EDITABLE (self->argument)), NULL);
  gtk_widget_activate_action (GTK_WIDGET (self), "machine.card", "s", line);
  /* So that an Enter that repeats cannot do it again. */
  gtk_widget_grab_focus (GTK_WIDGET (self->answer));
}

static void offer (SwarfTaskPanel *self, const SwarfCardTask *tasks) {
  self->tasks = tasks;
  g_ptr_array_set_size (self->offered, 0);
  gtk_string_list_splice (self->labels, 0, g_list_model_get_n_items (G_LIST_MODEL (self->labels)), NULL);
  for (const SwarfCardTask *task = tasks; task != NULL && task->id != NULL; task++)
    if (!g_str_equal (task->id, SWARF_TASK_SEND)) {
      g_ptr_array_add (self->offered, (gpointer)task);
      gtk_string_list_append (self->labels, _ (task->label));
    }
  gtk_widget_set_visible (self->form, self->offered->len > 0);
  on_chosen (self);
}

static void show_answer (SwarfTaskPanel *self, const char *verdict, gboolean is_bad, const char *text) {
  gtk_label_set_text (self->verdict, verdict);
  swarf_widget_set_class (self->verdict, "error", is_bad);
  gtk_text_buffer_set_text (gtk_text_view_get_buffer (self->answer), text != NULL ? text : "", -1);
}

/* What would change comes first, and then the card's own words, whose comments may matter. */
static void show_changes (SwarfTaskPanel *self, SwarfStation *station, const char *answer) {
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) changes = NULL;
  g_autoptr (SwarfProfile) profile = swarf_station_dup_card_profile (station, &changes, &error);
  g_autofree char *list = profile != NULL ? g_strjoinv ("\n", changes) : g_strdup (error->message);
  g_autofree char *text = g_strchug (g_strjoin ("\n\n", list, _ ("The card’s answer:"), answer, NULL));
  const char *verdict = profile == NULL      ? _ ("The card’s values cannot be used")
                        : changes[0] != NULL ? _ ("These settings would change")
                                             : _ ("The settings agree with the card");
  show_answer (self, verdict, profile == NULL, text);
  gtk_widget_set_visible (self->apply_button, profile != NULL && changes[0] != NULL);
}

static void show_record (SwarfTaskPanel *self, SwarfStation *station, const SwarfTaskRecord *record) {
  static const char *const verdicts[] = {
    [SWARF_OUTCOME_NONE] = N_ ("Waiting for the card…"),
    [SWARF_OUTCOME_FINISHED] = N_ ("Done"),
    [SWARF_OUTCOME_STOPPED] = N_ ("Stopped"),
    [SWARF_OUTCOME_FAILED] = N_ ("Failed"),
  };
  self->shown = (SwarfTaskRecord){ record->request, .outcome = record->outcome };
  gtk_widget_set_visible (self->apply_button, FALSE);
  if (record->outcome == SWARF_OUTCOME_FINISHED && g_str_equal (record->id, SWARF_TASK_PROFILE))
    show_changes (self, station, record->answer);
  else
    show_answer (self, record->id != NULL ? _ (verdicts[record->outcome]) : _ ("Answer"),
                 record->outcome == SWARF_OUTCOME_FAILED, record->answer);
}

void swarf_task_panel_show (SwarfTaskPanel *self, SwarfStation *station) {
  const SwarfStatus *status = swarf_station_get_status (station);
  const SwarfCardTask *tasks = status->has_device ? status->device.tasks : NULL;
  const SwarfTaskRecord *record = swarf_station_get_task (station);
  if (tasks != self->tasks)
    offer (self, tasks);
  gtk_widget_set_sensitive (self->start_button, swarf_station_can_start_task (station, NULL));
  if (record->request != self->shown.request || record->outcome != self->shown.outcome)
    show_record (self, station, record);
}

static void swarf_task_panel_finalize (GObject *object) {
  g_ptr_array_unref (SWARF_TASK_PANEL (object)->offered);
  G_OBJECT_CLASS (swarf_task_panel_parent_class)->finalize (object);
}

static void swarf_task_panel_class_init (SwarfTaskPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_task_panel_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("card/swarf-task-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfTaskPanel, form);
  gtk_widget_class_bind_template_child (widget_class, SwarfTaskPanel, start_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTaskPanel, apply_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfTaskPanel, choice);
  gtk_widget_class_bind_template_child (widget_class, SwarfTaskPanel, labels);
  gtk_widget_class_bind_template_child (widget_class, SwarfTaskPanel, help);
  gtk_widget_class_bind_template_child (widget_class, SwarfTaskPanel, verdict);
  gtk_widget_class_bind_template_child (widget_class, SwarfTaskPanel, argument);
  gtk_widget_class_bind_template_child (widget_class, SwarfTaskPanel, answer);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_start);
}

static void swarf_task_panel_init (SwarfTaskPanel *self) {
  self->offered = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
