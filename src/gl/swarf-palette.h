/* swarf-palette.h: the colours and line widths of the toolpath, for a light and a dark window. */
#pragma once

#include "core/profile/swarf-display.h"

typedef struct {
  guint32 rgba; /* 0xRRGGBBAA */
  float width_px;
  float end_width_px; /* For a stroke that tapers. 0: the same as at the start. */
  float dash_px;      /* From the start of one dash to that of the next. 0: solid. */
  gboolean snaps;     /* To whole pixels: sharper, but up to half a pixel out. */
} SwarfPen;

typedef struct {
  SwarfPen feed, rapid;
  float shade; /* The share of its brightness that the deepest feed loses. */
} SwarfPathPens;

typedef struct {
  guint32 background;
  SwarfPen minor_grid, major_grid, travel;
  SwarfPathPens remaining, cut, under_way, selected;
  SwarfPen dimension;
  guint32 axes[SWARF_N_LINEAR_AXES];
  guint32 tool, tool_outline;
  guint32 uncut_stock, cut_stock, bore; /* The first two in full light. */
} SwarfPalette;

const SwarfPalette *swarf_palette_get (gboolean dark);
/* The same with the operator's colours and line width. */
SwarfPalette swarf_palette_make (gboolean dark, const SwarfInterface *choices);
/* From `a` at a share of 0 to `b` at 1. */
guint32 swarf_colour_mix (guint32 a, guint32 b, float share);
/* Red, green, blue and alpha from 0 to 1. */
void swarf_colour_unpack (guint32 rgba, float channels[4]);
