/* swarf-file-question.h: asks the operator for a file to read or to write. */
#pragma once

#include <gtk/gtk.h>

/* `path` is in UTF-8. It is NULL if the choice is of no use, and `problem` then tells the operator why. */
typedef void (*SwarfFileAnswer) (gpointer owner, const char *path, const char *problem);

/* For a file to write if a name is suggested. There is no answer if the operator cancels, or the owner goes first.
 * Does nothing while the owner has a question open. */
void swarf_file_question_ask (gpointer owner, const char *title, const char *suggested_name, SwarfFileAnswer answer);
