/* swarf-view-choices.h: what the operator has chosen to see in the toolpath view, as actions whose states are
 * remembered. "colour" is "plain", "tool", "depth" or "speed". The switches are "show-path", "show-rapids",
 * "show-stock", "show-width", "show-dimensions", "follow" and "wrap". */
#pragma once

#include "gl/swarf-scene.h"

GActionGroup *swarf_view_choices_new (void);
gboolean swarf_view_choices_is_on (GActionGroup *choices, const char *name);
SwarfLook swarf_view_choices_get_look (GActionGroup *choices);

/* The direction of view, by its name in the action "look". A lathe has its own. */
gboolean swarf_view_choices_parse_view (const char *name, SwarfView *view);
SwarfView swarf_view_choices_recall_view (gboolean is_lathe);
void swarf_view_choices_remember_view (gboolean is_lathe, SwarfView view);
