#include "ui/notice/swarf-first-start.h"

#include "ui/control/swarf-preferences.h"

#define KEY "safety-notice-read"

gboolean swarf_first_start_is_accepted (void) {
  return swarf_preferences_is_on (KEY);
}

gboolean swarf_first_start_accept (GError **error) {
  return swarf_preferences_switch (KEY, TRUE, error);
}
