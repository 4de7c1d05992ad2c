/* swarf-grbl-board.h: what a board says of itself in answer to $I and $$. Plain values; no I/O. */
#pragma once

#include "core/profile/swarf-profile.h"

/* All in mm and seconds. A figure that the board does not give is 0. */
typedef struct {
  SwarfGrblFirmware firmware;
  char version[64];
  guint n_blocks, n_buffer_bytes; /* Of the planner, and of the receive buffer that is safe to use. Never 0. */
  gboolean has_mist, reports_inches, is_laser, homes, has_limits;
  guint homes_downwards; /* A bit for each axis. */
  double junction_deviation_mm, max_power;
  double pull_off_mm, homing_mm_s, slow_homing_mm_s;
  SwarfPoint steps_per_mm, top_speed_mm_s, acceleration_mm_s2, travel_mm;
} SwarfGrblBoard;

/* `text` is the lines of both answers. */
SwarfGrblBoard swarf_grbl_board_parse (const char *text);
/* The value of $number in that text, or NAN. */
double swarf_grbl_find_setting (const char *text, int number);
/* The settings in that text as NAME=VALUE, a line each, with a tab and a meaning where one is known. */
char *swarf_grbl_dup_parameters (const char *text);

char *swarf_grbl_board_dup_identity (const SwarfGrblBoard *self);
char *swarf_grbl_board_dup_profile_text (const SwarfGrblBoard *self, guint n_axes);
/* How many moves a firmware plans ahead, as it is usually built. */
guint swarf_grbl_count_blocks (SwarfGrblFirmware firmware);
