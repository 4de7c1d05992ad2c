#include "ui/extras/swarf-extras.h"

#include <glib/gi18n-lib.h>

#include "ui/extras/swarf-feed-panel.h"

const SwarfExtra swarf_extras[] = {
  { "feeds", N_ ("Feeds"), swarf_feed_panel_is_used, swarf_feed_panel_get_type },
  { NULL },
};
