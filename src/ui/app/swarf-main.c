/* swarf: the window. */
#include "core/base/swarf-locale.h"
#include "ui/app/swarf-application.h"
#include "ui/app/swarf-language.h"
#include "ui/input/swarf-gamepad-reader.h"

int main (int argc, char **argv) {
  if (argc == 2 && g_str_equal (argv[1], SWARF_GAMEPAD_READER_ARGUMENT))
    return swarf_gamepad_reader_main ();
  g_autofree char *language = swarf_language_dup_chosen (argv);
  swarf_locale_init (language);
  g_autoptr (SwarfApplication) application = swarf_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
