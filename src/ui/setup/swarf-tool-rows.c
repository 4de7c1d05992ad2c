#include "ui/setup/swarf-rows.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-roles.h"

#define MAX_FIELDS 8
#define NUMBER_PX 84
#define DESCRIPTION_PX 132
#define TOOL_PX 68
#define ANY_AXIS (-1)

enum {
  MILL = 1,
  LATHE = 2,
};

typedef struct {
  const char *section;
  guint machines;
  int axis;         /* That the machine must have. */
  const char *name; /* As in the file. */
  const char *title, *hint;
  gboolean is_whole;
  const char *inch_hint; /* Only a length has one. */
} Field;

/* clang-format off */
static const Field fields[] = {
  { "size", MILL, ANY_AXIS, "D", N_("Diameter"), N_("Diameter, in mm"),
    .inch_hint = N_("Diameter, in inches") },
  { "size", MILL, ANY_AXIS, "diameter-wear", N_("Ø wear"), N_("Wear that is added to the diameter, in mm"),
    .inch_hint = N_("Wear that is added to the diameter, in inches") },
  { "size", MILL, ANY_AXIS, "Z", N_("Length"), N_("Length, in mm"),
    .inch_hint = N_("Length, in inches") },
  { "size", LATHE, ANY_AXIS, "X", N_("X offset"), N_("X offset, as a radius in mm"),
    .inch_hint = N_("X offset, as a radius in inches") },
  { "size", LATHE, ANY_AXIS, "x-wear", N_("X wear"), N_("Wear that is added to the X offset, in mm"),
    .inch_hint = N_("Wear that is added to the X offset, in inches") },
  { "size", LATHE, ANY_AXIS, "Z", N_("Z offset"), N_("Z offset, in mm"),
    .inch_hint = N_("Z offset, in inches") },
  { "size", MILL | LATHE, ANY_AXIS, "z-wear", N_("Z wear"), N_("Wear that is added to Z, in mm; negative cuts deeper"),
    .inch_hint = N_("Wear that is added to Z, in inches; negative cuts deeper") },
  { "shape", MILL, ANY_AXIS, "shape", N_("Shape"), N_("Shape; each press gives the next") },
  { "shape", MILL, ANY_AXIS, "corner-radius", N_("Corner R"), N_("Corner radius of a bull nose, in mm"),
    .inch_hint = N_("Corner radius of a bull nose, in inches") },
  { "shape", MILL, ANY_AXIS, "tip-angle", N_("Tip angle"), N_("Angle of a cone’s point, in degrees") },
  { "shape", LATHE, ANY_AXIS, "D", N_("Nose Ø"), N_("Diameter of the nose, in mm"),
    .inch_hint = N_("Diameter of the nose, in inches") },
  { "shape", LATHE, ANY_AXIS, "Q", N_("Tip"), N_("Orientation of the tip, from 0 to 9"), TRUE },
  { "shape", LATHE, ANY_AXIS, "I", N_("Front°"), N_("Front angle, in degrees") },
  { "shape", LATHE, ANY_AXIS, "J", N_("Back°"), N_("Back angle, in degrees") },
  { "holder", MILL, ANY_AXIS, "flute-length", N_("Flutes"), N_("Length of the flutes, in mm; 0 if not known"),
    .inch_hint = N_("Length of the flutes, in inches; 0 if not known") },
  { "holder", MILL | LATHE, ANY_AXIS, "stick-out", N_("Stick-out"),
    N_("From the tip to the holder, in mm; 0 if not known"),
    .inch_hint = N_("From the tip to the holder, in inches; 0 if not known") },
  { "holder", MILL | LATHE, ANY_AXIS, "holder-diameter", N_("Holder Ø"),
    N_("Diameter of the holder or its nut, in mm"),
    .inch_hint = N_("Diameter of the holder or its nut, in inches") },
  { "place", MILL | LATHE, ANY_AXIS, "P", N_("Pocket"), N_("Pocket in the changer"), TRUE },
  { "place", LATHE, ANY_AXIS, "diameter-wear", N_("Ø wear"), N_("Wear that is added to the diameter, in mm"),
    .inch_hint = N_("Wear that is added to the diameter, in inches") },
  { "place", MILL, SWARF_AXIS_X, "X", N_("X offset"), N_("X offset, in mm"),
    .inch_hint = N_("X offset, in inches") },
  { "place", MILL, SWARF_AXIS_X, "x-wear", N_("X wear"), N_("Wear that is added to the X offset, in mm"),
    .inch_hint = N_("Wear that is added to the X offset, in inches") },
  { "place", MILL | LATHE, SWARF_AXIS_Y, "Y", N_("Y offset"), N_("Y offset, in mm"),
    .inch_hint = N_("Y offset, in inches") },
  { "place", MILL | LATHE, SWARF_AXIS_A, "A", N_("A offset"), N_("A offset, in degrees") },
  { "place", MILL | LATHE, SWARF_AXIS_A, "A", N_("A offset"), N_("A offset, in mm"),
    .inch_hint = N_("A offset, in inches") },
  { "place", MILL | LATHE, SWARF_AXIS_B, "B", N_("B offset"), N_("B offset, in degrees") },
  { "place", MILL | LATHE, SWARF_AXIS_B, "B", N_("B offset"), N_("B offset, in mm"),
    .inch_hint = N_("B offset, in inches") },
  { "place", MILL | LATHE, SWARF_AXIS_C, "C", N_("C offset"), N_("C offset, in degrees") },
  { "place", MILL | LATHE, SWARF_AXIS_C, "C", N_("C offset"), N_("C offset, in mm"),
    .inch_hint = N_("C offset, in inches") },
};
/* clang-format on */

