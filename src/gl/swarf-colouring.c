#include "gl/swarf-colouring.h"

#define MAX_SPEED_SAMPLES 500000

/* Both read on a light and on a dark ground, and leave orange to the move under way. */
static const guint32 tool_colours[SWARF_N_TOOL_COLOURS] = { 0x3D8BF2FF, 0xE0457BFF, 0x26A269FF, 0xC9A400FF,
                                                            0x9B5FE0FF, 0x1BB5C4FF, 0xB5733CFF, 0x8FB31DFF };
static const guint32 ramp[] = { 0x8A3FD1FF, 0x3272E8FF, 0x14A8B8FF, 0x46BE4CFF, 0xDDBB10FF };

SwarfColouring swarf_colouring_get (const SwarfScene *scene) {
  gboolean has_speeds =
      scene->speeds != NULL && scene->figure != NULL && scene->speeds->len >= scene->figure->preview->vertices->len;
  return scene->look.colouring == SWARF_COLOURING_SPEED && !has_speeds ? SWARF_COLOURING_PLAIN : scene->look.colouring;
}

guint32 swarf_colouring_get_tool (guint rank) {
  return tool_colours[rank % SWARF_N_TOOL_COLOURS];
}

guint32 swarf_colouring_get_ramp (float share) {
  const guint last = G_N_ELEMENTS (ramp) - 1;
  float place = (share > 0.0F ? MIN (share, 1.0F) : 0.0F) * (float)last;
  guint below = MIN ((guint)place, last - 1);

  return swarf_colour_mix (ramp[below], ramp[below + 1], place - (float)below);
}

float swarf_colouring_find_top_speed (const SwarfPreview *preview, const GArray *speeds) {
  guint n_vertices = MIN (speeds->len, preview->vertices->len);
  float top_mm_s = 0.0F;

  for (guint i = 1; i < n_vertices; i += n_vertices / MAX_SPEED_SAMPLES + 1)
    if (!g_array_index (preview->vertices, SwarfVertex, i).is_rapid)
      top_mm_s = MAX (top_mm_s, g_array_index (speeds, float, i));
  return top_mm_s;
}
