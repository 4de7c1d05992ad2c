/* The actions of the group "edit". */
#include "ui/editor/swarf-call-finder.h"
#include "ui/editor/swarf-external-editor.h"
#include "ui/editor/swarf-program-panel-private.h"

static gboolean is_named (GSimpleAction *action, const char *name) {
  return g_str_equal (g_action_get_name (G_ACTION (action)), name);
}

/* After any of these the operator expects the arrow keys to move the cursor, so they must not jog. */
static void enter_text (SwarfProgramPanel *self) {
  swarf_program_panel_reveal (self);
  gtk_widget_grab_focus (GTK_WIDGET (swarf_program_panel_get_editor (self)));
}

static void go_browsing (SwarfProgramPanel *self) {
  swarf_program_panel_browse (self);
  enter_text (self);
}

static void on_focus (GSimpleAction *action, GVariant *parameter, gpointer self) {
  enter_text (self);
}

static void on_undo (GSimpleAction *action, GVariant *parameter, gpointer self) {
  enter_text (self);
  swarf_editor_undo (swarf_program_panel_get_editor (self), is_named (action, "undo"));
}

/* ---- Finding ---- */

static void on_follow (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfProgramPanel *self = data;
  self->marker.is_browsing = FALSE;
  swarf_find_bar_set_mode (self->find_bar, SWARF_FIND_CLOSED);
}

/* The key that opens the bar also closes it, because Escape would stop a job. */
static void on_find (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfProgramPanel *self = data;
  SwarfFindMode mode = is_named (action, "find")           ? SWARF_FIND_TEXT
                       : is_named (action, "find-replace") ? SWARF_FIND_AND_REPLACE
                                                           : SWARF_FIND_LINE;
  if (mode == swarf_find_bar_get_mode (self->find_bar) &&
      gtk_widget_get_focus_child (GTK_WIDGET (self)) == GTK_WIDGET (self->find_bar)) {
    swarf_find_bar_set_mode (self->find_bar, SWARF_FIND_CLOSED);
    return;
  }
  swarf_program_panel_reveal (self);
  swarf_program_panel_browse (self);
  swarf_find_bar_set_mode (self->find_bar, mode);
}

static void on_close_find (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_find_bar_set_mode (SWARF_PROGRAM_PANEL (self)->find_bar, SWARF_FIND_CLOSED);
}

static void on_step (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_program_panel_reveal (self);
  swarf_program_panel_browse (self);
  swarf_find_bar_step (SWARF_PROGRAM_PANEL (self)->find_bar, is_named (action, "find-previous"));
}

static void on_replace (GSimpleAction *action, GVariant *parameter, gpointer self) {
  SwarfFindBar *bar = SWARF_PROGRAM_PANEL (self)->find_bar;
  swarf_program_panel_reveal (self);
  (is_named (action, "replace") ? swarf_find_bar_replace : swarf_find_bar_replace_all) (bar);
}

/* The error if there is one; otherwise each warning in turn. */
static void on_show_finding (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfProgramPanel *self = data;
  const SwarfPreview *preview = swarf_document_get_preview (self->document);
  SwarfSheet *unsaved = swarf_document_find_unsaved_call (self->document);
  go_browsing (self);
  if (unsaved != NULL && preview != NULL && preview->ok) {
    swarf_document_show_sheet (self->document, unsaved);
  } else if (preview != NULL && preview->diagnostics->len > 0) {
    const SwarfDiagnostic *finding =
        preview->ok ? preview->diagnostics->pdata[self->n_findings_shown++ % preview->diagnostics->len]
                    : swarf_document_get_error (self->document);
    swarf_document_show_place (self->document, finding->place);
    swarf_station_report (self->station, finding);
  }
}

/* ---- Other files ---- */

static void on_open_call (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfProgramPanel *self = data;
  go_browsing (self);
  swarf_call_finder_go (self->station, self->document);
}

static void on_show_file (GSimpleAction *action, GVariant *path, gpointer self) {
  go_browsing (self);
  swarf_document_show_place (SWARF_PROGRAM_PANEL (self)->document, (SwarfPlace){ g_variant_get_bytestring (path) });
}

