#include "ui/editor/swarf-file-menus.h"

#include <glib/gi18n-lib.h>

#include "ui/control/swarf-preferences.h"

/* As URIs with blanks between them, because a path may hold any byte. */
#define RECENT_KEY "recent-programs"
#define MAX_RECENT 10
#define MAX_CALLED 50
#define MAX_NAME_CHARS 32

static GStrv list_recent (void) {
  g_autofree char *uris = swarf_preferences_dup (RECENT_KEY);
  return g_strsplit (uris, " ", -1);
}

gboolean swarf_file_menus_add_recent (const char *path, GError **error) {
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autofree char *uri = g_file_get_uri (file);
  g_auto (GStrv) earlier = list_recent ();
  if (g_strcmp0 (earlier[0], uri) == 0)
    return TRUE;
  g_autoptr (GString) uris = g_string_new (uri);
  for (guint i = 0, count = 1; earlier[i] != NULL && count < MAX_RECENT; i++)
    if (!g_str_equal (earlier[i], uri)) {
      g_string_append_printf (uris, " %s", earlier[i]);
      count++;
    }
  return swarf_preferences_set (RECENT_KEY, uris->str, error);
}

static char *dup_short_name (const char *path) {
  g_autofree char *name = g_filename_display_basename (path);
  glong length = g_utf8_strlen (name, -1);
  if (length <= MAX_NAME_CHARS)
    return g_steal_pointer (&name);
  g_autofree char *head = g_utf8_substring (name, 0, MAX_NAME_CHARS / 2);
  return g_strconcat (head, "…", g_utf8_offset_to_pointer (name, length - MAX_NAME_CHARS / 2), NULL);
}

/* With its folder, which tells files of one name apart. */
static void add_file (GMenu *menu, const char *action, const char *path) {
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *folder_name = dup_short_name (folder);
  g_autofree char *name = dup_short_name (path);
  g_autoptr (GString) label = g_string_new (NULL);
  g_string_printf (label, "%s  (%s)", name, folder_name);
  g_string_replace (label, "_", "__", 0); /* One alone would mark a mnemonic. */
  g_autoptr (GMenuItem) item = g_menu_item_new (label->str, NULL);
  g_menu_item_set_action_and_target_value (item, action, g_variant_new_bytestring (path));
  g_menu_append_item (menu, item);
}

/* An item whose action does not exist is greyed out. */
static void say_if_empty (GMenu *menu) {
  if (g_menu_model_get_n_items (G_MENU_MODEL (menu)) == 0)
    g_menu_append (menu, _ ("No files"), "edit.none");
}

void swarf_file_menus_fill_recent (GMenu *menu) {
  g_auto (GStrv) uris = list_recent ();
  g_menu_remove_all (menu);
  for (char **uri = uris; *uri != NULL; uri++) {
    g_autofree char *path = g_filename_from_uri (*uri, NULL, NULL);
    if (path != NULL)
      add_file (menu, "file.open-path", path);
  }
  say_if_empty (menu);
}

static void add_called (GMenu *menu, GHashTable *listed, const char *name) {
  char *path = g_canonicalize_filename (name, NULL);
  if (g_hash_table_add (listed, path))
    add_file (menu, "edit.show-file", path);
}

void swarf_file_menus_fill_called (GMenu *menu, SwarfDocument *document, const SwarfProfile *profile) {
  g_autoptr (GHashTable) listed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  const char *macro_files[] = { profile->user_macro_file, profile->macro_file };
  const GPtrArray *called = swarf_document_get_called_files (document);
  g_menu_remove_all (menu);
  for (gsize i = 0; i < G_N_ELEMENTS (macro_files); i++) {
    g_autofree char *path = swarf_profile_resolve_path (profile, macro_files[i]);
    if (*macro_files[i] != '\0')
      add_called (menu, listed, path);
  }
  for (guint i = 0; i < MIN (called->len, MAX_CALLED); i++)
    add_called (menu, listed, called->pdata[i]);
  say_if_empty (menu);
}
