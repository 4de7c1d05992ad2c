#include "gl/swarf-palette.h"

/* Nothing rests on colour alone: rapids are dashed, and a feed is wider once cut and widest while under way.
 * What is cut is painted over what remained, so it must be opaque and no narrower. */
#define PATH_PENS(feed_rgba, feed_width_px, rapid_rgba, rapid_width_px, shade)                                         \
  { { feed_rgba, feed_width_px }, { rapid_rgba, rapid_width_px, .dash_px = 9.0F }, shade }
#define HAIRLINE(rgba)                                                                                                 \
  { rgba, 1.0F, .snaps = TRUE }

static const SwarfPalette light_palette = {
  .background = 0xFCFCFDFF,
  .minor_grid = HAIRLINE (0xEBEDF1FF),
  .major_grid = HAIRLINE (0xD5D9E0FF),
  .travel = HAIRLINE (0x8D95A3FF),
  .remaining = PATH_PENS (0x3D8BF2FF, 1.3F, 0xC2588FFF, 1.0F, 0.55F),
  .cut = PATH_PENS (0x35C27CFF, 2.2F, 0xBCC2CBFF, 1.4F, 0.45F),
  .under_way = PATH_PENS (0xF56A00FF, 4.0F, 0xF56A00FF, 2.6F, 0.0F),
  .selected = PATH_PENS (0x1C1F26FF, 3.4F, 0x1C1F26FF, 2.4F, 0.0F),
  .dimension = { 0x5E6675FF, 1.0F },
  .axes = { 0xD42030FF, 0x1E8A3CFF, 0x5A48D6FF },
  .tool = 0xF9C62EFF,
  .tool_outline = 0x3A3F48FF,
  .uncut_stock = 0x9AA9BCFF,
  .cut_stock = 0xF6E3C3FF,
  .bore = 0x30343BFF,
};

static const SwarfPalette dark_palette = {
  .background = 0x1A1C20FF,
  .minor_grid = HAIRLINE (0x25282EFF),
  .major_grid = HAIRLINE (0x373C45FF),
  .travel = HAIRLINE (0x737C8BFF),
  .remaining = PATH_PENS (0x85C0FFFF, 1.3F, 0xC878A8FF, 1.0F, 0.4F),
  .cut = PATH_PENS (0x3FD68EFF, 2.2F, 0x4E5561FF, 1.4F, 0.4F),
  .under_way = PATH_PENS (0xFF9433FF, 4.0F, 0xFF9433FF, 2.6F, 0.0F),
  .selected = PATH_PENS (0xFFFFFFFF, 3.4F, 0xFFFFFFFF, 2.4F, 0.0F),
  .dimension = { 0xA3ABB9FF, 1.0F },
  .axes = { 0xFF6B63FF, 0x6FE08AFF, 0xA79BFFFF },
  .tool = 0xF9D648FF,
  .tool_outline = 0x0C0D10FF,
  .uncut_stock = 0x75849AFF,
  .cut_stock = 0xDCC8A8FF,
  .bore = 0x16181CFF,
};

const SwarfPalette *swarf_palette_get (gboolean dark) {
  return dark ? &dark_palette : &light_palette;
}

static void dip (SwarfPen *pen, SwarfInk ink, gboolean dark) {
  /* On light, and on dark. Orange is kept for the move under way. */
  static const guint32 inks[SWARF_N_INKS][2] = {
    [SWARF_INK_BLUE] = { 0x3D8BF2FF, 0x85C0FFFF },   [SWARF_INK_GREEN] = { 0x35C27CFF, 0x3FD68EFF },
    [SWARF_INK_RED] = { 0xE01B24FF, 0xFF5C5CFF },    [SWARF_INK_PURPLE] = { 0x9141ACFF, 0xC79BFFFF },
    [SWARF_INK_YELLOW] = { 0xC9A400FF, 0xF9F06BFF }, [SWARF_INK_GREY] = { 0x77767BFF, 0xC0BFBCFF },
  };
  if (ink != SWARF_INK_AUTO)
    pen->rgba = inks[ink][dark ? 1 : 0];
}

SwarfPalette swarf_palette_make (gboolean dark, const SwarfInterface *choices) {
  SwarfPalette palette = *swarf_palette_get (dark);
  dip (&palette.remaining.feed, choices->feed_ink, dark);
  dip (&palette.remaining.rapid, choices->rapid_ink, dark);
  dip (&palette.cut.feed, choices->cut_ink, dark);
  SwarfPathPens *const stages[] = { &palette.remaining, &palette.cut, &palette.under_way, &palette.selected };
  for (gsize i = 0; i < G_N_ELEMENTS (stages); i++) {
    stages[i]->feed.width_px *= (float)choices->line_width_factor;
    stages[i]->rapid.width_px *= (float)choices->line_width_factor;
    stages[i]->rapid.dash_px *= (float)choices->line_width_factor;
  }
  return palette;
}

guint32 swarf_colour_mix (guint32 a, guint32 b, float share) {
  guint32 weight = (guint32)(share * 256.0F), mixed = 0;

  for (guint shift = 0; shift < 32; shift += 8)
    mixed |= ((((a >> shift) & 0xFF) * (256 - weight) + ((b >> shift) & 0xFF) * weight) / 256) << shift;
  return mixed;
}

void swarf_colour_unpack (guint32 rgba, float channels[4]) {
  for (guint i = 0; i < 4; i++)
    channels[i] = (float)((rgba >> (24 - 8 * i)) & 0xFF) / 255.0F;
}