static void on_turn_tab (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfProgramPanel *self = data;
  const GPtrArray *sheets = swarf_document_get_sheets (self->document);
  guint index = gtk_notebook_get_current_page (self->notebook) + (is_named (action, "next-tab") ? 1 : sheets->len - 1);
  go_browsing (self);
  swarf_document_show_sheet (self->document, sheets->pdata[index % sheets->len]);
}

static void on_turn_page (GSimpleAction *action, GVariant *parameter, gpointer self) {
  g_autofree char *name = g_strconcat ("editor.", g_action_get_name (G_ACTION (action)), NULL);
  go_browsing (self);
  gtk_widget_activate_action (GTK_WIDGET (swarf_program_panel_get_editor (self)), name, NULL);
}

static void on_external (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfProgramPanel *self = data;
  g_autoptr (GError) error = NULL;
  if (!swarf_external_editor_open (swarf_document_get_shown (self->document), &error))
    swarf_station_say (self->station, SWARF_SEVERITY_ERROR, "%s", error->message);
}

static void on_choose_external (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_external_editor_choose (GTK_WINDOW (gtk_widget_get_root (self)), SWARF_PROGRAM_PANEL (self)->station);
}

/* ---- The view ---- */

static void on_help (GSimpleAction *action, GVariant *parameter, gpointer data) {
  SwarfProgramPanel *self = data;
  self->has_whole_hint = !self->has_whole_hint;
  enter_text (self);
}

static void on_wide (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_program_panel_set_wide (self, !SWARF_PROGRAM_PANEL (self)->is_wide);
  enter_text (self);
}

static void on_menu (GSimpleAction *action, GVariant *parameter, gpointer self) {
  swarf_program_panel_reveal (self);
  gtk_menu_button_popup (SWARF_PROGRAM_PANEL (self)->menu_button);
}

static const GActionEntry entries[] = {
  { "focus", on_focus },
  { "undo", on_undo },
  { "redo", on_undo },
  { "find", on_find },
  { "find-replace", on_find },
  { "go-to-line", on_find },
  { "close-find", on_close_find },
  { "find-next", on_step },
  { "find-previous", on_step },
  { "replace", on_replace },
  { "replace-all", on_replace },
  { "follow", on_follow },
  { "show-finding", on_show_finding },
  { "open-call", on_open_call },
  { "show-file", on_show_file, "ay" },
  { "next-tab", on_turn_tab },
  { "previous-tab", on_turn_tab },
  { "next-page", on_turn_page },
  { "previous-page", on_turn_page },
  { "external", on_external },
  { "choose-external", on_choose_external },
  { "help", on_help, NULL, "false" },
  { "wide", on_wide, NULL, "false" },
  { "menu", on_menu },
};

void swarf_edit_actions_attach (SwarfProgramPanel *self) {
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries), self);
}

static GSimpleAction *get_action (SwarfProgramPanel *self, const char *name) {
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), name));
}

void swarf_edit_actions_enable (SwarfProgramPanel *self) {
  SwarfEditor *editor = swarf_program_panel_get_editor (self);
  gboolean can_edit = gtk_text_view_get_editable (swarf_editor_get_view (editor));
  gboolean can_replace = can_edit && swarf_find_bar_get_mode (self->find_bar) == SWARF_FIND_AND_REPLACE;
  g_simple_action_set_enabled (get_action (self, "undo"), swarf_editor_can_undo (editor, TRUE));
  g_simple_action_set_enabled (get_action (self, "redo"), swarf_editor_can_undo (editor, FALSE));
  g_simple_action_set_enabled (get_action (self, "replace"), can_replace);
  g_simple_action_set_enabled (get_action (self, "replace-all"), can_replace);
  g_simple_action_set_enabled (get_action (self, "follow"), self->marker.is_browsing);
  g_simple_action_set_state (get_action (self, "help"), g_variant_new_boolean (self->has_whole_hint));
  g_simple_action_set_state (get_action (self, "wide"), g_variant_new_boolean (self->is_wide));
}
