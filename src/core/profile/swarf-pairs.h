/* swarf-pairs.h: reads a table that has two numbers a line, with decimal points or commas. “;” starts a comment. */
#pragma once

#include <glib.h>

typedef gboolean (*SwarfPairReader) (const double pair[2], gpointer user_data, GError **error);

/* Each error, the reader's too, names `file` and the line. */
gboolean swarf_pairs_parse (const char *text, const char *file, SwarfPairReader read, gpointer user_data,
                            GError **error);
/* The text of a table's file. */
char *swarf_pairs_load_text (const char *path, GError **error);
