#include "ui/extras/swarf-extras.h"

#include <glib/gi18n-lib.h>

#include "ui/extras/swarf-feed-panel.h"
#include "ui/extras/swarf-knife-panel.h"
#include "ui/extras/swarf-map-panel.h"
#include "ui/extras/swarf-printer-panel.h"
#include "ui/extras/swarf-service-panel.h"
#include "ui/extras/swarf-vacuum-panel.h"
#include "ui/extras/swarf-wrap-panel.h"

/* A program can switch these on without a panel. */
static gboolean is_always_used (const SwarfProfile *profile) {
  return TRUE;
}

const SwarfExtra swarf_extras[] = {
  { "height-map", N_ ("Height Map"), swarf_map_panel_is_used, swarf_map_panel_get_type },
  { "height-map-gauge", NULL, is_always_used, NULL, swarf_map_panel_dup_gauge },
  { "wrap", N_ ("Wrap"), swarf_wrap_panel_is_used, swarf_wrap_panel_get_type },
  { "wrap-gauge", NULL, is_always_used, NULL, swarf_wrap_panel_dup_gauge },
  { "clamp-gauge", NULL, is_always_used, NULL, swarf_wrap_panel_dup_clamp_gauge },
  { "knife", N_ ("Knife"), swarf_knife_panel_is_used, swarf_knife_panel_get_type, swarf_knife_panel_dup_gauge },
  { "printer", N_ ("Printer"), swarf_printer_panel_is_used, swarf_printer_panel_get_type,
    swarf_printer_panel_dup_gauge },
  { "vacuum", N_ ("Vacuum"), swarf_vacuum_panel_is_used, swarf_vacuum_panel_get_type, swarf_vacuum_panel_dup_gauge },
  { "service", N_ ("Service"), swarf_service_panel_is_used, swarf_service_panel_get_type,
    swarf_service_panel_dup_gauge },
  { "feeds", N_ ("Feeds"), swarf_feed_panel_is_used, swarf_feed_panel_get_type },
  { NULL },
};
