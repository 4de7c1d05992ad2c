#include "core/path/swarf-withdrawal.h"

#include "core/path/swarf-approach.h"

#define ABOVE_GROOVE_MM 1.0

void swarf_ops_add_withdrawal (GArray *ops, const SwarfSlant *slant, SwarfPoint *position) {
  if (!swarf_slant_holds (slant, position))
    return;
  guint first = ops->len;
  *position = swarf_slant_to_path (slant, *position);
  SwarfPoint above = *position;
  above.axis[SWARF_AXIS_Z] = slant->high_mm + ABOVE_GROOVE_MM;
  swarf_ops_add_move (ops, position, &above, 0.0);
  swarf_slant_bend_ops (slant, ops, first);
}
