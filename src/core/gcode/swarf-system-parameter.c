#include "core/gcode/swarf-system-parameter.h"

#include "core/profile/swarf-memory.h"

static const SwarfSystemParameter *const families[] = {
  swarf_coordinate_parameters, swarf_machine_parameters, swarf_mode_parameters, swarf_probe_parameters,
  swarf_program_parameters,    swarf_tool_parameters,    swarf_map_parameters,
};

typedef struct {
  const SwarfSystemParameter *numbered[SWARF_LAST_PARAMETER + 1][SWARF_DIALECT_MACH3 + 1];
  GHashTable *named;
} Index;

static void add_row (Index *index, const SwarfSystemParameter *row) {
  if (row->name != NULL) {
    g_assert (!g_hash_table_contains (index->named, row->name));
    g_hash_table_insert (index->named, (gpointer)row->name, (gpointer)row);
    return;
  }
  g_assert (row->first >= 1 && row->first <= row->last && row->last <= SWARF_LAST_PARAMETER);
  for (guint number = row->first; number <= row->last; number++)
    for (int dialect = SWARF_DIALECT_LINUXCNC; dialect <= SWARF_DIALECT_MACH3; dialect++)
      if (row->dialects & SWARF_DIALECT_BIT (dialect)) {
        g_assert (index->numbered[number][dialect] == NULL);
        index->numbered[number][dialect] = row;
      }
}

static const Index *get_index (void) {
  static Index index;
  static gsize is_filled;
  if (g_once_init_enter (&is_filled)) {
    index.named = g_hash_table_new (g_str_hash, g_str_equal);
    for (gsize i = 0; i < G_N_ELEMENTS (families); i++)
      for (const SwarfSystemParameter *row = families[i]; row->get != NULL; row++)
        add_row (&index, row);
    g_once_init_leave (&is_filled, TRUE);
  }
  return &index;
}

const SwarfSystemParameter *swarf_system_parameter_find (guint number, SwarfDialect dialect) {
  return get_index ()->numbered[number][dialect];
}

const SwarfSystemParameter *swarf_system_parameter_find_named (const char *name) {
  return g_hash_table_lookup (get_index ()->named, name);
}

GPtrArray *swarf_system_parameter_list_names (void) {
  GPtrArray *names = g_ptr_array_new ();
  GHashTableIter iter;
  g_hash_table_iter_init (&iter, get_index ()->named);
  for (gpointer name; g_hash_table_iter_next (&iter, &name, NULL);)
    g_ptr_array_add (names, name);
  return names;
}

guint swarf_system_parameter_get_dialects (guint number) {
  guint dialects = 0;
  for (int dialect = SWARF_DIALECT_LINUXCNC; dialect <= SWARF_DIALECT_MACH3; dialect++)
    if (swarf_system_parameter_find (number, dialect) != NULL)
      dialects |= SWARF_DIALECT_BIT (dialect);
  return dialects;
}

gboolean swarf_system_parameter_is_disputed (guint number) {
  const SwarfSystemParameter *const *rows = get_index ()->numbered[number];
  return rows[SWARF_DIALECT_EDING] != rows[SWARF_DIALECT_LINUXCNC] ||
         rows[SWARF_DIALECT_MACH3] != rows[SWARF_DIALECT_LINUXCNC];
}
