/* swarf-cli flatten: the job as plain G-code. */
#include <errno.h>
#include <glib/gi18n-lib.h>

#include "cli/swarf-command.h"
#include "core/gcode/swarf-flatten.h"

/* A program with more operations than this for each line loops, perhaps for ever, and must not fill the disk. */
#define OPS_PER_LINE 4
#define SPARE_OPS 100000
#define CHUNK_BYTES 65536

/* Half a program in a pipe looks like a whole one, so nothing is written until all is checked. A draft that is made in
 * a temporary file during the check saves reading the program twice. */
typedef struct {
  SwarfSink sink;
  FILE *file;
  SwarfFlattener *flattener; /* NULL once the draft is given up. */
  guint64 n_ops_left;
  char buffer[CHUNK_BYTES];
} Draft;

static gboolean add_to_draft (SwarfSink *sink, const SwarfOp *op, GError **error) {
  Draft *self = (Draft *)sink;
  if (self->flattener != NULL &&
      (self->n_ops_left-- == 0 || !swarf_sink_push (swarf_flattener_get_sink (self->flattener), op, NULL)))
    g_clear_pointer (&self->flattener, swarf_flattener_free);
  return TRUE;
}

static void clear_draft (Draft *self) {
  g_clear_pointer (&self->flattener, swarf_flattener_free);
  if (self->file != NULL)
    (void)fclose (self->file);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Draft, clear_draft)

static SwarfExit write_draft (const Draft *self) {
  char chunk[CHUNK_BYTES];
  gsize n_bytes = 0;
  do
    n_bytes = fread (chunk, 1, sizeof chunk, self->file);
  while (n_bytes > 0 && fwrite (chunk, 1, n_bytes, stdout) == n_bytes);
  if (!ferror (self->file))
    return swarf_command_finish_output (SWARF_EXIT_DONE);
  g_autoptr (GError) error =
      g_error_new (G_IO_ERROR, G_IO_ERROR_FAILED, _ ("Cannot write the output: %s"), g_strerror (errno));
  return swarf_command_fail (error);
}

static SwarfExit write_afresh (const SwarfJob *job) {
  g_autoptr (SwarfFlattener) flattener = swarf_flattener_new (stdout, job->profile);
  if (!swarf_command_run_job (job, swarf_flattener_get_sink (flattener)))
    return SWARF_EXIT_FAULT;
  g_autoptr (GError) error = NULL;
  return swarf_flattener_finish (flattener, &error) ? SWARF_EXIT_DONE : swarf_command_fail (error);
}

static SwarfExit run (SwarfInvocation *invocation) {
  const SwarfJob *job = &invocation->job;
  if (!swarf_command_load (invocation))
    return SWARF_EXIT_FAULT;
  g_auto (Draft) draft = { { add_to_draft }, tmpfile () };
  draft.n_ops_left = SPARE_OPS + (guint64)OPS_PER_LINE * swarf_source_get_n_lines (job->source);
  if (draft.file != NULL) {
    (void)setvbuf (draft.file, draft.buffer, _IOFBF, sizeof draft.buffer);
    draft.flattener = swarf_flattener_new (draft.file, job->profile);
  }
  g_autoptr (SwarfPreview) preview = swarf_preview_new_watched (job, &draft.sink);
  swarf_command_print_diagnostics (preview);
  if (!preview->ok)
    return SWARF_EXIT_FAULT;
  gboolean has_draft =
      draft.flattener != NULL && swarf_flattener_finish (draft.flattener, NULL) && fseek (draft.file, 0, SEEK_SET) == 0;
  return has_draft ? write_draft (&draft) : write_afresh (job);
}

const SwarfCommand swarf_flatten_command = {
  "flatten", "PROGRAM", N_ ("Write a program as plain G-code in machine coordinates"), 1, 1, NULL, run,
};
