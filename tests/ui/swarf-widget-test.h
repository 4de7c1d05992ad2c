/* swarf-widget-test.h: what the tests of single widgets share. */
#pragma once

#include <adwaita.h>

void swarf_widget_test_init (int *argc, char ***argv);
/* As the application does. Without its style the window is wider than the screen. */
void swarf_widget_test_load_style (void);
/* Shows the widget in a new window, and returns that once it is painted. */
GtkWindow *swarf_widget_test_show (GtkWidget *widget);
/* Runs the main loop until the widget's window has been through another frame. */
void swarf_widget_test_run_frame (GtkWidget *widget);
/* The first widget of that type, and of that name unless it is NULL, in or under `root`. NULL if there is none. */
gpointer swarf_widget_test_find (gpointer root, GType type, const char *name);
/* Whether a label that reads exactly so is on the screen, in or under `root`. */
gboolean swarf_widget_test_shows (gpointer root, const char *text);
/* A signal handler, to be connected swapped. */
void swarf_widget_test_count (guint *count);

/* The test's timeout is the only limit. */
#define swarf_widget_test_wait_for(condition)                                                                          \
  while (!(condition))                                                                                                 \
  g_main_context_iteration (NULL, TRUE)
