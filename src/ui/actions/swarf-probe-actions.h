/* swarf-probe-actions.h: what the Probing page shares with the actions behind it. */
#pragma once

/* The place of a wizard's messages. */
#define SWARF_PROBING_SOURCE "Probing"
/* Eding CNC runs this subroutine for its button that turns the work. */
#define SWARF_ROTATION_MACRO "zero_set_rotation"
