#include "ui/toolpath/swarf-view-choices.h"

#include "ui/control/swarf-preferences.h"

static const char *const colouring_names[] = {
  [SWARF_COLOURING_PLAIN] = "plain",
  [SWARF_COLOURING_TOOL] = "tool",
  [SWARF_COLOURING_DEPTH] = "depth",
  [SWARF_COLOURING_SPEED] = "speed",
  NULL,
};

static const struct {
  const char *name;
  gboolean starts_on;
} switches[] = {
  { "show-path", TRUE },        { "show-rapids", TRUE }, { "show-stock", TRUE }, { "show-width", FALSE },
  { "show-dimensions", FALSE }, { "follow", FALSE },     { "wrap", TRUE },
};

static guint find_name (const char *const *names, const char *name, guint otherwise) {
  for (guint i = 0; names[i] != NULL; i++)
    if (g_str_equal (names[i], name))
      return i;
  return otherwise;
}

static char *recall (const char *name) {
  g_autofree char *key = g_strconcat ("toolpath-", name, NULL);
  return swarf_preferences_dup (key);
}

/* If this fails the choice still holds until Swarf is closed, which is no reason to trouble the operator. */
static void remember (const char *name, const char *value) {
  g_autofree char *key = g_strconcat ("toolpath-", name, NULL);
  g_autoptr (GError) error = NULL;
  if (!swarf_preferences_set (key, value, &error))
    g_message ("%s", error->message);
}

static void change_switch (GSimpleAction *action, GVariant *state) {
  g_simple_action_set_state (action, state);
  remember (g_action_get_name (G_ACTION (action)), g_variant_get_boolean (state) ? "true" : "false");
}

static void change_colouring (GSimpleAction *action, GVariant *state) {
  if (!g_strv_contains (colouring_names, g_variant_get_string (state, NULL)))
    return;
  g_simple_action_set_state (action, state);
  remember ("colour", g_variant_get_string (state, NULL));
}

static void add_action (GSimpleActionGroup *group, const char *name, const GVariantType *parameter, GVariant *state,
                        GCallback change) {
  g_autoptr (GSimpleAction) action = g_simple_action_new_stateful (name, parameter, state);
  g_signal_connect (action, "change-state", change, NULL);
  g_action_map_add_action (G_ACTION_MAP (group), G_ACTION (action));
}

GActionGroup *swarf_view_choices_new (void) {
  GSimpleActionGroup *group = g_simple_action_group_new ();
  g_autofree char *colouring = recall ("colour");

  add_action (group, "colour", G_VARIANT_TYPE_STRING,
              g_variant_new_string (colouring_names[find_name (colouring_names, colouring, SWARF_COLOURING_PLAIN)]),
              G_CALLBACK (change_colouring));
  for (gsize i = 0; i < G_N_ELEMENTS (switches); i++) {
    g_autofree char *value = recall (switches[i].name);
    gboolean is_on = switches[i].starts_on ? !g_str_equal (value, "false") : g_str_equal (value, "true");
    add_action (group, switches[i].name, NULL, g_variant_new_boolean (is_on), G_CALLBACK (change_switch));
  }
  return G_ACTION_GROUP (group);
}

gboolean swarf_view_choices_is_on (GActionGroup *choices, const char *name) {
  g_autoptr (GVariant) state = g_action_group_get_action_state (choices, name);
  return g_variant_get_boolean (state);
}

SwarfLook swarf_view_choices_get_look (GActionGroup *choices) {
  g_autoptr (GVariant) colouring = g_action_group_get_action_state (choices, "colour");
  return (SwarfLook){
    .colouring = find_name (colouring_names, g_variant_get_string (colouring, NULL), SWARF_COLOURING_PLAIN),
    .hides_path = !swarf_view_choices_is_on (choices, "show-path"),
    .hides_rapids = !swarf_view_choices_is_on (choices, "show-rapids"),
    .hides_stock = !swarf_view_choices_is_on (choices, "show-stock"),
    .shows_width = swarf_view_choices_is_on (choices, "show-width"),
    .shows_dimensions = swarf_view_choices_is_on (choices, "show-dimensions"),
  };
}

gboolean swarf_view_choices_parse_view (const char *name, SwarfView *view) {
  *view = find_name (swarf_view_names, name, SWARF_VIEW_TOP);
  return g_strv_contains (swarf_view_names, name);
}

SwarfView swarf_view_choices_recall_view (gboolean is_lathe) {
  g_autofree char *name = recall (is_lathe ? "lathe-view" : "view");
  return find_name (swarf_view_names, name, is_lathe ? SWARF_VIEW_TOP : SWARF_VIEW_ISOMETRIC);
}

void swarf_view_choices_remember_view (gboolean is_lathe, SwarfView view) {
  if (view != swarf_view_choices_recall_view (is_lathe))
    remember (is_lathe ? "lathe-view" : "view", swarf_view_names[view]);
}
