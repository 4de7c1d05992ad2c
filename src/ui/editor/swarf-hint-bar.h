/* swarf-hint-bar.h: the errors and warnings of the cursor's line, or else help for the code at the cursor. */
#pragma once

#include "core/profile/swarf-profile.h"
#include "ui/editor/swarf-editor.h"

#define SWARF_TYPE_HINT_BAR (swarf_hint_bar_get_type ())
G_DECLARE_FINAL_TYPE (SwarfHintBar, swarf_hint_bar, SWARF, HINT_BAR, AdwBin)

/* It keeps to two lines unless `is_whole`, when it shows both the messages and the help. */
void swarf_hint_bar_show (SwarfHintBar *self, SwarfEditor *editor, SwarfDialect dialect, gboolean is_whole);
