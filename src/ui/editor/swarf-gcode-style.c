#include "ui/editor/swarf-gcode-style.h"

#include <adwaita.h>

#define RESOURCES "resource:///org/swarfcnc/Swarf/editor/"

static gpointer add_search_paths (gpointer unused) {
  gtk_source_language_manager_append_search_path (gtk_source_language_manager_get_default (), RESOURCES "languages");
  gtk_source_style_scheme_manager_append_search_path (gtk_source_style_scheme_manager_get_default (),
                                                      RESOURCES "schemes");
  return NULL;
}

static void follow_style (GtkSourceBuffer *buffer) {
  const char *id = adw_style_manager_get_dark (adw_style_manager_get_default ()) ? "swarf-dark" : "swarf-light";

  gtk_source_buffer_set_style_scheme (
      buffer, gtk_source_style_scheme_manager_get_scheme (gtk_source_style_scheme_manager_get_default (), id));
}

void swarf_gcode_style_attach (GtkSourceBuffer *buffer) {
  static GOnce once = G_ONCE_INIT;

  g_once (&once, add_search_paths, NULL);
  gtk_source_buffer_set_language (
      buffer, gtk_source_language_manager_get_language (gtk_source_language_manager_get_default (), "swarf-gcode"));
  gtk_source_buffer_set_highlight_matching_brackets (buffer, FALSE);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (follow_style), buffer,
                           G_CONNECT_SWAPPED);
  follow_style (buffer);
}
