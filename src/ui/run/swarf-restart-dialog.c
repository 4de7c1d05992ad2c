#include "ui/run/swarf-restart-dialog.h"

#include <glib/gi18n-lib.h>

#include "ui/run/swarf-briefing-view.h"
#include "ui/widgets/swarf-widgets.h"

#define MAX_SHOWN_BYTES 200

/* A row of the list. */
typedef struct {
  SwarfRestart place;
  gboolean is_bookmark;
} Offer;

struct _SwarfRestartDialog {
  AdwWindow parent_instance;
  GtkListBox *places;
  GtkSpinButton *line_spin, *pass_spin;
  GtkWidget *pass_box, *start_button;
  GtkLabel *pass_heading, *code;
  SwarfBriefingView *briefing_view;

  SwarfRestarter *restarter;
  GArray *offers;
  gboolean lists_tools;
  guint shown_line, shown_pass;
  gboolean is_filling; /* The fields, which is no typing. */
};

G_DEFINE_FINAL_TYPE (SwarfRestartDialog, swarf_restart_dialog, ADW_TYPE_WINDOW)

static const SwarfRestartPlan *get_plan (SwarfRestartDialog *self) {
  return swarf_restarter_get_plan (self->restarter);
}

/* ---- Showing ---- */

static char *dup_place_name (const SwarfRestart *place) {
  g_autofree char *file = place->file != NULL ? g_filename_display_basename (place->file) : NULL;
  g_autofree char *line = file != NULL ? g_strdup_printf (_ ("Line %u of %s"), place->line, file)
                                       : g_strdup_printf (_ ("Line %u"), place->line);
  /* Translators: %s is "Line 12". */
  return place->pass > 1 ? g_strdup_printf (_ ("%s, pass %u"), line, place->pass) : g_steal_pointer (&line);
}

static void add_offer (SwarfRestartDialog *self, const char *title, Offer offer) {
  g_autofree char *name = dup_place_name (&offer.place);
  GtkWidget *row = adw_action_row_new ();
  g_object_set (row, "use-markup", FALSE, "activatable", TRUE, "title-lines", 1, "subtitle-lines", 1, NULL);
  g_object_set (row, "title", title, "subtitle", name, NULL);
  gtk_list_box_append (self->places, row);
  g_array_append_val (self->offers, offer);
}

static void list_offers (SwarfRestartDialog *self, const SwarfRestartPlan *plan, guint cursor_line) {
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (self->places, 0)) != NULL;)
    gtk_list_box_remove (self->places, GTK_WIDGET (row));
  g_array_set_size (self->offers, 0);
  if (plan->bookmark != NULL)
    add_offer (self, _ ("Where it stopped"), (Offer){ plan->bookmark->restart, TRUE });
  add_offer (self, _ ("The cursor"), (Offer){ { cursor_line, .pass = 1 } });
  self->lists_tools = plan->landmarks != NULL;
  for (guint i = 0; self->lists_tools && i < plan->landmarks->tool_changes->len; i++) {
    const SwarfToolChange *change = &g_array_index (plan->landmarks->tool_changes, SwarfToolChange, i);
    g_autofree char *title = g_strdup_printf (_ ("Change to tool %u"), change->tool);
    add_offer (self, title, (Offer){ change->place });
  }
}

static gboolean is_chosen (const Offer *offer, const SwarfRestartPlan *plan) {
  if (offer->is_bookmark || plan->is_at_bookmark)
    return offer->is_bookmark && plan->is_at_bookmark;
  return offer->place.line == plan->place.line && offer->place.file == plan->place.file &&
         offer->place.pass == plan->place.pass;
}

