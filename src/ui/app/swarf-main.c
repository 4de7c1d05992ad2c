/* swarf: the window. */
#include "core/base/swarf-locale.h"
#include "ui/app/swarf-application.h"

int main (int argc, char **argv) {
  swarf_locale_init ();
  g_autoptr (SwarfApplication) application = swarf_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
