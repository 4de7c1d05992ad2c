/* swarf-find-bar.h: finds and replaces text in an editor, in either case, and goes to a line. It searches all of a
 * large program. It is hidden until it is opened. */
#pragma once

#include "ui/editor/swarf-editor.h"

typedef enum {
  SWARF_FIND_CLOSED,
  SWARF_FIND_TEXT,
  SWARF_FIND_AND_REPLACE,
  SWARF_FIND_LINE,
} SwarfFindMode;

#define SWARF_TYPE_FIND_BAR (swarf_find_bar_get_type ())
G_DECLARE_FINAL_TYPE (SwarfFindBar, swarf_find_bar, SWARF, FIND_BAR, GtkBox)

void swarf_find_bar_set_editor (SwarfFindBar *self, SwarfEditor *editor);
/* Takes the focus; on closing it hands that to the editor, so that the next arrow key does not jog. */
void swarf_find_bar_set_mode (SwarfFindBar *self, SwarfFindMode mode);
SwarfFindMode swarf_find_bar_get_mode (SwarfFindBar *self);
void swarf_find_bar_step (SwarfFindBar *self, gboolean backward);
/* Replaces the match that is selected, and goes on to the next. */
void swarf_find_bar_replace (SwarfFindBar *self);
/* As one step of undo. */
void swarf_find_bar_replace_all (SwarfFindBar *self);