/* A field that the operator is typing in already has the place, and is left alone. */
static void show_fields (SwarfRestartDialog *self, const SwarfRestartPlan *plan) {
  const SwarfRestart *place = &plan->place;
  guint pass = MAX (place->pass, 1);
  guint n_passes =
      plan->landmarks != NULL && place->file == NULL ? swarf_landmarks_count_passes (plan->landmarks, place->line) : 0;
  guint line = place->file == NULL ? place->line : 0;
  self->is_filling = TRUE;
  double last_line = MAX (swarf_source_get_n_lines (plan->source), MAX (line, 1)), last_pass = MAX (n_passes, pass);
  if (line != self->shown_line && line != 0) {
    gtk_spin_button_set_range (self->line_spin, 1, last_line);
    gtk_spin_button_set_value (self->line_spin, line);
  }
  if (pass != self->shown_pass ||
      (n_passes > 1 && n_passes != gtk_adjustment_get_upper (gtk_spin_button_get_adjustment (self->pass_spin)) &&
       pass <= n_passes)) {
    gtk_spin_button_set_range (self->pass_spin, 1, last_pass);
    gtk_spin_button_set_value (self->pass_spin, pass);
  }
  self->is_filling = FALSE;
  self->shown_line = line;
  self->shown_pass = pass;
  g_autofree char *heading = g_strdup_printf (_ ("_Pass, of %u"), n_passes);
  if (g_strcmp0 (heading, gtk_label_get_label (self->pass_heading)) != 0)
    gtk_label_set_label (self->pass_heading, heading);
  if (place->line != 0)
    gtk_widget_set_visible (self->pass_box, n_passes > 1);
}

static void show_code (SwarfRestartDialog *self, const SwarfRestartPlan *plan) {
  const SwarfRestart *place = &plan->place;
  g_autofree char *name = place->line != 0 ? dup_place_name (place) : g_strdup ("");
  if (place->file != NULL || place->line == 0 || place->line > swarf_source_get_n_lines (plan->source)) {
    gtk_label_set_text (self->code, name);
    return;
  }
  const char *line = swarf_source_get_line (plan->source, place->line);
  g_autofree char *text = g_utf8_make_valid (line, (gssize)MIN (strcspn (line, "\n"), MAX_SHOWN_BYTES));
  swarf_label_printf (self->code, "%s:  %s", name, text);
}

static void show_plan (SwarfRestartDialog *self, guint cursor_line) {
  const SwarfRestartPlan *plan = get_plan (self);
  if (self->offers->len == 0 || self->lists_tools != (plan->landmarks != NULL))
    list_offers (self, plan, cursor_line);
  for (guint i = 0; i < self->offers->len; i++)
    swarf_widget_set_class (gtk_list_box_get_row_at_index (self->places, (int)i), "chosen",
                            is_chosen (&g_array_index (self->offers, Offer, i), plan));
  show_fields (self, plan);
  show_code (self, plan);
  swarf_briefing_view_show (self->briefing_view, self->restarter);
}

/* ---- Choosing ---- */

static void on_place_activated (SwarfRestartDialog *self, GtkListBoxRow *row) {
  const Offer *offer = &g_array_index (self->offers, Offer, gtk_list_box_row_get_index (row));
  self->shown_line = self->shown_pass = 0;
  if (get_plan (self)->source == NULL)
    return;
  if (offer->is_bookmark)
    swarf_restarter_choose_bookmark (self->restarter);
  else
    swarf_restarter_choose_place (self->restarter, &offer->place);
}

/* 0 if it holds no number. */
static guint read_field (GtkSpinButton *field) {
  guint64 value = 0;
  g_ascii_string_to_unsigned (gtk_editable_get_text (GTK_EDITABLE (field)), 10, 1, G_MAXINT, &value, NULL);
  return (guint)value;
}

/* At each key, not only when the field is left, so that Start never means another line than the one on show. */
static void choose_typed (SwarfRestartDialog *self, guint pass) {
  const SwarfRestartPlan *plan = get_plan (self);
  SwarfRestart place = { pass != 0 ? read_field (self->line_spin) : 0, .pass = pass };
  if (plan->source != NULL)
    swarf_restarter_choose_place (self->restarter, &place);
  self->shown_line = place.line;
}

