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
      .g43_follows_tool = TRUE,
      .g61_stops = TRUE,
      .g64_takes_f_and_s = TRUE,
      .m50_is_percent = TRUE,
      .m60_ends = TRUE,
      .logic_ranks_with_sums = TRUE,
    },
  },
  [SWARF_DIALECT_MACH3] = {
    "Mach3",
    {
      .home = SWARF_HOME_BY_WAY_OF_WORDS,
      .g28_1_searches = TRUE,
      .g10_x_is_radius = TRUE,
      .g51_keeps_factors = TRUE,
      .g53_is_scaled = TRUE,
      .g61_stops = TRUE,
      .g68_i_adds = TRUE,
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
