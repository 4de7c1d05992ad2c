#include "core/setup/swarf-watch.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-number.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-expression.h"
#include "core/gcode/swarf-system-parameter.h"
#include "core/setup/swarf-terms.h"

/* The interpreter's own table gives the values, from a context that runs no line. */
struct _SwarfWatch {
  SwarfContext context;
  gboolean has_job;
};

SwarfWatch *swarf_watch_new (const SwarfStatus *status) {
  SwarfWatch *self = g_new (SwarfWatch, 1);
  SwarfContext *context = &self->context;
  g_autoptr (SwarfSource) source = swarf_source_new ("MDI", "");
  SwarfJob job = swarf_status_make_script (status, source, NULL);
  job.dialect = swarf_profile_get_dialect (status->profile);
  job.run_mode = status->device.is_simulator ? SWARF_RUN_SIMULATOR : SWARF_RUN_CARD;
  swarf_context_init (context, &job);
  context->place.line = status->place.line;
  self->has_job = status->state == SWARF_STATE_RUNNING || status->state == SWARF_STATE_HOLDING || status->has_held_job;
  if (status->glimpse != NULL)
    swarf_glimpse_restore (status->glimpse, context);
  if (status->has_held_job)
    swarf_parameters_take_kept (&context->parameters, status->work);
  return self;
}

void swarf_watch_free (SwarfWatch *self) {
  swarf_context_clear (&self->context);
  g_free (self);
}

static gboolean is_kept (guint number) {
  return number - SWARF_FIRST_KEPT_PARAMETER < SWARF_N_KEPT_PARAMETERS;
}

static gboolean parse (const char *typed, SwarfParameter *parameter, GError **error) {
  g_autofree char *text = g_strstrip (g_strdup (typed));
  const char *bare = text + (text[0] == '#');
  guint64 number = 0;
  *parameter = (SwarfParameter){ 0 };
  if (g_ascii_string_to_unsigned (bare, 10, 1, SWARF_LAST_PARAMETER, &number, NULL)) {
    parameter->number = (guint)number;
    return TRUE;
  }
  g_autofree char *bracketed = bare[0] == '<' ? g_strdup (bare) : g_strdup_printf ("<%s>", bare);
  SwarfScanner scanner = { bracketed };
  gboolean looks_named = bare[0] == '<' || bare[0] == '_' || g_unichar_isalpha (g_utf8_get_char (bare));
  return (looks_named && swarf_scanner_read_name (&scanner, parameter->name) && *scanner.at == '\0') ||
         swarf_fail (error, SWARF_ERROR_USAGE,
                     _ ("“%s” is no parameter. Give a number from 1 to %d, or a name such as #<_depth>"), text,
                     SWARF_LAST_PARAMETER);
}

static char *dup_name (guint number, const char *name) {
  return number != 0 ? g_strdup_printf ("#%u", number) : g_strdup_printf ("#<%s>", name);
}

char *swarf_watch_dup_name (const char *typed, GError **error) {
  SwarfParameter parameter;
  return parse (typed, &parameter, error) ? dup_name (parameter.number, parameter.name) : NULL;
}

gboolean swarf_watch_read (SwarfWatch *self, const char *text, double *value, GError **error) {
  SwarfParameter parameter;
  return parse (text, &parameter, error) && swarf_context_get_parameter (&self->context, &parameter, value, error);
}

/* ---- Listing ---- */

static int compare_names (gconstpointer a, gconstpointer b) {
  return strcmp (*(const char *const *)a, *(const char *const *)b);
}

static void add_own_names (GPtrArray *names, GHashTable *table) {
  GHashTableIter iter;
  g_hash_table_iter_init (&iter, table);
  for (gpointer name; g_hash_table_iter_next (&iter, &name, NULL);)
    if (swarf_system_parameter_find_named (name) == NULL)
      g_ptr_array_add (names, name);
}

static void add_sorted (GStrvBuilder *list, GPtrArray *names, guint max) {
  g_ptr_array_sort (names, compare_names);
  for (guint i = 0; i < MIN (names->len, max); i++) {
    g_autofree char *name = dup_name (0, names->pdata[i]);
    g_strv_builder_add (list, name);
  }
}

GStrv swarf_watch_list_own (SwarfWatch *self, guint max, guint *n_left_out) {
  const SwarfParameters *parameters = &self->context.parameters;
  g_autoptr (GStrvBuilder) list = g_strv_builder_new ();
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  add_own_names (names, parameters->memory->named);
  add_own_names (names, parameters->locals);
  add_sorted (list, names, max);
  guint n_found = names->len;
  for (guint number = 1; number <= SWARF_LAST_PARAMETER; number++)
    if (parameters->memory->numbered[number] != 0.0 && n_found++ < max) {
      g_autofree char *name = dup_name (number, NULL);
      g_strv_builder_add (list, name);
    }
  *n_left_out = n_found - MIN (n_found, max);
  return g_strv_builder_end (list);
}

GStrv swarf_watch_list_system (void) {
  g_autoptr (GStrvBuilder) list = g_strv_builder_new ();
  g_autoptr (GPtrArray) names = swarf_system_parameter_list_names ();
  add_sorted (list, names, G_MAXUINT);
  return g_strv_builder_end (list);
}

/* ---- Setting ---- */

gboolean swarf_watch_can_set (SwarfWatch *self, const char *text, GError **error) {
  SwarfParameter parameter;
  if (!parse (text, &parameter, error))
    return FALSE;
  g_autofree char *name = dup_name (parameter.number, parameter.name);
  if (parameter.number != 0 ? swarf_system_parameter_find (parameter.number, self->context.dialect) != NULL
                            : swarf_system_parameter_find_named (parameter.name) != NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED,
                       _ ("%s shows the state of the control. Change the offset, tool or mode itself"), name);
  return !self->has_job || is_kept (parameter.number) ||
         swarf_fail (error, SWARF_ERROR_REFUSED,
                     _ ("The job has its own copy of %s. In a hold only #%d to #%d can be set"), name,
                     SWARF_FIRST_KEPT_PARAMETER, SWARF_FIRST_KEPT_PARAMETER + SWARF_N_KEPT_PARAMETERS - 1);
}

static gboolean assign (SwarfWorkState *work, const SwarfPoint *position, gconstpointer data, GError **error) {
  const SwarfAssignment *assignment = data;
  guint number = assignment->parameter.number;
  if (is_kept (number)) {
    work->kept_parameters[number - SWARF_FIRST_KEPT_PARAMETER] = assignment->value;
    return TRUE;
  }
  SwarfMemory *memory = swarf_memory_copy (work->memory);
  g_clear_pointer (&work->memory, swarf_memory_unref);
  work->memory = memory;
  if (number != 0)
    memory->numbered[number] = assignment->value;
  else
    swarf_names_set (memory->named, assignment->parameter.name, assignment->value);
  return TRUE;
}

gboolean swarf_edit_set_parameter (SwarfRequest *request, const SwarfStatus *status, const char *text, GError **error) {
  const char *equals = strrchr (text, '=');
  SwarfAssignment assignment = { 0 };
  if (equals == NULL || !swarf_number_parse_typed (equals + 1, &assignment.value) ||
      fabs (assignment.value) >= SWARF_MAX_VALUE)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give a parameter and a number, such as #4001=2.5, not “%s”"),
                       text);
  g_autofree char *name = g_strndup (text, equals - text);
  g_autoptr (SwarfWatch) watch = swarf_watch_new (status);
  return swarf_watch_can_set (watch, name, error) && parse (name, &assignment.parameter, error) &&
         swarf_request_set_edit (request, assign, &assignment, sizeof assignment);
}