static const char *const shape_titles[] = {
  [SWARF_TOOL_FLAT] = N_ ("Flat"),
  [SWARF_TOOL_BALL] = N_ ("Ball"),
  [SWARF_TOOL_BULL] = N_ ("Bull"),
  [SWARF_TOOL_CONE] = N_ ("Cone"),
};

static gboolean is_shown (const Field *field, const SwarfProfile *profile, const char *section) {
  return g_str_equal (field->section, section) && (field->machines & (profile->is_lathe ? LATHE : MILL)) != 0 &&
         (field->axis == ANY_AXIS || (profile->axes[field->axis].enabled &&
                                      swarf_roles_is_linear (profile, field->axis) == (field->inch_hint != NULL)));
}

static const char *make_hint (SwarfTable *table, const SwarfTool *tool, const char *what) {
  /* Translators: %s is such as "Length, in mm". */
  return swarf_table_printf (table, _ ("Tool %u: %s"), tool->number, what);
}

static SwarfTableCell make_shape (SwarfTable *table, const SwarfTool *tool, gboolean is_off) {
  const char *next = swarf_tool_shape_to_string ((tool->shape + 1) % G_N_ELEMENTS (shape_titles));
  return (SwarfTableCell){ SWARF_CELL_BUTTON, _ (shape_titles[tool->shape]),
                           .argument = swarf_table_printf (table, "%u shape=%s", tool->number, next),
                           .is_off = is_off };
}

static SwarfTableCell make_value (SwarfTable *table, const SwarfProfile *profile, const SwarfTool *tool,
                                  const Field *field) {
  double value = swarf_tool_get_value (tool, field->name);
  SwarfTableCell cell = field->inch_hint != NULL ? swarf_table_make_length (table, profile, value)
                                                 : swarf_table_make_number (table, profile, value);
  cell.argument = swarf_table_printf (table, "%u %s=", tool->number, field->name);
  cell.text = field->is_whole ? cell.value : cell.text;
  return cell;
}

