#include "core/gcode/swarf-parameters.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-system-parameter.h"

/* Each hand-over copies the work state. A job gets this many at once, and then one more for each so many blocks, so
 * that a loop which counts in a kept parameter is not slowed by it. */
#define N_FREE_HANDOVERS 500
#define BLOCKS_PER_HANDOVER 200

static gboolean is_global (const char *name) {
  return name[0] == '_';
}

void swarf_parameters_take_kept (SwarfParameters *self, const SwarfWorkState *work) {
  memcpy (&self->memory->numbered[SWARF_FIRST_KEPT_PARAMETER], work->kept_parameters, sizeof work->kept_parameters);
  self->n_changes++;
}

/* The memory holds the local names of typed lines too, which go on as one long program. */
void swarf_parameters_init (SwarfParameters *self, const SwarfWorkState *work, gboolean is_mdi) {
  *self = (SwarfParameters){ swarf_memory_copy (work->memory), swarf_names_new () };
  swarf_parameters_take_kept (self, work);
  GHashTableIter iter;
  g_hash_table_iter_init (&iter, self->memory->named);
  for (gpointer name, value; g_hash_table_iter_next (&iter, &name, &value);) {
    if (is_global (name))
      continue;
    if (is_mdi)
      swarf_names_set (self->locals, name, *(double *)value);
    g_hash_table_iter_remove (&iter);
  }
  self->n_named = g_hash_table_size (self->memory->named) + g_hash_table_size (self->locals);
}

void swarf_parameters_clear (SwarfParameters *self) {
  g_clear_pointer (&self->memory, swarf_memory_unref);
  g_clear_pointer (&self->locals, g_hash_table_unref);
}

void swarf_parameters_replace_locals (SwarfParameters *self, GHashTable *locals) {
  if (self->locals != NULL) {
    self->n_named -= g_hash_table_size (self->locals);
    g_hash_table_unref (self->locals);
  }
  self->locals = locals;
  self->n_changes++;
}

static const SwarfSystemParameter *find_system (SwarfContext *self, guint number) {
  if (self->dialect_is_guess && swarf_system_parameter_is_disputed (number)) {
    g_autofree char *construct = g_strdup_printf ("#%u", number);
    swarf_context_settle (self, construct);
  }
  return swarf_system_parameter_find (number, self->dialect);
}

double swarf_context_get_numbered (SwarfContext *self, guint number) {
  g_return_val_if_fail (number >= 1 && number <= SWARF_LAST_PARAMETER, 0.0);
  const SwarfSystemParameter *row = find_system (self, number);
  if (row != NULL)
    return row->get (self, row->value + (int)(number - row->first));
  return self->parameters.memory->numbered[number];
}

static gboolean set_system (SwarfContext *self, const SwarfSystemParameter *row, guint number, double value,
                            GError **error) {
  if (row->set != NULL && fabs (value) < SWARF_MAX_VALUE)
    return row->set (self, row->value + (int)(number - row->first), value, error);
  g_autofree char *name = row->name != NULL ? g_strdup_printf ("#<%s>", row->name) : g_strdup_printf ("#%u", number);
  if (row->set != NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The value for %s is too large"), name);
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s shows the state of the control, and cannot be set"), name);
}

gboolean swarf_context_set_numbered (SwarfContext *self, guint number, double value, GError **error) {
  g_return_val_if_fail (number >= 1 && number <= SWARF_LAST_PARAMETER && isfinite (value), TRUE);
  const SwarfSystemParameter *row = find_system (self, number);
  if (row != NULL)
    return set_system (self, row, number, value, error);
  SwarfParameters *parameters = &self->parameters;
  if (parameters->memory->numbered[number] != value) {
    gboolean is_kept = number - SWARF_FIRST_KEPT_PARAMETER < SWARF_N_KEPT_PARAMETERS;
    *(is_kept ? &parameters->kept_have_changed : &parameters->has_changed) = TRUE;
    parameters->n_changes++;
  }
  parameters->memory->numbered[number] = value;
  return TRUE;
}

static double *find_named (const SwarfParameters *self, const char *name) {
  GHashTable *names = is_global (name) ? self->memory->named : self->locals;
  return names != NULL ? g_hash_table_lookup (names, name) : NULL;
}

gboolean swarf_context_has_named (SwarfContext *self, const char *name) {
  return find_named (&self->parameters, name) != NULL || swarf_system_parameter_find_named (name) != NULL;
}

gboolean swarf_context_get_named (SwarfContext *self, const char *name, double *value, GError **error) {
  const double *slot = find_named (&self->parameters, name);
  const SwarfSystemParameter *row = slot == NULL ? swarf_system_parameter_find_named (name) : NULL;
  if (slot != NULL || row != NULL) {
    *value = slot != NULL ? *slot : row->get (self, row->value);
    return TRUE;
  }
  if (g_str_has_prefix (name, "_hal[") || g_str_has_prefix (name, "_ini["))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("#<%s> reads a HAL pin or an INI setting, which only LinuxCNC has. Write the value itself"),
                       name);
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The parameter #<%s> has not been set"), name);
}

