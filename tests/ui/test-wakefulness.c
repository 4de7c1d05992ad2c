/* What the window asks of the desktop, heard by a stand-in for its session manager on the test's own bus. */
#include "ui/run/swarf-wakefulness.h"
#include "ui/swarf-widget-test.h"

#define wait_for swarf_widget_test_wait_for
#define NAME "org.gnome.SessionManager"
#define COOKIE 7
/* Logging out, switching users, suspending and idling, as that interface numbers them. */
#define ALL_FLAGS (1 | 2 | 4 | 8)

static const char interface_xml[] =
    "<node><interface name='" NAME "'>"
    "<method name='RegisterClient'><arg type='s'/><arg type='s'/><arg type='o' direction='out'/></method>"
    "<method name='Inhibit'>"
    "<arg type='s'/><arg type='u'/><arg type='s'/><arg type='u'/><arg type='u' direction='out'/></method>"
    "<method name='Uninhibit'><arg type='u'/></method>"
    "</interface></node>";

/* Both are atomic. */
static guint inhibited;
static gboolean is_over;

static void on_call (GDBusConnection *bus, const char *sender, const char *path, const char *interface,
                     const char *method, GVariant *parameters, GDBusMethodInvocation *invocation, gpointer data) {
  GVariant *reply = NULL;
  guint value = 0;
  if (g_str_equal (method, "RegisterClient")) {
    reply = g_variant_new ("(o)", "/org/gnome/SessionManager/Client1");
  } else if (g_str_equal (method, "Inhibit")) {
    g_variant_get_child (parameters, 3, "u", &value);
    g_atomic_int_set (&inhibited, value);
    reply = g_variant_new ("(u)", COOKIE);
  } else {
    g_variant_get_child (parameters, 0, "u", &value);
    g_assert_cmpuint (value, ==, COOKIE);
    g_atomic_int_set (&inhibited, 0);
  }
  g_dbus_method_invocation_return_value (invocation, reply);
}

/* GTK waits for its answers, so it needs a thread of its own. */
static gpointer serve (gpointer context) {
  while (!g_atomic_int_get (&is_over))
    g_main_context_iteration (context, TRUE);
  return NULL;
}

static GDBusConnection *open_manager (GMainContext *context) {
  static const GDBusInterfaceVTable vtable = { on_call };
  g_autoptr (GMainContextPusher) pusher = g_main_context_pusher_new (context);
  g_autoptr (GDBusNodeInfo) node = g_dbus_node_info_new_for_xml (interface_xml, NULL);
  GDBusConnection *bus = g_bus_get_sync (G_BUS_TYPE_SESSION, NULL, NULL);
  g_dbus_connection_register_object (bus, "/org/gnome/SessionManager", node->interfaces[0], &vtable, NULL, NULL, NULL);
  g_variant_unref (g_dbus_connection_call_sync (bus, "org.freedesktop.DBus", "/org/freedesktop/DBus",
                                                "org.freedesktop.DBus", "RequestName", g_variant_new ("(su)", NAME, 0),
                                                NULL, G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL));
  return bus;
}

static void start_job (SwarfStation *station) {
  wait_for (swarf_station_get_status (station)->state == SWARF_STATE_IDLE);
  g_assert_cmpuint (g_atomic_int_get (&inhibited), ==, 0);
  swarf_station_send (station,
                      &(SwarfRequest){ SWARF_REQUEST_RUN, .program = { swarf_source_new ("job.nc", "M0\nM2\n") } });
  wait_for (swarf_station_get_status (station)->state == SWARF_STATE_HOLDING);
  g_assert_cmpuint (g_atomic_int_get (&inhibited), ==, ALL_FLAGS);
}

static void test_awake_during_a_job (void) {
  g_autoptr (GMainContext) context = g_main_context_new ();
  g_autoptr (GDBusConnection) bus = open_manager (context);
  GThread *thread = g_thread_new ("manager", serve, context);
  g_autoptr (GtkApplication) application = gtk_application_new ("org.swarfcnc.Test", G_APPLICATION_NON_UNIQUE);
  g_assert_true (g_application_register (G_APPLICATION (application), NULL, NULL));
  g_autoptr (SwarfStation) station = swarf_station_new (NULL, NULL);
  GtkWindow *window = GTK_WINDOW (gtk_application_window_new (application));
  swarf_wakefulness_attach (window, station);
  gtk_window_present (window);
  swarf_station_connect (station);

  start_job (station);
  swarf_station_send (station, &(SwarfRequest){ SWARF_REQUEST_RESUME });
  wait_for (g_atomic_int_get (&inhibited) == 0);
  start_job (station);
  gtk_window_destroy (window);
  wait_for (g_atomic_int_get (&inhibited) == 0);

  g_atomic_int_set (&is_over, TRUE);
  g_main_context_wakeup (context);
  g_thread_join (thread);
}

int main (int argc, char **argv) {
  swarf_widget_test_init (&argc, &argv);
  g_test_add_func ("/wakefulness/during-a-job", test_awake_during_a_job);
  return g_test_run ();
}
