#include "core/setup/swarf-tool-file.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-text.h"

#define MAX_FILE_BYTES (1 << 20)

/* The window waits for it, so a pipe or a huge file must not be opened. */
static gboolean load (SwarfToolTable *table, const char *path, GError **error) {
  GStatBuf facts;
  if (g_stat (path, &facts) == 0 && (!S_ISREG (facts.st_mode) || facts.st_size > MAX_FILE_BYTES))
    return swarf_fail_in_file (error, path, 0, "%s", _ ("A tool table must be a plain file of 1 MiB at most"));
  return swarf_tool_table_load (table, path, error);
}

static void convert_inches (SwarfTool *tool, guint inch_axes) {
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    if ((inch_axes >> axis & 1) == 0)
      continue;
    tool->offset.axis[axis] *= SWARF_MM_PER_INCH;
    tool->wear.axis[axis] *= SWARF_MM_PER_INCH;
  }
  tool->diameter_mm *= SWARF_MM_PER_INCH;
  tool->diameter_wear_mm *= SWARF_MM_PER_INCH;
  tool->corner_radius_mm *= SWARF_MM_PER_INCH;
  tool->flute_length_mm *= SWARF_MM_PER_INCH;
  tool->stick_out_mm *= SWARF_MM_PER_INCH;
  tool->holder_diameter_mm *= SWARF_MM_PER_INCH;
}

gboolean swarf_tool_file_read (SwarfToolTable *table, const char *path, guint inch_axes, GError **error) {
  if (!load (table, path, error))
    return FALSE;
  for (guint i = 0; i < table->n_tools && inch_axes != 0; i++) {
    g_autoptr (GError) cause = NULL;
    convert_inches (&table->tools[i], inch_axes);
    if (!swarf_tool_validate (&table->tools[i], &cause))
      return swarf_fail_in_file (error, path, 0, "T%u: %s", table->tools[i].number, cause->message);
  }
  swarf_tool_table_sort (table);
  return table->n_tools > 0 || swarf_fail_in_file (error, path, 0, "%s", _ ("The file lists no tools"));
}

gboolean swarf_tool_file_write (const SwarfToolTable *table, const char *path, GError **error) {
  g_autofree SwarfToolTable *old = g_new (SwarfToolTable, 1);
  if (table->n_tools == 0)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The tool table is empty"));
  if (g_file_test (path, G_FILE_TEST_EXISTS) && !load (old, path, NULL))
    return swarf_fail_in_file (error, path, 0, "%s", _ ("It is no tool table, so it is not replaced"));
  g_autoptr (GString) text = g_string_new (NULL);
  for (guint i = 0; i < table->n_tools; i++) {
    g_autofree char *line = swarf_tool_to_string (&table->tools[i]);
    g_string_append_printf (text, "%s\n", line);
  }
  return swarf_text_save (path, text->str, &SWARF_TEXT_FORM_PLAIN, error);
}