gboolean swarf_context_set_named (SwarfContext *self, const char *name, double value, GError **error) {
  SwarfParameters *parameters = &self->parameters;
  parameters->has_changed |= is_global (name) || self->job.is_mdi;
  parameters->n_changes++;
  double *slot = find_named (parameters, name);
  if (slot != NULL) {
    *slot = value;
    return TRUE;
  }
  const SwarfSystemParameter *row = swarf_system_parameter_find_named (name);
  if (row != NULL)
    return set_system (self, row, 0, value, error);
  if (parameters->n_named >= SWARF_MAX_NAMED_PARAMETERS)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The program has more than %d named parameters"),
                       SWARF_MAX_NAMED_PARAMETERS);
  parameters->n_named++;
  if (!is_global (name) && parameters->locals == NULL)
    parameters->locals = swarf_names_new ();
  swarf_names_set (is_global (name) ? parameters->memory->named : parameters->locals, name, value);
  return TRUE;
}

gboolean swarf_context_get_parameter (SwarfContext *self, const SwarfParameter *parameter, double *value,
                                      GError **error) {
  if (parameter->number == 0)
    return swarf_context_get_named (self, parameter->name, value, error);
  *value = swarf_context_get_numbered (self, parameter->number);
  return TRUE;
}

gboolean swarf_context_set_parameter (SwarfContext *self, const SwarfParameter *parameter, double value,
                                      GError **error) {
  return parameter->number == 0 ? swarf_context_set_named (self, parameter->name, value, error)
                                : swarf_context_set_numbered (self, parameter->number, value, error);
}

static void hand_over_memory (SwarfContext *self) {
  SwarfMemory *memory = swarf_memory_copy (self->parameters.memory);
  if (self->job.is_mdi && self->parameters.locals != NULL) {
    GHashTableIter iter;
    g_hash_table_iter_init (&iter, self->parameters.locals);
    for (gpointer name, value; g_hash_table_iter_next (&iter, &name, &value);)
      swarf_names_set (memory->named, name, *(double *)value);
  }
  SwarfWorkState *work = swarf_context_edit_work (self);
  g_clear_pointer (&work->memory, swarf_memory_unref);
  work->memory = memory;
}

void swarf_context_hand_over_parameters (SwarfContext *self) {
  SwarfParameters *parameters = &self->parameters;
  if (self->has_ended && parameters->has_changed)
    hand_over_memory (self);
  if (parameters->kept_have_changed &&
      (self->has_ended || parameters->n_handovers < N_FREE_HANDOVERS + self->n_blocks / BLOCKS_PER_HANDOVER))
    swarf_context_hand_over_kept (self);
}

void swarf_context_hand_over_kept (SwarfContext *self) {
  SwarfParameters *parameters = &self->parameters;
  if (!parameters->kept_have_changed)
    return;
  SwarfWorkState *work = swarf_context_edit_work (self);
  memcpy (work->kept_parameters, &parameters->memory->numbered[SWARF_FIRST_KEPT_PARAMETER],
          sizeof work->kept_parameters);
  parameters->kept_have_changed = FALSE;
  parameters->n_handovers++;
}
