#include "core/gcode/swarf-dialect.h"

static const struct {
  const char *title;
  SwarfRules rules;
} dialects[] = {
  [SWARF_DIALECT_LINUXCNC] = {
    "LinuxCNC",
    {
      .home = SWARF_HOME_BY_WAY_OF_WORDS,
    },
  },
  [SWARF_DIALECT_EDING] = {
    "Eding CNC",
    {
      .home = SWARF_HOME_ALL_AXES,
      .logic_ranks_with_sums = TRUE,
    },
  },
  [SWARF_DIALECT_MACH3] = {
    "Mach3",
    {
      .home = SWARF_HOME_BY_WAY_OF_WORDS,
      .g28_1_searches = TRUE,
      .logic_ranks_with_sums = TRUE,
    },
  },
};

const SwarfRules *swarf_dialect_get_rules (SwarfDialect dialect) {
  return &dialects[dialect].rules;
}

const char *swarf_dialect_get_title (SwarfDialect dialect) {
  return dialects[dialect].title;
}
