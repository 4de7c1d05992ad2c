/* In every language the window fits the smallest screen, on which one long label would push Stop out of sight. */
#include "core/base/swarf-locale.h"
#include "ui/swarf-hands.h"

#define SCREEN_WIDTH 1024
#define SCREEN_HEIGHT 600
#define MACHINE                                                                                                        \
  "[axis.a]\nenabled=true\n[interface]\nfeed-calculator=true\ncompact=true\n[service]\ncounters=true\n"                \
  "[vacuum]\ncolumns=2\nvalve-outputs=1 2\n"

static void assert_fits (SwarfDesk *desk) {
  GtkWidget *content = adw_application_window_get_content (ADW_APPLICATION_WINDOW (desk->window));
  int width = 0, height = 0;
  swarf_desk_refresh (desk);
  swarf_widget_test_run_frame (content);
  gtk_widget_measure (content, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  gtk_widget_measure (content, GTK_ORIENTATION_VERTICAL, SCREEN_WIDTH, &height, NULL, NULL, NULL);
  g_assert_cmpint (width, <=, SCREEN_WIDTH);
  g_assert_cmpint (height, <=, SCREEN_HEIGHT);
}

static void test_fit (SwarfDesk *desk, gconstpointer language) {
  static const char *const pages[] = { "offsets", "tools", "machine", "probing", "extras", "job" };
  gboolean is_translated = !g_str_equal (g_dgettext ("swarf", "Settings"), "Settings");
  g_assert_cmpint (is_translated, ==, !g_str_equal (language, "en"));
  swarf_hands_set_up (desk, MACHINE, NULL);
  gtk_window_unmaximize (GTK_WINDOW (desk->window));
  gtk_window_set_default_size (GTK_WINDOW (desk->window), SCREEN_WIDTH, SCREEN_HEIGHT);
  swarf_desk_open (desk, "job.nc", "M3 S12000\nG1 X9 F100\nM0\nM2\n");
  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++) {
    swarf_desk_turn_to (desk, pages[i]);
    assert_fits (desk);
  }
  swarf_desk_activate (desk, "simulation.toggle");
  assert_fits (desk);
}

/* A process has one language, which the first argument names. */
int main (int argc, char **argv) {
  const char *language = argv[1];
  swarf_locale_init (language);
  swarf_widget_test_init (&argc, &argv);
  swarf_widget_test_load_style ();
  swarf_desk_add_test ("/fit/window", test_fit, language);
  return g_test_run ();
}
