#include "ui/editor/swarf-gcode-style.h"

#include <adwaita.h>
#include <sys/mman.h>
#include <unistd.h>

#define RESOURCES "/org/swarfcnc/Swarf/editor/"

static const char *const scheme_ids[] = { "swarf-light", "swarf-dark" };

/* GtkSourceView 5.6 reads a language from a resource, but a scheme only from a file. This one is in memory, so it
 * needs neither an installation nor a disk. It stays open, as the manager may read it again. */
static void add_scheme (const char *id) {
  g_autofree char *resource = g_strconcat (RESOURCES, id, ".xml", NULL);
  g_autoptr (GBytes) xml = g_resources_lookup_data (resource, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  int fd = memfd_create (id, MFD_CLOEXEC);
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", fd);

  if (fd < 0 || write (fd, g_bytes_get_data (xml, NULL), g_bytes_get_size (xml)) < 0)
    g_warning ("The colours of G-code could not be loaded: %s", g_strerror (errno));
  else
    gtk_source_style_scheme_manager_append_search_path (gtk_source_style_scheme_manager_get_default (), path);
}

static gpointer add_language_and_schemes (gpointer unused) {
  gtk_source_language_manager_append_search_path (gtk_source_language_manager_get_default (),
                                                  "resource://" RESOURCES "languages");
  for (gsize i = 0; i < G_N_ELEMENTS (scheme_ids); i++)
    add_scheme (scheme_ids[i]);
  return NULL;
}

static void follow_style (GtkSourceBuffer *buffer) {
  const char *id = scheme_ids[adw_style_manager_get_dark (adw_style_manager_get_default ()) ? 1 : 0];

  gtk_source_buffer_set_style_scheme (
      buffer, gtk_source_style_scheme_manager_get_scheme (gtk_source_style_scheme_manager_get_default (), id));
}

/* GtkSourceView analyses a text for as long as it has a language, even with highlighting switched off. */
void swarf_gcode_style_set_highlighted (GtkSourceBuffer *buffer, gboolean highlighted) {
  GtkSourceLanguage *language =
      gtk_source_language_manager_get_language (gtk_source_language_manager_get_default (), "swarf-gcode");

  gtk_source_buffer_set_language (buffer, highlighted ? language : NULL);
}

void swarf_gcode_style_attach (GtkSourceBuffer *buffer) {
  static GOnce once = G_ONCE_INIT;

  g_once (&once, add_language_and_schemes, NULL);
  swarf_gcode_style_set_highlighted (buffer, TRUE);
  gtk_source_buffer_set_highlight_matching_brackets (buffer, FALSE);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (follow_style), buffer,
                           G_CONNECT_SWAPPED);
  follow_style (buffer);
}
