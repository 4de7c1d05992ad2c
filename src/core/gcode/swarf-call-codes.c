/* The subroutines of Mach3, which LinuxCNC has too: M98 and M99. */
#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"

#define MAX_EXTENSION_LENGTH 5

/* The comment on the line, if it ends as a file's name does. */
static char *dup_file_name (const SwarfBlock *block) {
  g_autofree char *name =
      g_strchomp (g_strndup (block->comment.length > 0 ? block->comment.text : "", block->comment.length));
  const char *dot = strrchr (name, '.');
  gboolean has_extension = dot != NULL && g_ascii_isalpha (dot[1]) && strlen (dot + 1) <= MAX_EXTENSION_LENGTH &&
                           swarf_measure_name (dot + 1) == strlen (dot + 1);
  return has_extension && block->remarks->len == 0 ? g_steal_pointer (&name) : NULL;
}

static gboolean read_passes (SwarfContext *context, guint *n_passes, GError **error) {
  const SwarfBlock *block = &context->block;
  if (swarf_block_has (block, 'L') && swarf_block_has (block, 'Q'))
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("M98 takes its count from L or from Q, not from both"));
  char letter = swarf_block_has (block, 'Q') ? 'Q' : 'L';
  gboolean may_be_none = swarf_block_has (block, letter) && swarf_block_get (block, letter) == 0.0 &&
                         swarf_context_settle (context, "M98 L0")->m98_may_skip;
  *n_passes = 1;
  return swarf_block_get_whole (block, letter, may_be_none ? 0 : 1, G_MAXINT, n_passes, error);
}

/* A name with a blank in it, which no file has, is taken for prose if the program has the subroutine itself. */
static gboolean call_file (SwarfContext *context, SwarfCall *call, const char *name, GError **error) {
  SwarfCalls *calls = &context->calls;
  g_autoptr (GError) cause = NULL;
  call->file = swarf_shelf_open (&calls->shelf, name, calls->level->cursor.file, &cause);
  if (call->file == NULL && strchr (name, ' ') != NULL)
    call->file = swarf_shelf_find (&calls->shelf, calls->level->cursor.file, call->label.text).file;
  if (call->file != NULL)
    return swarf_context_push_call (context, call, error);
  if (cause != NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", cause->message);
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("There is no file “%s” beside the program or on the macro path"),
                     name);
}

static gboolean run_call (SwarfContext *context, const SwarfCode *code, GError **error) {
  const SwarfBlock *block = &context->block;
  SwarfCall call = { SWARF_CALL_M98 };
  guint number = 0;
  if (!swarf_block_get_whole (block, 'P', 0, G_MAXINT, &number, error) || !read_passes (context, &call.n_passes, error))
    return FALSE;
  if (swarf_commands_get (&context->commands, SWARF_GROUP_MOTION) != NULL && (block->words & SWARF_AXIS_WORDS) != 0 &&
      swarf_context_settle (context, "M98")->m98_stands_alone)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("LinuxCNC leaves out a move on the line of an M98. Give it a line of its own"));
  g_autofree char *name = dup_file_name (block);
  if (name != NULL && !swarf_context_get_rules (context)->m98_names_files)
    g_clear_pointer (&name, g_free);
  if (swarf_block_has (block, 'P'))
    call.label = swarf_label_for_program (number);
  else if (name == NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s needs the word %c"), "M98", 'P');
  if (call.n_passes == 0)
    return TRUE;
  return name != NULL ? call_file (context, &call, name, error) : swarf_context_find_and_call (context, &call, error);
}

/* Other controls start the program again, for ever. Such a job could not be checked whole. */
static gboolean run_return (SwarfContext *context, const SwarfCode *code, GError **error) {
  SwarfCallKind kind = context->calls.level->call.kind;
  if (kind == SWARF_CALL_M98)
    return swarf_context_return (context, error);
  if (kind != SWARF_CALL_PROGRAM)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("M99 ends only a subroutine that M98 has called"));
  if (!swarf_context_get_rules (context)->m99_ends_program)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("In Eding CNC, M99 is a user’s code, and there is no “SUB m99”"));
  swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                               _ ("M99 outside a subroutine ends the program here. It does not start again"));
  context->has_ended = TRUE;
  return TRUE;
}

const SwarfCode swarf_call_codes[] = {
  { 'M', SWARF_M98, SWARF_GROUP_STOP, run_call, .takes = SWARF_WORD ('P') | SWARF_WORD ('L') | SWARF_WORD ('Q') },
  { 'M', SWARF_M99, SWARF_GROUP_STOP, run_return, .refuses = SWARF_WORD ('P') },
  { 0 },
};
