#include "ui/editor/swarf-file-menus.h"
#include "ui/editor/swarf-file-tabs.h"
#include "ui/editor/swarf-program-panel-private.h"
#include "ui/pages/swarf-pages.h"
#include "ui/widgets/swarf-widgets.h"

G_DEFINE_FINAL_TYPE (SwarfProgramPanel, swarf_program_panel, GTK_TYPE_BOX)

enum {
  PROP_WIDE = 1
};
static GParamSpec *wide_property;

static gboolean has_focus (SwarfProgramPanel *self) {
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));
  GtkWidget *focus = root != NULL ? gtk_root_get_focus (root) : NULL;
  return focus != NULL && gtk_widget_is_ancestor (focus, GTK_WIDGET (self));
}

/* If the focus went with a closed tab, the next arrow key would jog. */
static void arrange_tabs (SwarfProgramPanel *self) {
  GtkWidget *editor = GTK_WIDGET (swarf_program_panel_get_editor (self));
  GtkWidget *page = gtk_notebook_get_nth_page (self->notebook, gtk_notebook_get_current_page (self->notebook));
  gboolean moves_focus = page != editor && has_focus (self) &&
                         gtk_widget_get_focus_child (GTK_WIDGET (self)) == GTK_WIDGET (self->notebook);
  self->is_arranging = TRUE;
  swarf_file_tabs_show (self->notebook, self->document, G_MENU_MODEL (self->context_menu));
  self->is_arranging = FALSE;
  swarf_find_bar_set_editor (self->find_bar, SWARF_EDITOR (editor));
  if (moves_focus)
    gtk_widget_grab_focus (editor);
}

static void on_page_switched (SwarfProgramPanel *self, GtkWidget *page) {
  if (self->is_arranging || self->document == NULL)
    return;
  swarf_program_panel_browse (self);
  swarf_document_show_sheet (self->document, swarf_file_tabs_find_sheet (self->document, page));
}

/* A macro file is Eding CNC's. Any other is taken to be in the dialect of the program. */
static SwarfDialect get_dialect (SwarfProgramPanel *self) {
  const SwarfProfile *profile = swarf_station_get_status (self->station)->profile;
  const char *macro_files[] = { profile->user_macro_file, profile->macro_file };
  for (gsize i = 0; i < G_N_ELEMENTS (macro_files); i++) {
    g_autofree char *path = swarf_profile_resolve_path (profile, macro_files[i]);
    if (swarf_place_is_in ((SwarfPlace){ path }, swarf_sheet_get_path (swarf_document_get_shown (self->document))))
      return SWARF_DIALECT_EDING;
  }
  return self->dialect != SWARF_DIALECT_AUTO ? self->dialect : swarf_profile_get_dialect (profile);
}

/* Room is short, so the hint is there only for the cursor in the text, or when it is asked for. */
static void show_hint (SwarfProgramPanel *self) {
  gboolean is_in_text =
      has_focus (self) && gtk_widget_get_focus_child (GTK_WIDGET (self)) == GTK_WIDGET (self->notebook);
  gtk_widget_set_visible (GTK_WIDGET (self->hint_bar), is_in_text || self->has_whole_hint);
  if (is_in_text || self->has_whole_hint)
    swarf_hint_bar_show (self->hint_bar, swarf_program_panel_get_editor (self), get_dialect (self),
                         self->has_whole_hint);
}

static void refresh (SwarfProgramPanel *self) {
  gboolean has_job = swarf_station_has_job (self->station);
  if (has_job && !self->had_job)
    swarf_program_panel_set_wide (self, FALSE);
  self->had_job = has_job;
  swarf_job_marker_show (&self->marker, self->station, self->document);
  arrange_tabs (self);
  gtk_widget_set_visible (self->armed_bar, swarf_reloader_is_armed (self->reloader));
  if (swarf_reloader_is_armed (self->reloader))
    swarf_program_panel_reveal (self);
  swarf_verdict_bar_show_document (self->verdict_bar, self->document);
  swarf_file_notice_show (self->notice, self->document, self->marker.is_browsing);
  show_hint (self);
  swarf_edit_actions_enable (self);
}

static void on_previewed (SwarfProgramPanel *self, const SwarfPreview *preview) {
  self->dialect = preview != NULL ? preview->dialect : SWARF_DIALECT_AUTO;
  self->n_findings_shown = 0;
}

/* The console must be seen. What is about a line shows in the editor itself. */
static void on_message (SwarfProgramPanel *self, const SwarfDiagnostic *message) {
  if (message->severity != SWARF_SEVERITY_INFO && (message->place.file == NULL || self->had_job))
    swarf_program_panel_set_wide (self, FALSE);
}

static void remember_program (SwarfProgramPanel *self) {
  const char *path = swarf_document_get_path (self->document);
  g_autoptr (GError) error = NULL;
  if (path != NULL && !swarf_file_menus_add_recent (path, &error))
    swarf_station_say (self->station, SWARF_SEVERITY_WARNING, "%s", error->message);
}

static void fill_menus (GtkMenuButton *button, gpointer data) {
  SwarfProgramPanel *self = data;
  swarf_file_menus_fill_recent (self->recent_menu);
  swarf_file_menus_fill_called (self->called_menu, self->document, swarf_station_get_status (self->station)->profile);
}

/* Or the focus would stay on the button, where typing does nothing. */
static void on_menu_toggled (SwarfProgramPanel *self, GParamSpec *property, GtkWidget *popover) {
  if (!gtk_widget_get_visible (popover) && self->document != NULL &&
      gtk_widget_get_focus_child (GTK_WIDGET (self)) != GTK_WIDGET (self->find_bar))
    gtk_widget_grab_focus (GTK_WIDGET (swarf_program_panel_get_editor (self)));
}

