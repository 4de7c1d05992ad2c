#include "ui/window/swarf-window.h"

#include <glib/gi18n-lib.h>

#include "config.h"
#include "ui/card/swarf-card-window.h"
#include "ui/console/swarf-console.h"
#include "ui/dro/swarf-dro.h"
#include "ui/editor/swarf-program-panel.h"
#include "ui/extras/swarf-extras-page.h"
#include "ui/extras/swarf-gauge-bar.h"
#include "ui/input/swarf-key-hints.h"
#include "ui/input/swarf-keyboard.h"
#include "ui/input/swarf-keys-dialog.h"
#include "ui/input/swarf-pendant-actions.h"
#include "ui/jog/swarf-jog-actions.h"
#include "ui/machine/swarf-machine-page.h"
#include "ui/macros/swarf-macro-menu.h"
#include "ui/notice/swarf-first-start.h"
#include "ui/notice/swarf-notice-bar.h"
#include "ui/outputs/swarf-outputs-bar.h"
#include "ui/pages/swarf-pages.h"
#include "ui/probing/swarf-probing-page.h"
#include "ui/question/swarf-question-panel.h"
#include "ui/run/swarf-restart-dialog.h"
#include "ui/run/swarf-run-bar.h"
#include "ui/run/swarf-wakefulness.h"
#include "ui/settings/swarf-settings-actions.h"
#include "ui/setup/swarf-offsets-page.h"
#include "ui/setup/swarf-tools-page.h"
#include "ui/simulation/swarf-simulation-panel.h"
#include "ui/state/swarf-state-sign.h"
#include "ui/toolpath/swarf-toolpath-view.h"
#include "ui/toolpath/swarf-view-link.h"
#include "ui/widgets/swarf-widgets.h"
#include "ui/window/swarf-file-actions.h"
#include "ui/window/swarf-popover-escape.h"
#include "ui/window/swarf-safety-keys.h"
#include "ui/workshop/swarf-workshop-window.h"

/* From this size on, figures and buttons grow. */
#define ROOMY_WIDTH 1200
#define ROOMY_HEIGHT 720

typedef enum {
  QUIT_NOT,
  QUIT_ASKING,
  QUIT_STOPPING,
} Quit;

struct _SwarfWindow {
  AdwApplicationWindow parent_instance;
  AdwWindowTitle *title;
  AdwButtonContent *save_content, *settings_content;
  SwarfStateSign *state_sign;
  SwarfDro *dro;
  SwarfJogPad *jog_pad;
  SwarfMacroMenu *macro_menu;
  SwarfNoticeBar *notice_bar;
  GtkStack *pages;
  SwarfToolpathView *toolpath;
  SwarfSimulationPanel *simulation_panel;
  SwarfQuestionPanel *question_panel;
  SwarfProgramPanel *program_panel;
  SwarfConsole *console;
  SwarfGaugeBar *gauge_bar;
  SwarfOutputsBar *outputs_bar;
  SwarfRunBar *run_bar;

  SwarfStation *station;
  SwarfDocument *document;
  SwarfMachineActions *machine_actions;
  SwarfJogActions *jog_actions;
  SwarfFileActions *file_actions;
  SwarfControls *controls;
  SwarfCardWindow *card_window;       /* Weak. */
  SwarfRestartDialog *restart_dialog; /* Weak. */
  gboolean is_first_start;
  Quit quit;
  gboolean has_good_picture;
  SwarfPoint pictured_origin;
};

G_DEFINE_FINAL_TYPE (SwarfWindow, swarf_window, ADW_TYPE_APPLICATION_WINDOW)

static gboolean is_under_way (SwarfWindow *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  return status->state == SWARF_STATE_RUNNING || status->state == SWARF_STATE_HOLDING || status->has_held_job ||
         swarf_station_has_job (self->station);
}

static void stop (SwarfWindow *self) {
  swarf_machine_actions_perform (self->machine_actions, "stop", NULL, NULL);
}

/* ---- Showing ---- */

