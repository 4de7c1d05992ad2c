/* Exec: runs one of the programs that the profile lists, and waits for it. */
#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-keyword.h"

#define MAX_TIMEOUT_MS 600000

/* By its full path or its last part. The search path is never looked at. */
static char *find_program (const SwarfProfile *profile, const char *name) {
  g_auto (GStrv) paths = g_strsplit (profile->allowed_programs, ";", -1);
  for (char **path = paths; *path != NULL; path++) {
    g_autofree char *last_part = g_path_get_basename (g_strstrip (*path));
    if (g_path_is_absolute (*path) && (g_str_equal (*path, name) || g_str_equal (last_part, name)))
      return g_strdup (*path);
  }
  return NULL;
}

/* Blanks part the words, except inside single quotes. Nothing else in the text means anything. */
static GStrv split_words (const char *program, const char *text) {
  g_autoptr (GStrvBuilder) words = g_strv_builder_new ();
  g_strv_builder_add (words, program);
  g_auto (GStrv) parts = g_strsplit (text, "'", -1);
  for (guint i = 0; parts[i] != NULL; i++) {
    gboolean is_quoted = i % 2 == 1;
    g_auto (GStrv) pieces = g_strsplit_set (parts[i], " \t", is_quoted ? 1 : -1);
    for (char **piece = pieces; *piece != NULL; piece++)
      if (**piece != '\0')
        g_strv_builder_add (words, *piece);
  }
  return g_strv_builder_end (words);
}

static gboolean run_exec (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error) {
  g_autofree char *name = swarf_scanner_read_string (arguments, keyword->name);
  g_autofree char *text = name != NULL ? swarf_scanner_read_string (arguments, keyword->name) : NULL;
  guint timeout_ms = 0;
  if (text == NULL)
    return FALSE;
  if (swarf_scanner_is_at_end (arguments))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("Exec needs a program, its arguments in quotation marks, and a timeout in milliseconds"));
  if (!swarf_scanner_read_whole (arguments, keyword->name, 1, MAX_TIMEOUT_MS, &timeout_ms))
    return FALSE;
  g_autofree char *program = find_program (context->job.profile, name);
  if (program == NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("Exec may not run “%s”. If you trust it, add its full path to “Allowed for Exec” in the "
                          "settings"),
                       name);
  SwarfQuestion *question = swarf_context_ask (context, SWARF_QUESTION_EXEC, error);
  if (question == NULL)
    return FALSE;
  question->words = split_words (program, text);
  question->timeout_s = timeout_ms / 1000.0;
  return TRUE;
}

gboolean swarf_take_exec_answer (SwarfContext *context, const SwarfOp *op, const SwarfAnswer *answer, GError **error) {
  if (answer->reply == SWARF_REPLY_FAILED)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", answer->cause);
  if (answer->reply == SWARF_REPLY_NO)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s did not finish within %s s, and has been ended"),
                       op->question->words[0], swarf_number_short (op->question->timeout_s, 3).text);
  return swarf_context_set_numbered (context, SWARF_RESULT_PARAMETER, answer->values[0], error);
}

const SwarfKeyword swarf_exec_keywords[] = {
  { "Exec", run_exec },
  { 0 },
};