static GtkStack *get_pages (SwarfProgramPanel *self) {
  return GTK_STACK (gtk_widget_get_ancestor (GTK_WIDGET (self), GTK_TYPE_STACK));
}

void swarf_program_panel_reveal (SwarfProgramPanel *self) {
  gtk_stack_set_visible_child_name (get_pages (self), SWARF_PAGE_JOB);
}

/* The machine must not be armed while the bar that says so is out of sight. */
static void on_window_page_changed (SwarfProgramPanel *self, GParamSpec *property, GtkStack *pages) {
  if (self->reloader != NULL && g_strcmp0 (gtk_stack_get_visible_child_name (pages), SWARF_PAGE_JOB) != 0)
    g_action_group_activate_action (G_ACTION_GROUP (self->reloader), "disarm", NULL);
}

void swarf_program_panel_attach (SwarfProgramPanel *self, SwarfStation *station, SwarfDocument *document,
                                 SwarfMachineActions *machine_actions) {
  GtkWidget *window = GTK_WIDGET (gtk_widget_get_root (GTK_WIDGET (self)));
  SwarfSheet *program = swarf_document_get_program (document);
  self->station = g_object_ref (station);
  self->document = g_object_ref (document);
  self->reloader = swarf_reloader_new (station, document, machine_actions);
  self->actions = g_simple_action_group_new ();
  swarf_edit_actions_attach (self);
  gtk_widget_insert_action_group (window, "edit", G_ACTION_GROUP (self->actions));
  gtk_widget_insert_action_group (window, "auto", G_ACTION_GROUP (self->reloader));
  gtk_menu_button_set_create_popup_func (self->menu_button, fill_menus, self, NULL);
  g_signal_connect_object (gtk_menu_button_get_popover (self->menu_button), "notify::visible",
                           G_CALLBACK (on_menu_toggled), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (get_pages (self), "notify::visible-child", G_CALLBACK (on_window_page_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (station, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (station, "message", G_CALLBACK (on_message), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "rearranged", G_CALLBACK (arrange_tabs), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "previewed", G_CALLBACK (on_previewed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (program, "replaced", G_CALLBACK (remember_program), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (program, "saved", G_CALLBACK (remember_program), self, G_CONNECT_SWAPPED);
  refresh (self);
}

GMenu *swarf_program_panel_get_context_menu (SwarfProgramPanel *self) {
  return self->context_menu;
}

void swarf_program_panel_set_wide (SwarfProgramPanel *self, gboolean is_wide) {
  if (is_wide == self->is_wide)
    return;
  self->is_wide = is_wide;
  g_object_notify_by_pspec (G_OBJECT (self), wide_property);
}

/* ---- Life ---- */

static void swarf_program_panel_get_property (GObject *object, guint id, GValue *value, GParamSpec *property) {
  if (id == PROP_WIDE)
    g_value_set_boolean (value, SWARF_PROGRAM_PANEL (object)->is_wide);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, property);
}

/* The window outlives the panel, and the actions must not. */
static void swarf_program_panel_unroot (GtkWidget *widget) {
  GtkWidget *window = GTK_WIDGET (gtk_widget_get_root (widget));
  gtk_widget_insert_action_group (window, "edit", NULL);
  gtk_widget_insert_action_group (window, "auto", NULL);
  GTK_WIDGET_CLASS (swarf_program_panel_parent_class)->unroot (widget);
}

static void swarf_program_panel_dispose (GObject *object) {
  SwarfProgramPanel *self = SWARF_PROGRAM_PANEL (object);
  if (self->reloader != NULL)
    g_object_run_dispose (G_OBJECT (self->reloader));
  g_clear_object (&self->reloader);
  g_clear_object (&self->actions);
  g_clear_object (&self->document);
  g_clear_object (&self->station);
  G_OBJECT_CLASS (swarf_program_panel_parent_class)->dispose (object);
}

static void add_style (void) {
  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();
  gtk_css_provider_load_from_resource (style, SWARF_RESOURCE ("editor/swarf-editor.css"));
  gtk_style_context_add_provider_for_display (gdk_display_get_default (), GTK_STYLE_PROVIDER (style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void swarf_program_panel_class_init (SwarfProgramPanelClass *klass) {
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  object_class->get_property = swarf_program_panel_get_property;
  object_class->dispose = swarf_program_panel_dispose;
  widget_class->unroot = swarf_program_panel_unroot;
  wide_property = g_param_spec_boolean ("wide", NULL, NULL, FALSE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_property (object_class, PROP_WIDE, wide_property);

  const GType parts[] = { SWARF_TYPE_VERDICT_BAR, SWARF_TYPE_FILE_NOTICE, SWARF_TYPE_FIND_BAR, SWARF_TYPE_HINT_BAR };
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    g_type_ensure (parts[i]);
  add_style ();
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("editor/swarf-program-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, SwarfProgramPanel, armed_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfProgramPanel, verdict_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfProgramPanel, notice);
  gtk_widget_class_bind_template_child (widget_class, SwarfProgramPanel, find_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfProgramPanel, notebook);
  gtk_widget_class_bind_template_child (widget_class, SwarfProgramPanel, hint_bar);
  gtk_widget_class_bind_template_child (widget_class, SwarfProgramPanel, menu_button);
  gtk_widget_class_bind_template_child (widget_class, SwarfProgramPanel, context_menu);
  gtk_widget_class_bind_template_child (widget_class, SwarfProgramPanel, recent_menu);
  gtk_widget_class_bind_template_child (widget_class, SwarfProgramPanel, called_menu);
  gtk_widget_class_bind_template_callback (widget_class, on_page_switched);
}

static void swarf_program_panel_init (SwarfProgramPanel *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