static void show_title (SwarfWindow *self, const SwarfStatus *status) {
  g_autofree char *name = swarf_document_dup_title (self->document);
  g_autofree char *program = g_strconcat (swarf_document_is_modified (self->document) ? "• " : "", name, NULL);
  g_autofree char *machine =
      status->has_device ? g_strdup_printf ("%s · %s", status->profile->name, status->device.name) : g_strdup ("");
  g_autofree char *whole = g_strdup_printf ("%s – Swarf", program);
  adw_window_title_set_title (self->title, program);
  adw_window_title_set_subtitle (self->title, machine);
  if (g_strcmp0 (gtk_window_get_title (GTK_WINDOW (self)), whole) != 0)
    gtk_window_set_title (GTK_WINDOW (self), whole);
}

static void show_job (SwarfWindow *self, const SwarfStatus *status) {
  gboolean is_this_job = swarf_document_is_the_job (self->document);
  /* After a stop or a fault the marks stay, to show how far it got. */
  gboolean is_marked = is_this_job && status->outcome != SWARF_OUTCOME_FINISHED;
  swarf_toolpath_view_set_block (self->toolpath, is_marked ? status->block : 0);
  const SwarfPreview *preview = swarf_document_get_preview (self->document);
  swarf_run_bar_show (self->run_bar, status, is_this_job, preview != NULL && preview->ok ? preview : NULL,
                      swarf_document_get_time_s (self->document));
  swarf_restart_dialog_follow (&self->restart_dialog, GTK_WINDOW (self), status, self->document, self->machine_actions);
}

static void follow_quit (SwarfWindow *self) {
  if (self->quit == QUIT_NOT || is_under_way (self))
    return;
  gboolean was_confirmed = self->quit == QUIT_STOPPING;
  self->quit = QUIT_NOT;
  if (was_confirmed)
    swarf_file_actions_quit (self->file_actions);
}

static void show_look (SwarfWindow *self, const SwarfInterface *look) {
  static const AdwColorScheme schemes[] = { [SWARF_STYLE_AUTO] = ADW_COLOR_SCHEME_DEFAULT,
                                            [SWARF_STYLE_LIGHT] = ADW_COLOR_SCHEME_FORCE_LIGHT,
                                            [SWARF_STYLE_DARK] = ADW_COLOR_SCHEME_FORCE_DARK };
  GtkWidget *widget = GTK_WIDGET (self);
  gboolean is_large = gtk_widget_get_width (widget) >= ROOMY_WIDTH && gtk_widget_get_height (widget) >= ROOMY_HEIGHT;
  swarf_widget_set_class (self, "roomy", is_large && !look->is_compact);
  /* In a narrow window the tabs need the room. */
  gboolean is_narrow = gtk_widget_get_mapped (widget) && gtk_widget_get_width (widget) < ROOMY_WIDTH;
  adw_button_content_set_label (self->save_content, is_narrow ? "" : _ ("Save"));
  adw_button_content_set_label (self->settings_content, is_narrow ? "" : _ ("Settings"));
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (), schemes[look->style]);
}

static void refresh (SwarfWindow *self) {
  const SwarfStatus *status = swarf_station_get_status (self->station);
  show_look (self, &status->profile->interface);
  show_title (self, status);
  show_job (self, status);
  swarf_state_sign_show_status (self->state_sign, status);
  swarf_dro_show_status (self->dro, status);
  swarf_toolpath_view_show_status (self->toolpath, status);
  swarf_question_panel_show_status (self->question_panel, status);
  swarf_gauge_bar_show_status (self->gauge_bar, status);
  swarf_outputs_bar_show_status (self->outputs_bar, status);
  swarf_console_show_status (self->console, status);
  swarf_notice_bar_show (self->notice_bar, self->station, swarf_machine_actions_get_gate (self->machine_actions),
                         (self->quit == QUIT_ASKING ? SWARF_ASK_QUIT : 0) |
                             (self->is_first_start ? SWARF_ASK_FIRST_START : 0));
  follow_quit (self);
}

