#include "ui/setup/swarf-rows.h"

#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "core/profile/swarf-roles.h"

/* G54 to G59. The others have a row while they are in use. */
#define N_ALWAYS_SHOWN 6
#define NAME_PX 92
#define NUMBER_PX 88
#define HERE_PX 64

typedef struct {
  const char *name;
  SwarfTableCell first;
  SwarfPoint point;
  const double *rotation_deg; /* NULL if it has none. */
  const char *here_hint;
} Row;

static gboolean has_rotation (const SwarfStatus *status) {
  return status->profile->axes[SWARF_AXIS_X].enabled && status->profile->axes[SWARF_AXIS_Y].enabled;
}

static void begin (SwarfTable *table, const SwarfStatus *status) {
  static const char *const letters[] = { "X", "Y", "Z", "A", "B", "C" };
  static const char *const angles[] = { [SWARF_AXIS_A] = "A°", "B°", "C°" };
  SwarfTableColumn columns[SWARF_N_AXES + 4] = { { _ ("Offset"), NAME_PX, FALSE, 0.5F } };
  guint n_columns = 1;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (status->profile->axes[axis].enabled)
      columns[n_columns++] = (SwarfTableColumn){ swarf_roles_is_linear (status->profile, axis)
                                                     ? swarf_table_title_lengths (status->profile, letters[axis])
                                                     : angles[axis],
                                                 NUMBER_PX, TRUE, 1.0F };
  if (has_rotation (status))
    columns[n_columns++] = (SwarfTableColumn){ _ ("Rotation°"), NUMBER_PX, TRUE, 1.0F };
  columns[n_columns++] = (SwarfTableColumn){ "", HERE_PX, FALSE, 0.5F };
  columns[n_columns++] = (SwarfTableColumn){ "", SWARF_TABLE_ICON_PX };
  swarf_table_begin (table, status, columns, n_columns);
}

static void add_number (SwarfTable *table, const char *name, char letter, SwarfTableCell cell, const char *hint) {
  cell.hint = hint;
  cell.action = "machine.set-offset";
  cell.argument = swarf_table_printf (table, "%s %c=", name, letter);
  swarf_table_add_cell (table, &cell);
}

static void add_axis (SwarfTable *table, const SwarfProfile *profile, const Row *row, SwarfAxis axis) {
  char letter = SWARF_AXIS_LETTERS[axis];
  gboolean is_linear = swarf_roles_is_linear (profile, axis);
  const char *unit = !is_linear ? _ ("degrees") : profile->interface.shows_inches ? _ ("inches") : _ ("mm");
  double value = row->point.axis[axis];
  /* Translators: %c is an axis, the first %s such as "G54", and the second a unit. */
  const char *hint = swarf_table_printf (table, _ ("%c of %s, in %s"), letter, row->name, unit);
  add_number (table, row->name, letter,
              is_linear ? swarf_table_make_length (table, profile, value)
                        : swarf_table_make_number (table, profile, value),
              hint);
}

static void add_clear (SwarfTable *table, const SwarfStatus *status, const char *name) {
  swarf_table_add_cell (
      table, &(SwarfTableCell){ SWARF_CELL_BUTTON, NULL, "edit-clear-symbolic",
                                swarf_table_printf (table, _ ("Clear %s"), name), "machine.clear-offset", name,
                                .is_off = !swarf_status_accepts (status, SWARF_REQUEST_EDIT_WORK, NULL) });
}

static void add_row (SwarfTable *table, const SwarfStatus *status, const Row *row) {
  if (!swarf_table_add_row (table))
    return;
  swarf_table_add_cell (table, &row->first);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (status->profile->axes[axis].enabled)
      add_axis (table, status->profile, row, axis);
  if (has_rotation (status) && row->rotation_deg != NULL)
    add_number (table, row->name, 'R', swarf_table_make_number (table, status->profile, *row->rotation_deg),
                swarf_table_printf (table, _ ("Rotation of %s, in degrees anticlockwise"), row->name));
  else if (has_rotation (status))
    swarf_table_add_cell (table, &(SwarfTableCell){ SWARF_CELL_FIXED });
  /* Translators: a narrow button that sets an offset to where the machine is. */
  swarf_table_add_cell (
      table, &(SwarfTableCell){ SWARF_CELL_BUTTON, _ ("Here"), NULL, row->here_hint, "machine.offset-here", row->name,
                                .is_off = !swarf_status_accepts (status, SWARF_REQUEST_TOUCH_OFF, NULL) });
  add_clear (table, status, row->name);
}

