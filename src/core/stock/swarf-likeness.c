#include "core/stock/swarf-likeness.h"

/* A tool that has just been zeroed on the top is clear of it. */
#define TOUCH_MM 1e-3

static const SwarfVertex *get_vertex (const SwarfPreview *preview, guint index) {
  return &g_array_index (preview->vertices, SwarfVertex, index);
}

static gboolean blanks_are_equal (const SwarfBlank *a, const SwarfBlank *b) {
  gboolean is_same = a->shape == b->shape && a->source == b->source && a->has_guessed_depth == b->has_guessed_depth;
  for (int i = 0; i < 3; i++)
    is_same = is_same && a->min_mm[i] == b->min_mm[i] && a->max_mm[i] == b->max_mm[i];
  return is_same;
}

static gboolean has_same_bytes (gconstpointer a, gconstpointer b, gsize n_bytes) {
  return memcmp (a, b, n_bytes) == 0;
}

/* The toolings are numbered in order of use, so the tool that was in the spindle at the start can shift them all. */
static gboolean segments_are_equal (const SwarfPreview *a, const SwarfPreview *b, guint end) {
  const SwarfVertex *first = get_vertex (a, end);
  SwarfVertex second = *get_vertex (b, end);
  const SwarfTooling *tooling = &g_array_index (b->toolings, SwarfTooling, second.tooling);
  second.tooling = first->tooling;
  return has_same_bytes (first, &second, sizeof second) &&
         has_same_bytes (get_vertex (a, end - 1)->position_mm, get_vertex (b, end - 1)->position_mm,
                         sizeof second.position_mm) &&
         has_same_bytes (&g_array_index (a->toolings, SwarfTooling, first->tooling), tooling, sizeof *tooling);
}

/* A tool reaches only up from its tip, and on a lathe away from the chuck. */
static gboolean is_clear (const SwarfBlank *blank, const SwarfPreview *preview, guint end) {
  float from_mm[3], to_mm[3];
  swarf_preview_get_tip (preview, end - 1, end, from_mm);
  swarf_preview_get_tip (preview, end, end, to_mm);
  /* After G49 the route may keep the tool's length. */
  const SwarfTooling *tooling = &g_array_index (preview->toolings, SwarfTooling, get_vertex (preview, end)->tooling);
  double kept_mm =
      tooling->offset_mm[2] == 0.0F ? MAX (swarf_tool_get_offset (&tooling->tool).axis[SWARF_AXIS_Z], 0.0) : 0.0;
  return get_vertex (preview, end)->is_rapid && MIN (from_mm[2], to_mm[2]) - kept_mm >= blank->max_mm[2] - TOUCH_MM;
}

gboolean swarf_stock_is_cut_alike (const SwarfBlank *blank, const SwarfPreview *preview, const SwarfBlank *other_blank,
                                   const SwarfPreview *other_preview) {
  if (!blanks_are_equal (blank, other_blank) || preview->vertices->len != other_preview->vertices->len ||
      !swarf_point_equal (&preview->cut_origin, &other_preview->cut_origin))
    return FALSE;
  for (guint i = 1; i < preview->vertices->len; i++)
    if (!segments_are_equal (preview, other_preview, i) &&
        !(is_clear (blank, preview, i) && is_clear (blank, other_preview, i)))
      return FALSE;
  return TRUE;
}