/* The view stays as the operator left it, unless the job is another or a new work zero has carried it off. */
static void on_previewed (SwarfWindow *self, SwarfPreview *preview, gboolean is_fresh) {
  SwarfPoint origin = swarf_work_state_to_machine (swarf_station_get_status (self->station)->work, &(SwarfPoint){ 0 });
  gboolean fit = is_fresh || !self->has_good_picture || !swarf_point_equal (&origin, &self->pictured_origin);
  swarf_toolpath_view_set_preview (self->toolpath, preview, fit);
  self->has_good_picture = preview != NULL && (preview->ok || !fit);
  self->pictured_origin = origin;
}

/* ---- Actions ---- */

static void on_keys (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_keys_dialog_present (SWARF_WINDOW (self)->controls);
}

static void on_card_console (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfWindow *self = data;
  if (self->card_window == NULL)
    g_set_weak_pointer (&self->card_window, swarf_card_window_new (data, self->station, self->machine_actions));
  gtk_window_present (GTK_WINDOW (self->card_window));
}

static void on_show_finding (GSimpleAction *action, GVariant *parameter, gpointer self) {
  gtk_widget_activate_action (self, "edit.show-finding", NULL);
}

static void on_type_line (GSimpleAction *action, GVariant *parameter, gpointer self) {
  gtk_stack_set_visible_child_name (SWARF_WINDOW (self)->pages, SWARF_PAGE_JOB);
  swarf_program_panel_set_wide (SWARF_WINDOW (self)->program_panel, FALSE);
  swarf_console_focus_line (SWARF_WINDOW (self)->console);
}

static void on_accept_first_start (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfWindow *self = data;
  g_autoptr (GError) error = NULL;
  self->is_first_start = FALSE;
  if (!swarf_first_start_accept (&error))
    swarf_station_say (self->station, SWARF_SEVERITY_WARNING, "%s", error->message);
}

static void on_accept_lost_offsets (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_station_accept_work_problem (SWARF_WINDOW (self)->station);
}

static void on_stay (GSimpleAction *action, GVariant *parameter, gpointer self) {
  SWARF_WINDOW (self)->quit = QUIT_NOT;
}

static void on_stop_and_quit (GSimpleAction *action, GVariant *parameter, gpointer self) {
  SWARF_WINDOW (self)->quit = QUIT_STOPPING;
  stop (self);
}

static void on_about (GSimpleAction *action, GVariant *parameter, gpointer self) {
  adw_show_about_window (self, "application-name", "Swarf", "application-icon", SWARF_APP_ID, "version", SWARF_VERSION,
                         "license-type", GTK_LICENSE_MIT_X11, "translator-credits", _ ("translator-credits"),
                         "comments", _ ("A CNC control. Software is no emergency stop: keep a wired one within reach."),
                         NULL);
}

static const GActionEntry entries[] = {
  { "keys", on_keys },
  { "card-console", on_card_console },
  { "show-finding", on_show_finding },
  { "type-line", on_type_line },
  { "accept-first-start", on_accept_first_start },
  { "accept-lost-offsets", on_accept_lost_offsets },
  { "stay", on_stay },
  { "stop-and-quit", on_stop_and_quit },
  { "about", on_about },
};

/* A menu or a popover keeps the focus, or the key would not reach it and close it. */
static void on_escape (GtkWindow *window) {
  SwarfWindow *self = SWARF_WINDOW (window);
  stop (self);
  GtkWidget *focus = gtk_window_get_focus (window);
  if (focus == NULL || gtk_widget_get_native (focus) == GTK_NATIVE (self))
    swarf_jog_actions_take_keys (self->jog_actions);
}

/* ---- Life ---- */

static gboolean swarf_window_close_request (GtkWindow *window) {
  SwarfWindow *self = SWARF_WINDOW (window);
  if (!is_under_way (self))
    swarf_file_actions_quit (self->file_actions);
  else if (self->quit == QUIT_NOT)
    self->quit = QUIT_ASKING;
  return GDK_EVENT_STOP;
}

static gboolean destroy_window (gpointer window) {
  gtk_window_destroy (window);
  return G_SOURCE_REMOVE;
}

