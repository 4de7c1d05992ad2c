#include "ui/swarf-hands.h"

#include <gdk/x11/gdkx.h>
#include <glib/gstdio.h>

#define PAST_ONE_LEASE_MM 3.0

void swarf_hands_configure (const char *name, const char *text) {
  g_autofree char *path = g_build_filename (g_get_user_config_dir (), "swarf", name, NULL);
  g_autofree char *folder = g_path_get_dirname (path);
  /* Outside with-display, this would be the developer's own machine. */
  g_assert_true (g_str_has_prefix (path, g_get_tmp_dir ()));
  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  if (text != NULL)
    g_assert_true (g_file_set_contents_full (path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
  else
    g_remove (path);
}

void swarf_hands_set_up (SwarfDesk *desk, const char *more, const char *keys) {
  g_autofree char *profile = g_strconcat (SWARF_HANDS_PROFILE, more, NULL);
  swarf_hands_configure ("machine.ini", profile);
  swarf_hands_configure ("keys.ini", keys);
  swarf_desk_perform (desk, "reconnect", NULL);
  swarf_controls_reload (swarf_window_get_controls (desk->window));
  swarf_hands_settle (desk);
}

static void on_ended (GObject *process, GAsyncResult *result, gpointer has_ended) {
  g_assert_true (g_subprocess_wait_check_finish (G_SUBPROCESS (process), result, NULL));
  *(gboolean *)has_ended = TRUE;
}

void swarf_hands_do (const char *arguments) {
  g_autofree char *line = g_strconcat ("xdotool ", arguments, NULL);
  g_auto (GStrv) argv = g_strsplit (line, " ", -1);
  g_autoptr (GSubprocess) process = g_subprocess_newv ((const char *const *)argv, G_SUBPROCESS_FLAGS_NONE, NULL);
  gboolean has_ended = FALSE;
  g_subprocess_wait_check_async (process, NULL, on_ended, &has_ended);
  wait_for (has_ended);
  gdk_display_sync (gdk_display_get_default ());
  while (XPending (gdk_x11_display_get_xdisplay (gdk_display_get_default ())) > 0)
    g_main_context_iteration (NULL, FALSE);
  g_main_context_iteration (NULL, FALSE);
}

void swarf_hands_focus (gpointer window) {
  if (!gtk_widget_get_visible (window))
    gtk_window_present (window);
  GdkSurface *surface = gtk_native_get_surface (window);
  wait_for (gdk_surface_get_mapped (surface) && gtk_widget_get_width (window) > 0);
  g_autofree char *arguments = g_strdup_printf ("windowfocus --sync %lu", gdk_x11_surface_get_xid (surface));
  swarf_hands_do (arguments);
  wait_for (gtk_window_is_active (window));
}

double swarf_hands_get_position (SwarfDesk *desk, SwarfAxis axis) {
  return swarf_desk_get_status (desk)->machine_position.axis[axis];
}

void swarf_hands_settle (SwarfDesk *desk) {
  wait_for (swarf_desk_get_status (desk)->n_requests == swarf_station_count_requests (desk->station) &&
            swarf_desk_get_status (desk)->state == SWARF_STATE_IDLE);
}

gboolean swarf_hands_see_jog (SwarfDesk *desk, SwarfAxis axis, int sign) {
  double start = swarf_hands_get_position (desk, axis);
  guint64 n_requests = swarf_station_count_requests (desk->station);
  wait_for (swarf_desk_get_status (desk)->n_requests >= n_requests);
  wait_for (swarf_desk_get_status (desk)->state == SWARF_STATE_IDLE ||
            sign * (swarf_hands_get_position (desk, axis) - start) > PAST_ONE_LEASE_MM);
  return swarf_desk_get_status (desk)->state == SWARF_STATE_JOGGING;
}

void swarf_hands_assert_no_request (SwarfDesk *desk, guint64 n_requests) {
  swarf_desk_refresh (desk);
  swarf_desk_refresh (desk);
  g_assert_cmpuint (swarf_station_count_requests (desk->station), ==, n_requests);
  g_assert_cmpint (swarf_desk_get_status (desk)->state, ==, SWARF_STATE_IDLE);
}
