#include "core/gcode/swarf-log.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-keyword.h"

#define DECIMALS 6
#define MACH3_PROBE_FILE "probe-points.csv"

static gboolean is_plain_name (const char *name) {
  for (const char *at = name; *at != '\0'; at++)
    if (g_ascii_iscntrl (*at) || strchr ("/\\:", *at) != NULL)
      return FALSE;
  return name[0] != '\0' && name[0] != '.' && strlen (name) < SWARF_FILE_NAME_SIZE;
}

void swarf_context_queue_write (SwarfContext *context, const char *name, gboolean empties, char *text) {
  SwarfOp *op = swarf_context_queue (context, SWARF_OP_WRITE);
  g_strlcpy (op->file.name, name, sizeof op->file.name);
  op->file.empties = empties;
  op->text = text;
}

gboolean swarf_context_check_file_name (const SwarfContext *self, const char *name, GError **error) {
  if (is_plain_name (name))
    return TRUE;
  g_autofree char *folder = swarf_profile_dup_data_folder (self->job.profile);
  return swarf_fail (error, SWARF_ERROR_PROGRAM,
                     _ ("“%s” is not a plain file name, such as “log.txt”. A program may write only in %s"), name,
                     folder);
}

/* Writing nothing makes the file, and shows at this line whether it can be written. */
static gboolean open_file (SwarfContext *context, char *slot, const char *name, gboolean empties, GError **error) {
  if (!swarf_context_check_file_name (context, name, error))
    return FALSE;
  g_strlcpy (slot, name, SWARF_FILE_NAME_SIZE);
  swarf_context_queue_write (context, name, empties, g_strdup (""));
  return TRUE;
}

static char *describe_point (const double *values, guint n_values, const char *separator, const char *end) {
  GString *line = g_string_new (NULL);
  for (guint i = 0; i < n_values; i++)
    g_string_append_printf (line, "%s%s", i > 0 ? separator : "", swarf_number_fixed (values[i], DECIMALS).text);
  return g_string_free (g_string_append (line, end), FALSE);
}

/* LinuxCNC's form has nine columns, of which U, V and W are the last. */
void swarf_context_log_probe (SwarfContext *self, const SwarfPoint *point) {
  const SwarfLogs *logs = &self->logs;
  if (logs->probe_name[0] == '\0')
    return;
  swarf_context_queue_write (self, logs->probe_name, FALSE,
                             logs->probe_file_is_csv
                                 ? describe_point (point->axis, swarf_profile_count_axes (self->job.profile), ",", "\n")
                                 : describe_point (point->axis, SWARF_N_AXES, " ", " 0.000000 0.000000 0.000000\n"));
}

/* LinuxCNC's comments */

static gboolean run_log_open (SwarfContext *context, const char *text, GError **error) {
  return open_file (context, context->logs.log_name, text, TRUE, error);
}

static gboolean run_log_append (SwarfContext *context, const char *text, GError **error) {
  return open_file (context, context->logs.log_name, text, FALSE, error);
}

static gboolean run_log_close (SwarfContext *context, const char *text, GError **error) {
  context->logs.log_name[0] = '\0';
  return TRUE;
}

/* With no file open it is a comment like any other, which is how programs switch their logging off. */
static gboolean run_log (SwarfContext *context, const char *text, GError **error) {
  if (context->logs.log_name[0] == '\0')
    return TRUE;
  g_autofree char *filled = swarf_context_fill_in (context, text);
  swarf_context_queue_write (context, context->logs.log_name, FALSE, g_strconcat (filled, "\n", NULL));
  return TRUE;
}

static gboolean run_probe_open (SwarfContext *context, const char *text, GError **error) {
  context->logs.probe_file_is_csv = FALSE;
  return open_file (context, context->logs.probe_name, text, TRUE, error);
}

static gboolean run_probe_close (SwarfContext *context, const char *text, GError **error) {
  context->logs.probe_name[0] = '\0';
  return TRUE;
}

typedef struct {
  const char *opening;
  gboolean (*run) (SwarfContext *context, const char *text, GError **error);
} Comment;

static const Comment *find_comment (const char *text) {
  static const Comment comments[] = {
    { "logopen,", run_log_open }, { "logappend,", run_log_append }, { "logclose", run_log_close },
    { "log,", run_log },          { "probeopen ", run_probe_open }, { "probeclose", run_probe_close },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (comments); i++)
    if (g_ascii_strncasecmp (text, comments[i].opening, strlen (comments[i].opening)) == 0)
      return &comments[i];
  return NULL;
}

gboolean swarf_is_log_comment (const char *text) {
  return find_comment (text) != NULL;
}

gboolean swarf_context_run_log_comment (SwarfContext *self, const char *text, GError **error) {
  const Comment *comment = find_comment (text);
  return comment == NULL || comment->run (self, swarf_skip_blanks (text + strlen (comment->opening)), error);
}

/* Mach3's codes */

static gboolean run_record_probes (SwarfContext *context, const SwarfCode *code, GError **error) {
  context->logs.probe_file_is_csv = TRUE;
  return open_file (context, context->logs.probe_name, MACH3_PROBE_FILE, TRUE, error);
}

/* On many lathes M41 changes gear, which must not pass in silence. */
static gboolean run_end_recording (SwarfContext *context, const SwarfCode *code, GError **error) {
  if (context->logs.probe_name[0] == '\0')
    swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                 _ ("M41 does nothing here: it ends the record of probed points that M40 begins"));
  return run_probe_close (context, NULL, error);
}

const SwarfCode swarf_log_codes[] = {
  { 'M', 400, SWARF_GROUP_SIGNAL, run_record_probes },
  { 'M', 410, SWARF_GROUP_SIGNAL, run_end_recording },
  { 0 },
};

/* Eding CNC's commands */

/* A name, and then 0 to start the file anew or 1 to add to it. */
static gboolean open_named_file (SwarfContext *context, char *slot, const char *subject, SwarfScanner *arguments) {
  g_autofree char *name = swarf_scanner_read_string (arguments, subject);
  guint appends = TRUE;
  return name != NULL &&
         (swarf_scanner_is_at_end (arguments) || swarf_scanner_read_whole (arguments, subject, 0, 1, &appends)) &&
         open_file (context, slot, name, !appends, arguments->error);
}

static gboolean run_log_file (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                              GError **error) {
  return open_named_file (context, context->logs.log_name, keyword->name, arguments);
}

static gboolean run_log_message (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                                 GError **error) {
  if (context->logs.log_name[0] == '\0')
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("LogMsg has no file to write to: put LogFile before it"));
  g_autofree char *text = swarf_scanner_read_message (arguments);
  if (text != NULL)
    swarf_context_queue_write (context, context->logs.log_name, FALSE, g_strconcat (text, "\n", NULL));
  return text != NULL;
}

static gboolean run_store_position (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                                    GError **error) {
  char name[SWARF_FILE_NAME_SIZE];
  if (!open_named_file (context, name, keyword->name, arguments))
    return FALSE;
  SwarfPoint point = swarf_context_read_flat (context, &context->position);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    point.axis[axis] /= swarf_context_get_axis_unit (context, axis);
  swarf_context_queue_write (context, name, FALSE,
                             describe_point (point.axis, swarf_profile_count_axes (context->job.profile), " ", "\n"));
  return TRUE;
}

const SwarfKeyword swarf_log_keywords[] = {
  { "LogFile", run_log_file },
  { "LogMsg", run_log_message },
  { "SP", run_store_position },
  { 0 },
};
