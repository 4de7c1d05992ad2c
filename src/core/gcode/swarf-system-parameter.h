/* swarf-system-parameter.h: the table of parameters that show the state of the control. Each family has a file with
 * its rows. Values are in the units that the program is using. */
#pragma once

#include "core/gcode/swarf-code.h"

#define SWARF_IN_LINUXCNC SWARF_DIALECT_BIT (SWARF_DIALECT_LINUXCNC)
#define SWARF_IN_EDING SWARF_DIALECT_BIT (SWARF_DIALECT_EDING)
#define SWARF_IN_MACH3 SWARF_DIALECT_BIT (SWARF_DIALECT_MACH3)
#define SWARF_IN_ALL (SWARF_IN_LINUXCNC | SWARF_IN_EDING | SWARF_IN_MACH3)

/* In both functions, `index` is the row's `value` plus the parameter's distance from `first`. */
typedef struct { /* NOLINT(clang-analyzer-optin.performance.Padding): the order is the one in which rows read best. */
  guint first, last; /* Its numbers; or 0, and a name. */
  guint dialects;    /* Of a numbered one. In the others, the number has another row or is free to use. */
  double (*get) (SwarfContext *context, int index);
  gboolean (*set) (SwarfContext *context, int index, double value, GError **error); /* NULL if it is read-only. */
  int value;
  const char *name; /* In lower case, as "_x". It holds in every dialect. */
} SwarfSystemParameter;

/* Each ends in a row of zeros. */
extern const SwarfSystemParameter swarf_coordinate_parameters[];
extern const SwarfSystemParameter swarf_machine_parameters[];
extern const SwarfSystemParameter swarf_map_parameters[];
extern const SwarfSystemParameter swarf_mode_parameters[];
extern const SwarfSystemParameter swarf_probe_parameters[];
extern const SwarfSystemParameter swarf_program_parameters[];
extern const SwarfSystemParameter swarf_tool_parameters[];

/* Both give NULL for an ordinary parameter. */
const SwarfSystemParameter *swarf_system_parameter_find (guint number, SwarfDialect dialect);
const SwarfSystemParameter *swarf_system_parameter_find_named (const char *name);
/* Static strings, in no order. */
GPtrArray *swarf_system_parameter_list_names (void);
/* The SWARF_DIALECT_BIT of each dialect in which the number is a system parameter. */
guint swarf_system_parameter_get_dialects (guint number);
/* Whether the number means different things in different dialects. */
gboolean swarf_system_parameter_is_disputed (guint number);