static void on_line_typed (SwarfRestartDialog *self) {
  if (!self->is_filling && read_field (self->line_spin) != self->shown_line)
    choose_typed (self, 1);
}

static void on_pass_typed (SwarfRestartDialog *self) {
  guint pass = read_field (self->pass_spin);
  if (self->is_filling || (pass == self->shown_pass && get_plan (self)->place.line != 0))
    return;
  choose_typed (self, pass);
  self->shown_pass = MAX (pass, 1);
}

/* ---- Life ---- */

static gboolean swarf_restart_dialog_close_request (GtkWindow *window) {
  swarf_restarter_cancel (SWARF_RESTART_DIALOG (window)->restarter);
  return GDK_EVENT_STOP;
}

static void swarf_restart_dialog_finalize (GObject *object) {
  SwarfRestartDialog *self = SWARF_RESTART_DIALOG (object);
  g_object_unref (self->restarter);
  g_array_unref (self->offers);
  G_OBJECT_CLASS (swarf_restart_dialog_parent_class)->finalize (object);
}

static void swarf_restart_dialog_class_init (SwarfRestartDialogClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->finalize = swarf_restart_dialog_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = swarf_restart_dialog_close_request;
  g_type_ensure (SWARF_TYPE_BRIEFING_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("run/swarf-restart-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfRestartDialog, places);
  gtk_widget_class_bind_template_child (widget_class, SwarfRestartDialog, line_spin);
  gtk_widget_class_bind_template_child (widget_class, SwarfRestartDialog, pass_spin);
  gtk_widget_class_bind_template_child (widget_class, SwarfRestartDialog, pass_box);
  gtk_widget_class_bind_template_child (widget_class, SwarfRestartDialog, start_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfRestartDialog, pass_heading);
  gtk_widget_class_bind_template_child (widget_class, SwarfRestartDialog, code);
  gtk_widget_class_bind_template_child (widget_class, SwarfRestartDialog, briefing_view);
  gtk_widget_class_bind_template_callback (widget_class, on_place_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_line_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_pass_typed);
}

static void swarf_restart_dialog_init (SwarfRestartDialog *self) {
  self->is_filling = TRUE;
  self->offers = g_array_new (FALSE, FALSE, sizeof (Offer));
  gtk_widget_init_template (GTK_WIDGET (self));
}

void swarf_restart_dialog_follow (SwarfRestartDialog **dialog, GtkWindow *parent, const SwarfStatus *status,
                                  SwarfDocument *document, SwarfMachineActions *actions) {
  SwarfRestarter *restarter = swarf_machine_actions_get_restarter (actions);
  if (swarf_restarter_get_plan (restarter)->source == NULL) {
    GtkWindow *old = GTK_WINDOW (*dialog);
    g_clear_weak_pointer (dialog);
    g_clear_pointer (&old, gtk_window_destroy);
    return;
  }
  SwarfRestartDialog *self = *dialog;
  if (self == NULL) {
    self = g_object_new (SWARF_TYPE_RESTART_DIALOG, "transient-for", parent, NULL);
    self->restarter = g_object_ref (restarter);
    swarf_window_lend_machine_actions (GTK_WINDOW (self), G_ACTION_GROUP (actions));
    g_set_weak_pointer (dialog, self);
  }
  show_plan (self, swarf_document_get_program_line (document));
  /* The gate asks in the window behind. */
  if (status->state != SWARF_STATE_IDLE ||
      swarf_gate_get_state (swarf_machine_actions_get_gate (actions)) != SWARF_GATE_IDLE) {
    gtk_widget_hide (GTK_WIDGET (self));
  } else if (!gtk_widget_get_visible (GTK_WIDGET (self))) {
    swarf_widget_shield (self->start_button);
    gtk_window_present (GTK_WINDOW (self));
    gtk_widget_grab_focus (GTK_WIDGET (self->line_spin));
  }
}
