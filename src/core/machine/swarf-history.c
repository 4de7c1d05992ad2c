#include "core/machine/swarf-history.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-text.h"
#include "core/profile/swarf-applied-offset.h"

#define MAX_CHANGES 32
#define MAX_NAMES_SHOWN 2
#define FIELD(field) G_STRUCT_OFFSET (SwarfWorkState, field), sizeof ((SwarfWorkState *)NULL)->field

typedef struct {
  SwarfWorkState *before, *after;
  const char *subject;
} Change;

/* One walk over all that differs between two states serves both to name a change and to take it back. */
typedef struct {
  const SwarfWorkState *before, *after;
  SwarfWorkState *now; /* NULL: only the names are wanted. */
  GPtrArray *names;
  gboolean has_conflict; /* Something in `now` is no longer as in `after`. */
} Walk;

static const struct {
  const char *name;
  gsize offset, size;
} fields[] = {
  { "G92", FIELD (g92_offset) },   { "G92", FIELD (g92_applied) }, { "G28", FIELD (g28_position) },
  { "G30", FIELD (g30_position) }, { "G51", FIELD (scaling) },     { "G68", FIELD (rotation) },
};

static void note (Walk *walk, char *name) {
  if (g_ptr_array_find_with_equal_func (walk->names, name, g_str_equal, NULL))
    g_free (name);
  else
    g_ptr_array_add (walk->names, name);
}

/* This and the next return whether the change touched it. Values are only ever copied, so their bytes can be compared.
 */
static gboolean visit_bytes (Walk *walk, gsize offset, gsize size) {
  const char *before = (const char *)walk->before + offset, *after = (const char *)walk->after + offset;
  if (memcmp (before, after, size) == 0)
    return FALSE;
  if (walk->now != NULL) {
    walk->has_conflict |= memcmp ((char *)walk->now + offset, after, size) != 0;
    memcpy ((char *)walk->now + offset, before, size);
  }
  return TRUE;
}

static gboolean visit_tool (Walk *walk, guint number) {
  const SwarfTool *before = swarf_tool_table_find (&walk->before->tools, number);
  const SwarfTool *after = swarf_tool_table_find (&walk->after->tools, number);
  if (swarf_tool_equal (before, after))
    return FALSE;
  if (walk->now == NULL)
    return TRUE;
  walk->has_conflict |= !swarf_tool_equal (swarf_tool_table_find (&walk->now->tools, number), after);
  swarf_tool_table_remove (&walk->now->tools, number);
  SwarfTool *row = before != NULL ? swarf_tool_table_ensure (&walk->now->tools, number) : NULL;
  if (row != NULL)
    *row = *before;
  walk->has_conflict |= before != NULL && row == NULL;
  return TRUE;
}

/* New rows first: taking them out makes room for the old ones. */
static void visit_tools (Walk *walk) {
  const SwarfToolTable *before = &walk->before->tools, *after = &walk->after->tools;
  for (guint i = 0; i < after->n_tools; i++)
    if (visit_tool (walk, after->tools[i].number))
      note (walk, g_strdup_printf ("T%u", after->tools[i].number));
  for (guint i = 0; i < before->n_tools; i++)
    if (swarf_tool_table_find (after, before->tools[i].number) == NULL && visit_tool (walk, before->tools[i].number))
      note (walk, g_strdup_printf ("T%u", before->tools[i].number));
  if (walk->now != NULL)
    swarf_tool_table_sort (&walk->now->tools);
  if (visit_bytes (walk, FIELD (tool_in_spindle)))
    note (walk, g_strdup_printf ("T%u", walk->after->tool_in_spindle));
}

static void visit_offsets (Walk *walk) {
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++) {
    gboolean has_changed = FALSE;
    for (gsize at = 0; at < sizeof (SwarfWorkSystem); at += sizeof (double))
      has_changed |= visit_bytes (walk, G_STRUCT_OFFSET (SwarfWorkState, systems) + i * sizeof (SwarfWorkSystem) + at,
                                  sizeof (double));
    if (has_changed)
      note (walk, swarf_work_system_dup_name (i));
  }
  if (visit_bytes (walk, FIELD (active_system)))
    note (walk, swarf_work_system_dup_name (walk->after->active_system));
  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    if (visit_bytes (walk, fields[i].offset, fields[i].size))
      note (walk, g_strdup (fields[i].name));
}

static void note_memory (Walk *walk) {
  const SwarfMemory *before = walk->before->memory, *after = walk->after->memory;
  if (after == NULL)
    return;
  for (guint number = 1; number <= SWARF_LAST_PARAMETER; number++)
    if (after->numbered[number] != (before != NULL ? before->numbered[number] : 0.0))
      note (walk, g_strdup_printf ("#%u", number));
  GHashTableIter iter;
  g_hash_table_iter_init (&iter, after->named);
  for (gpointer name, value; g_hash_table_iter_next (&iter, &name, &value);) {
    const double *old = before != NULL ? g_hash_table_lookup (before->named, name) : NULL;
    if (old == NULL || *old != *(double *)value)
      note (walk, g_strdup_printf ("#<%s>", (char *)name));
  }
}

