#include "core/gcode/swarf-dialect.h"

static const struct {
  const char *title;
  SwarfRules rules;
} dialects[] = {
  [SWARF_DIALECT_LINUXCNC] = {
    "LinuxCNC",
    {
      .home = SWARF_HOME_BY_WAY_OF_WORDS,
      .offsets_wait_for_reload = TRUE,
      .m98_may_skip = TRUE,
      .m98_stands_alone = TRUE,
      .m99_ends_program = TRUE,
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
      .probes_for_change = TRUE,
      .lathe_is_seen_from_below = TRUE,
      .logic_ranks_with_sums = TRUE,
      .cycle_starts_each_line = TRUE,
      .pecks_to_retract_height = TRUE,
      .breaks_chips_by_peck = TRUE,
      .reams_to_retract_height = TRUE,
      .tap_feed_is_pitch = TRUE,
      .threading = SWARF_THREADING_BY_POSITION,
      .enters_on_tangent = TRUE,
      .exits_from_tool = TRUE,
      .given_size_keeps_tip = TRUE,
      .changes_tool_while_compensating = TRUE,
      .macros_overwrite_parameters = TRUE,
      .m98_names_files = TRUE,
      .end_keeps_work_system = TRUE,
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
      .cycle_starts_each_line = TRUE,
      .pecks_to_retract_height = TRUE,
      .reams_to_retract_height = TRUE,
      .threading = SWARF_THREADING_OTHER,
      .enters_on_tangent = TRUE,
      .exits_from_tool = TRUE,
      .compensation_takes_radius = TRUE,
      .compensates_selected_tool = TRUE,
      .given_size_keeps_tip = TRUE,
      .m98_names_files = TRUE,
      .m99_ends_program = TRUE,
    },
  },
};

const SwarfRules *swarf_dialect_get_rules (SwarfDialect dialect) {
  return &dialects[dialect].rules;
}

const char *swarf_dialect_get_title (SwarfDialect dialect) {
  return dialects[dialect].title;
}
