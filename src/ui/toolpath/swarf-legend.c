#include "ui/toolpath/swarf-legend.h"

#include <glib/gi18n-lib.h>

#include "gl/swarf-colouring.h"

#define N_STEPS 5
/* Of those that share a colour. */
#define MAX_TOOLS_IN_ROW 3

static void add_text (GString *markup, const char *text) {
  g_autofree char *escaped = g_markup_escape_text (text, -1);
  g_string_append (markup, escaped);
}

static void add_row (GString *markup, guint32 rgba, const char *text) {
  g_string_append_printf (markup, "%s<span foreground=\"#%06X\">■</span> ", markup->len > 0 ? "\n" : "", rgba >> 8);
  add_text (markup, text);
}

static void list_tools (GString *markup, const SwarfScene *scene, const SwarfProfile *profile) {
  const GArray *tools = scene->figure->tools;

  for (guint row = 0; row < MIN (tools->len, SWARF_N_TOOL_COLOURS); row++) {
    g_autoptr (GString) names = g_string_new (NULL);
    guint rank = row;
    for (; rank < MIN (tools->len, MAX_TOOLS_IN_ROW * SWARF_N_TOOL_COLOURS); rank += SWARF_N_TOOL_COLOURS) {
      guint number = g_array_index (tools, guint, rank);
      g_string_append (names, rank > row ? ", " : "");
      if (number == 0)
        g_string_append (names, _ ("No tool"));
      else
        g_string_append_printf (names, "T%u", number);
    }
    g_string_append (names, rank < tools->len ? "…" : "");
    add_row (markup, swarf_colouring_get_tool (row), names->str);
  }
}

static void list_depths (GString *markup, const SwarfScene *scene, const SwarfProfile *profile) {
  const SwarfFigure *figure = scene->figure;
  float range_mm = figure->top_mm - figure->bottom_mm;
  int n_steps = range_mm >= SWARF_MIN_COLOURED_DEPTH_MM ? N_STEPS : 1;

  g_autofree char *title = g_strdup_printf (figure->wrap.is_on || figure->is_turned ? _ ("Radius, %s") : _ ("Z, %s"),
                                            swarf_display_get_unit (profile, SWARF_UNIT_LENGTH, SWARF_AXIS_X));
  add_text (markup, title);
  for (int i = 0; i < n_steps; i++) {
    float depth = (float)i / (N_STEPS - 1);
    add_row (markup, swarf_colouring_get_ramp (1.0F - depth),
             swarf_display_format_reading (profile, SWARF_AXIS_X, figure->top_mm - depth * range_mm).text);
  }
}

static void list_speeds (GString *markup, const SwarfScene *scene, const SwarfProfile *profile) {
  if (swarf_colouring_get (scene) != SWARF_COLOURING_SPEED) {
    add_text (markup, _ ("Speeds are not known yet"));
    return;
  }
  for (int i = N_STEPS - 1; i >= 0; i--) {
    float share = (float)i / (N_STEPS - 1);
    g_autofree char *feed = swarf_display_dup_feed (profile->interface.shows_inches, share * scene->top_speed_mm_s);
    add_row (markup, swarf_colouring_get_ramp (share), feed);
  }
}

char *swarf_legend_dup_markup (const SwarfScene *scene, const SwarfProfile *profile) {
  static void (*const listers[]) (GString *, const SwarfScene *, const SwarfProfile *) = {
    [SWARF_COLOURING_TOOL] = list_tools,
    [SWARF_COLOURING_DEPTH] = list_depths,
    [SWARF_COLOURING_SPEED] = list_speeds,
  };
  GString *markup = g_string_new (NULL);

  /* The choice is remembered, and an empty view would otherwise be a riddle. */
  if (scene->figure != NULL && scene->look.hides_path)
    add_text (markup, _ ("The path is hidden"));
  else if (scene->figure != NULL && scene->figure->has_feeds && listers[scene->look.colouring] != NULL)
    listers[scene->look.colouring](markup, scene, profile);
  return g_string_free (markup, FALSE);
}