static void add_row (SwarfTable *table, const SwarfStatus *status, const SwarfTool *tool, const Field *const *shown) {
  gboolean is_off = !swarf_status_accepts (status, SWARF_REQUEST_EDIT_WORK, NULL);
  gboolean is_fitted = tool->number == status->work->tool_in_spindle;
  const char *number = swarf_table_printf (table, "%u", tool->number);
  const char *description = tool->description != NULL ? tool->description : "";
  swarf_table_add_cell (table, &(SwarfTableCell){ SWARF_CELL_NUMBER, swarf_table_printf (table, "T%s", number), NULL,
                                                  make_hint (table, tool, _ ("Number")), "machine.set-tool",
                                                  swarf_table_printf (table, "%s T=", number), number,
                                                  is_fitted ? "on" : NULL });
  swarf_table_add_cell (table,
                        &(SwarfTableCell){ SWARF_CELL_TEXT, description[0] != '\0' ? description : _ ("No description"),
                                           NULL, make_hint (table, tool, _ ("Description")), "machine.set-tool",
                                           swarf_table_printf (table, "%s description=", number), description,
                                           description[0] != '\0' ? NULL : "faint" });
  for (; *shown != NULL; shown++) {
    SwarfTableCell cell = g_str_equal ((*shown)->name, "shape") ? make_shape (table, tool, is_off)
                                                                : make_value (table, status->profile, tool, *shown);
    cell.action = "machine.set-tool";
    cell.hint = make_hint (table, tool, _ (cell.is_in_inches ? (*shown)->inch_hint : (*shown)->hint));
    swarf_table_add_cell (table, &cell);
  }
  swarf_table_add_cell (
      table,
      &(SwarfTableCell){ SWARF_CELL_BUTTON, NULL, "object-select-symbolic",
                         make_hint (table, tool, _ ("Name it as the tool in the spindle. Nothing moves")),
                         "machine.tool-in-spindle", number, .css_class = is_fitted ? "on" : NULL, .is_off = is_off });
  swarf_table_add_cell (table, &(SwarfTableCell){ SWARF_CELL_BUTTON, NULL, "user-trash-symbolic",
                                                  make_hint (table, tool, _ ("Remove it from the table")),
                                                  "machine.remove-tool", number, .is_off = is_off });
}

gboolean swarf_rows_fill_tools (SwarfTable *table, const SwarfStatus *status, const char *section) {
  const SwarfToolTable *tools = &status->work->tools;
  const Field *shown[MAX_FIELDS + 1] = { NULL };
  SwarfTableColumn columns[MAX_FIELDS + 4] = { { _ ("Tool"), TOOL_PX, FALSE, 0.5F },
                                               { _ ("Description"), DESCRIPTION_PX, TRUE, 0.0F } };
  guint n_columns = 2;
  for (gsize i = 0, n_shown = 0; i < G_N_ELEMENTS (fields) && n_shown < MAX_FIELDS; i++)
    if (is_shown (&fields[i], status->profile, section)) {
      shown[n_shown++] = &fields[i];
      const char *title = _ (fields[i].title);
      columns[n_columns++] =
          (SwarfTableColumn){ fields[i].inch_hint != NULL ? swarf_table_title_lengths (status->profile, title) : title,
                              NUMBER_PX, FALSE, g_str_equal (fields[i].name, "shape") ? 0.5F : 1.0F };
    }
  columns[n_columns++] = (SwarfTableColumn){ "", SWARF_TABLE_ICON_PX };
  columns[n_columns++] = (SwarfTableColumn){ "", SWARF_TABLE_ICON_PX };
  swarf_table_begin (table, status, columns, n_columns);
  for (guint i = 0; i < tools->n_tools; i++)
    if (swarf_table_add_row (table))
      add_row (table, status, &tools->tools[i], shown);
  return swarf_table_end (table, tools->n_tools > 0 ? NULL
                                                    : _ ("The table is empty. Add a tool, or import a tool.tbl. With "
                                                         "no table, zero Z after each change of tool."));
}