static void add_system (SwarfTable *table, const SwarfStatus *status, guint index) {
  const SwarfWorkSystem *system = &status->work->systems[index];
  gboolean is_active = index == status->work->active_system;
  if (index >= N_ALWAYS_SHOWN && !is_active && system->rotation_deg == 0.0 &&
      swarf_point_equal (&system->origin, &(SwarfPoint){ 0 }))
    return;
  g_autofree char *name = swarf_work_system_dup_name (index);
  Row row = { name,
              { SWARF_CELL_BUTTON, name, NULL,
                swarf_table_printf (table, is_active ? _ ("%s is active") : _ ("Make %s the active system"), name),
                "machine.work-system", name, .css_class = is_active ? "on" : NULL,
                .is_off = !swarf_status_accepts (status, SWARF_REQUEST_EDIT_WORK, NULL) },
              system->origin,
              &system->rotation_deg,
              swarf_table_printf (table, _ ("Make this position the zero of %s, on all axes"), name) };
  add_row (table, status, &row);
}

static void add_park (SwarfTable *table, const SwarfStatus *status, const char *name, const SwarfPoint *position) {
  Row row = { name,
              { SWARF_CELL_FIXED, swarf_table_printf (table, _ ("Park %s"), name) },
              *position,
              NULL,
              swarf_table_printf (table, _ ("Make this the position that %s goes to"), name) };
  add_row (table, status, &row);
}

/* G51 and G68 are a program's, so they can only be seen and switched off. They come first, as they change every row. */
static void add_transform (SwarfTable *table, const SwarfStatus *status, const char *name, const SwarfPoint *factors,
                           const char *angle) {
  if (!swarf_table_add_row (table))
    return;
  swarf_table_add_cell (table, &(SwarfTableCell){ SWARF_CELL_FIXED, name, .css_class = "on" });
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    const char *factor =
        factors != NULL ? swarf_table_printf (table, "× %s", swarf_number_short (factors->axis[axis], 4).text) : NULL;
    if (status->profile->axes[axis].enabled)
      swarf_table_add_cell (table, &(SwarfTableCell){ SWARF_CELL_FIXED, factor });
  }
  if (has_rotation (status))
    swarf_table_add_cell (table, &(SwarfTableCell){ SWARF_CELL_FIXED, angle });
  swarf_table_add_cell (table, &(SwarfTableCell){ SWARF_CELL_FIXED });
  add_clear (table, status, name);
}

gboolean swarf_rows_fill_offsets (SwarfTable *table, const SwarfStatus *status) {
  const SwarfWorkState *work = status->work;
  begin (table, status);
  if (work->scaling.is_on)
    add_transform (table, status, "G51", &work->scaling.factors, NULL);
  if (work->rotation.is_on)
    add_transform (table, status, "G68", NULL,
                   swarf_table_make_number (table, status->profile, work->rotation.angle_deg).text);
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++)
    add_system (table, status, i);
  SwarfPoint g92 = swarf_work_state_get_g92 (work);
  gboolean g92_shifts = !swarf_point_equal (&g92, &(SwarfPoint){ 0 });
  add_row (table, status,
           &(Row){ "G92",
                   { SWARF_CELL_FIXED, "G92", .css_class = g92_shifts ? "on" : NULL },
                   g92,
                   NULL,
                   _ ("Shift all systems with G92, so that this position is the work zero") });
  add_park (table, status, "G28", &work->g28_position);
  add_park (table, status, "G30", &work->g30_position);
  return swarf_table_end (table, NULL);
}