/* Not at once: the dialog that gave the answer must be gone before its parent. */
static void on_may_quit (SwarfWindow *self) {
  g_idle_add_full (G_PRIORITY_HIGH, destroy_window, g_object_ref (self), g_object_unref);
}

/* A save under way or the remote may hold a group too, so dropping our reference alone would leave it running. */
static void remove_group (SwarfWindow *self, const char *prefix, gpointer group) {
  if (group == NULL)
    return;
  gtk_widget_insert_action_group (GTK_WIDGET (self), prefix, NULL);
  g_object_run_dispose (group);
  g_object_unref (group);
}

static void swarf_window_dispose (GObject *object) {
  SwarfWindow *self = SWARF_WINDOW (object);
  if (self->card_window != NULL)
    gtk_window_destroy (GTK_WINDOW (self->card_window));
  g_clear_weak_pointer (&self->card_window);
  if (self->restart_dialog != NULL)
    gtk_window_destroy (GTK_WINDOW (self->restart_dialog));
  g_clear_weak_pointer (&self->restart_dialog);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "pendant", NULL);
  remove_group (self, "keys", g_steal_pointer (&self->controls));
  remove_group (self, "jog", g_steal_pointer (&self->jog_actions));
  remove_group (self, "file", g_steal_pointer (&self->file_actions));
  remove_group (self, "machine", g_steal_pointer (&self->machine_actions));
  g_clear_object (&self->document);
  g_clear_object (&self->station);
  G_OBJECT_CLASS (swarf_window_parent_class)->dispose (object);
}

static void swarf_window_class_init (SwarfWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  G_OBJECT_CLASS (klass)->dispose = swarf_window_dispose;
  GTK_WINDOW_CLASS (klass)->close_request = swarf_window_close_request;
  const GType panels[] = { SWARF_TYPE_STATE_SIGN,    SWARF_TYPE_DRO,           SWARF_TYPE_JOG_PAD,
                           SWARF_TYPE_NOTICE_BAR,    SWARF_TYPE_TOOLPATH_VIEW, SWARF_TYPE_PROGRAM_PANEL,
                           SWARF_TYPE_CONSOLE,       SWARF_TYPE_OUTPUTS_BAR,   SWARF_TYPE_RUN_BAR,
                           SWARF_TYPE_QUESTION_PANEL };
  for (gsize i = 0; i < G_N_ELEMENTS (panels); i++)
    g_type_ensure (panels[i]);
  g_type_ensure (SWARF_TYPE_OFFSETS_PAGE);
  g_type_ensure (SWARF_TYPE_TOOLS_PAGE);
  g_type_ensure (SWARF_TYPE_MACHINE_PAGE);
  g_type_ensure (SWARF_TYPE_MACRO_MENU);
  g_type_ensure (SWARF_TYPE_PROBING_PAGE);
  g_type_ensure (SWARF_TYPE_EXTRAS_PAGE);
  g_type_ensure (SWARF_TYPE_GAUGE_BAR);
  g_type_ensure (SWARF_TYPE_SIMULATION_PANEL);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("window/swarf-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, title);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, save_content);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, settings_content);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, gauge_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, state_sign);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, dro);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, jog_pad);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, macro_menu);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, notice_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, toolpath);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, simulation_panel);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, question_panel);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, program_panel);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, console);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, outputs_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfWindow, run_bar);
}

static void swarf_window_init (SwarfWindow *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  self->is_first_start = !swarf_first_start_is_accepted ();
}

static void connect_swapped (SwarfWindow *self, gpointer sender, const char *signal, GCallback callback) {
  g_signal_connect_object (sender, signal, callback, self, G_CONNECT_SWAPPED);
}

static void on_message (SwarfWindow *self, const SwarfDiagnostic *message) {
  swarf_console_add_message (self->console, message);
}

/* On a screen smaller than the default size, Stop would be out of sight. */
static void fit_screen (SwarfWindow *self) {
  GListModel *monitors = gdk_display_get_monitors (gtk_widget_get_display (GTK_WIDGET (self)));
  g_autoptr (GdkMonitor) monitor = g_list_model_get_item (monitors, 0);
  if (monitor == NULL)
    return;
  GdkRectangle screen;
  int width = 0;
  int height = 0;
  gdk_monitor_get_geometry (monitor, &screen);
  gtk_window_get_default_size (GTK_WINDOW (self), &width, &height);
  gtk_window_set_default_size (GTK_WINDOW (self), MIN (width, screen.width), MIN (height, screen.height));
  if (screen.width <= width || screen.height <= height)
    gtk_window_maximize (GTK_WINDOW (self));
}

/* The safety keys come last, so that they see each key first. */
static void attach_controls (SwarfWindow *self) {
  g_autoptr (GSimpleActionGroup) pendant =
      swarf_pendant_actions_new (self->station, self->machine_actions, self->outputs_bar);
  self->controls = swarf_controls_new (GTK_WINDOW (self), self->station, self->machine_actions, self->jog_actions);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "pendant", G_ACTION_GROUP (pendant));
  gtk_widget_insert_action_group (GTK_WIDGET (self), "keys", G_ACTION_GROUP (self->controls));
  swarf_macro_menu_attach (self->macro_menu, self->station, self->machine_actions);
  swarf_key_hints_attach (self->controls);
  swarf_controls_reload (self->controls);
  swarf_keyboard_attach (self->controls);
  swarf_safety_keys_attach (GTK_WINDOW (self), on_escape);
  swarf_popover_escape_attach (GTK_WINDOW (self), on_escape);
}