/* The parameters that are not kept go back only as a whole, so only until something else sets any. */
static void visit_parameters (Walk *walk) {
  for (guint i = 0; i < SWARF_N_KEPT_PARAMETERS; i++)
    if (visit_bytes (walk, G_STRUCT_OFFSET (SwarfWorkState, kept_parameters) + i * sizeof (double), sizeof (double)))
      note (walk, g_strdup_printf ("#%u", SWARF_FIRST_KEPT_PARAMETER + i));
  if (walk->before->memory == walk->after->memory)
    return;
  note_memory (walk);
  if (walk->now == NULL)
    return;
  walk->has_conflict |= walk->now->memory != walk->after->memory;
  g_clear_pointer (&walk->now->memory, swarf_memory_unref);
  walk->now->memory = walk->before->memory != NULL ? swarf_memory_ref (walk->before->memory) : NULL;
}

static gboolean applies_alike (const SwarfWorkState *a, const SwarfWorkState *b) {
  return a->tool_offset_is_on == b->tool_offset_is_on && swarf_point_equal (&a->tool_offset, &b->tool_offset);
}

static void visit_all (Walk *walk) {
  visit_offsets (walk);
  visit_tools (walk);
  visit_parameters (walk);
  if (walk->names->len > 0 || applies_alike (walk->before, walk->after))
    return;
  note (walk, g_strdup (walk->after->tool_offset_is_on ? "G43" : "G49"));
  walk->has_conflict |= walk->now != NULL && (!applies_alike (walk->now, walk->after) ||
                                              walk->now->tool_in_spindle != walk->after->tool_in_spindle);
}

static void free_change (gpointer data) {
  Change *change = data;
  swarf_work_state_unref (change->before);
  swarf_work_state_unref (change->after);
  g_free (change);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Change, free_change)

void swarf_history_clear (SwarfHistory *self) {
  g_queue_clear_full (&self->changes, free_change);
}

void swarf_history_record (SwarfHistory *self, SwarfWorkState *before, SwarfWorkState *after) {
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  visit_all (&(Walk){ before, after, NULL, names });
  if (names->len == 0)
    return;
  if (names->len > MAX_NAMES_SHOWN) {
    g_ptr_array_set_size (names, MAX_NAMES_SHOWN);
    g_ptr_array_add (names, g_strdup ("…"));
  }
  g_ptr_array_add (names, NULL);
  g_autofree char *subject = g_strjoinv (", ", (char **)names->pdata);
  Change change = { swarf_work_state_ref (before), swarf_work_state_ref (after), swarf_text_intern (subject) };
  g_queue_push_tail (&self->changes, g_memdup2 (&change, sizeof change));
  if (self->changes.length > MAX_CHANGES)
    free_change (g_queue_pop_head (&self->changes));
}

const char *swarf_history_get_latest (const SwarfHistory *self) {
  return self->changes.tail != NULL ? ((const Change *)self->changes.tail->data)->subject : NULL;
}

/* If a program has applied another offset since, that one follows the tools as after any change. */
static gboolean undo_applied_offset (const Change *change, const SwarfWorkState *now, SwarfWorkState *undone,
                                     GError **error) {
  const SwarfWorkState *before = change->before;
  if (!applies_alike (now, change->after) || now->tool_in_spindle != change->after->tool_in_spindle)
    return swarf_work_state_follow_tools (undone, now, error);
  undone->tool_offset = before->tool_offset;
  undone->tool_offset_is_on = before->tool_offset_is_on;
  undone->offset_is_of_spindle = before->offset_is_of_spindle;
  return TRUE;
}

SwarfWorkState *swarf_history_undo (SwarfHistory *self, SwarfWorkState *now, GError **error) {
  g_autoptr (Change) change = g_queue_pop_tail (&self->changes);
  g_return_val_if_fail (change != NULL, NULL);
  g_autoptr (SwarfWorkState) undone = swarf_work_state_ref (now);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  Walk walk = { change->before, change->after, swarf_work_state_edit (&undone), names };
  visit_all (&walk);
  if (walk.has_conflict) {
    /* Translators: %s is such as "G54" or "T3". */
    swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The change to %s cannot be undone: it has been changed again since"),
                change->subject);
    return NULL;
  }
  return undo_applied_offset (change, now, undone, error) ? g_steal_pointer (&undone) : NULL;
}

/* ---- Remarks ---- */

static gboolean moves_zero_along_offset (const SwarfWorkState *before, const SwarfWorkState *after) {
  SwarfPoint own = swarf_work_state_get_own_offset (after);
  guint system = after->active_system;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (own.axis[axis] != after->tool_offset.axis[axis] &&
        before->systems[system].origin.axis[axis] != after->systems[system].origin.axis[axis])
      return TRUE;
  return FALSE;
}

SwarfDiagnostic *swarf_history_dup_remark (const SwarfWorkState *before, const SwarfWorkState *after,
                                           const SwarfProfile *profile) {
  SwarfPoint own = swarf_work_state_get_own_offset (after), old_own = swarf_work_state_get_own_offset (before);
  g_autofree char *own_text = swarf_tool_offset_to_string (&own, profile),
                  *applied_text = swarf_tool_offset_to_string (&after->tool_offset, profile);
  gboolean matters = !swarf_point_equal (&own, &old_own) || moves_zero_along_offset (before, after);
  gboolean warns = matters && !swarf_work_state_applies_own_offset (after);
  if (!warns && swarf_point_equal (&before->tool_offset, &after->tool_offset))
    return NULL;
  g_autofree char *text =
      warns ? g_strdup_printf (_ ("Tool %u has the offset %s, but %s is applied. G43 applies the tool’s own"),
                               after->tool_in_spindle, own_text, applied_text)
            : g_strdup_printf (_ ("The tool offset applied is now %s"), applied_text);
  return swarf_diagnostic_new (warns ? SWARF_SEVERITY_WARNING : SWARF_SEVERITY_INFO, (SwarfPlace){ 0 }, text);
}
