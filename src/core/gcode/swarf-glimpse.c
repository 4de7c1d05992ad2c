#include "core/gcode/swarf-glimpse.h"

#include <string.h>

#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-system-parameter.h"

/* The system parameters that the machine cannot work out from its modes and its work state. */
static const char *const inner_names[] = { "_call_level", "_value", "_value_returned", "_ccomp",
                                           "_feed",       "_rpm",   "_motion_mode" };
#define N_INNER G_N_ELEMENTS (inner_names)

typedef struct {
  char *name; /* NULL for a numbered one. */
  guint number;
  double value;
} Value;

struct _SwarfGlimpse {
  GArray *values; /* Value: those that are set. Shared with the last glimpse if only the inner ones differ. */
  guint64 n_changes;
  SwarfDialect dialect;
  double inner[N_INNER];
};

static void clear_value (gpointer value) {
  g_free (((Value *)value)->name);
}

static void add_names (GArray *values, GHashTable *names) {
  GHashTableIter iter;
  g_hash_table_iter_init (&iter, names);
  for (gpointer name, value; g_hash_table_iter_next (&iter, &name, &value);)
    g_array_append_vals (values, &(Value){ g_strdup (name), 0, *(double *)value }, 1);
}

static GArray *dup_values (const SwarfParameters *parameters) {
  GArray *values = g_array_new (FALSE, FALSE, sizeof (Value));
  g_array_set_clear_func (values, clear_value);
  const double *numbered = parameters->memory->numbered;
  for (guint number = 1; number <= SWARF_LAST_PARAMETER; number++)
    if (numbered[number] != 0.0)
      g_array_append_vals (values, &(Value){ NULL, number, numbered[number] }, 1);
  add_names (values, parameters->memory->named);
  if (parameters->locals != NULL)
    add_names (values, parameters->locals);
  return values;
}

SwarfGlimpse *swarf_context_take_glimpse (SwarfContext *context, const SwarfGlimpse *last) {
  SwarfGlimpse glimpse = { .n_changes = context->parameters.n_changes, .dialect = context->dialect };
  gboolean has_same_values = last != NULL && last->n_changes == glimpse.n_changes;
  gboolean is_same = has_same_values;
  for (gsize i = 0; i < N_INNER; i++) {
    const SwarfSystemParameter *row = swarf_system_parameter_find_named (inner_names[i]);
    glimpse.inner[i] = row->get (context, row->value);
    is_same = is_same && glimpse.inner[i] == last->inner[i];
  }
  if (is_same)
    return NULL;
  glimpse.values = has_same_values ? g_array_ref (last->values) : dup_values (&context->parameters);
  return g_atomic_rc_box_dup (sizeof glimpse, &glimpse);
}

SwarfGlimpse *swarf_glimpse_ref (SwarfGlimpse *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear (gpointer self) {
  g_array_unref (((SwarfGlimpse *)self)->values);
}

void swarf_glimpse_unref (SwarfGlimpse *self) {
  g_atomic_rc_box_release_full (self, clear);
}

guint swarf_glimpse_measure (const SwarfGlimpse *self) {
  return self->values->len;
}

void swarf_glimpse_restore (const SwarfGlimpse *self, SwarfContext *context) {
  SwarfMemory *memory = context->parameters.memory;
  context->dialect = self->dialect;
  memset (memory->numbered, 0, sizeof memory->numbered);
  g_hash_table_remove_all (memory->named);
  swarf_parameters_replace_locals (&context->parameters, swarf_names_new ());
  for (guint i = 0; i < self->values->len; i++) {
    const Value *value = &g_array_index (self->values, Value, i);
    if (value->name == NULL)
      memory->numbered[value->number] = value->value;
    else
      swarf_names_set (value->name[0] == '_' ? memory->named : context->parameters.locals, value->name, value->value);
  }
  /* A name that is set hides the system's. */
  for (gsize i = 0; i < N_INNER; i++)
    swarf_names_set (memory->named, inner_names[i], self->inner[i]);
}
