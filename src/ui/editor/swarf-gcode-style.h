/* swarf-gcode-style.h: the highlighting of G-code, from our own resources. */
#pragma once

#include <gtksourceview/gtksource.h>

/* Colours the buffer as G-code, in a scheme that follows the window between light and dark. */
void swarf_gcode_style_attach (GtkSourceBuffer *buffer);
void swarf_gcode_style_set_highlighted (GtkSourceBuffer *buffer, gboolean highlighted);
