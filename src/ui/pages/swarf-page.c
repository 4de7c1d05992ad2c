#include "ui/pages/swarf-page.h"

G_DEFINE_INTERFACE (SwarfPage, swarf_page, GTK_TYPE_WIDGET)

static void swarf_page_default_init (SwarfPageInterface *iface) {
}