SwarfWindow *swarf_window_new (GtkApplication *application, SwarfStation *station) {
  SwarfWindow *self = g_object_new (SWARF_TYPE_WINDOW, "application", application, NULL);
  self->station = g_object_ref (station);
  swarf_settings_actions_attach (GTK_APPLICATION_WINDOW (self), station);
  self->document = swarf_document_new (station);
  self->machine_actions = swarf_machine_actions_new (station, self->document);
  self->jog_actions = swarf_jog_actions_new (station, GTK_WINDOW (self), self->jog_pad);
  self->file_actions = swarf_file_actions_new (station, self->document, GTK_WINDOW (self));
  gtk_widget_insert_action_group (GTK_WIDGET (self), "machine", G_ACTION_GROUP (self->machine_actions));
  gtk_widget_insert_action_group (GTK_WIDGET (self), "jog", G_ACTION_GROUP (self->jog_actions));
  gtk_widget_insert_action_group (GTK_WIDGET (self), "file", G_ACTION_GROUP (self->file_actions));
  swarf_simulation_panel_attach (self->simulation_panel, station, self->document, self->machine_actions);
  swarf_program_panel_attach (self->program_panel, station, self->document, self->machine_actions);

  connect_swapped (self, station, "changed", G_CALLBACK (refresh));
  connect_swapped (self, station, "message", G_CALLBACK (on_message));
  connect_swapped (self, self->document, "previewed", G_CALLBACK (on_previewed));
  connect_swapped (self, self->file_actions, "may-quit", G_CALLBACK (on_may_quit));
  g_signal_connect_object (self->machine_actions, "stopped", G_CALLBACK (swarf_jog_actions_interrupt),
                           self->jog_actions, G_CONNECT_SWAPPED);
  swarf_workshop_window_offer (GTK_APPLICATION_WINDOW (self), station);
  swarf_view_link_attach (self->toolpath, station, self->document);
  swarf_pages_attach (self->pages, G_ACTION_MAP (self), station);
  attach_controls (self);
  swarf_wakefulness_attach (GTK_WINDOW (self), station);
  fit_screen (self);
  swarf_jog_actions_take_keys (self->jog_actions);
  refresh (self);
  return self;
}

void swarf_window_open (SwarfWindow *self, const char *path) {
  swarf_file_actions_open (self->file_actions, path);
}

SwarfDocument *swarf_window_get_document (SwarfWindow *self) {
  return self->document;
}

SwarfMachineActions *swarf_window_get_machine_actions (SwarfWindow *self) {
  return self->machine_actions;
}

SwarfControls *swarf_window_get_controls (SwarfWindow *self) {
  return self->controls;
}
