#include "core/stock/swarf-kit.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-number.h"
#include "core/profile/swarf-display.h"

#define MAX_ASSUMPTIONS 100
/* An ER11 nut, the smallest in common use, so that no larger holder would have cleared. */
#define ASSUMED_HOLDER_MM 19.0
#define HOLDER_WALL_MM 2.0
#define ASSUMED_POINT_DEG 90.0
/* A comment rounds a diameter, and a table may hold the measured one. */
#define SAME_DIAMETER_SHARE 0.05

typedef struct {
  const SwarfPreview *preview;
  const SwarfProfile *profile;
  const GArray *notes;
  GPtrArray *assumptions;
  guint n_notes_passed;
  const SwarfToolNote *loose_note; /* The last that has no number. */
  gboolean loose_note_is_taken;
  guint loose_note_owner;
} Packer;

SwarfPlace swarf_kit_get_place (const SwarfPreview *preview, guint vertex) {
  const SwarfVertex *at = &g_array_index (preview->vertices, SwarfVertex, vertex);
  return (SwarfPlace){ g_array_index (preview->toolings, SwarfTooling, at->tooling).file, at->line };
}

/* Takes the text. */
static void assume (Packer *self, guint vertex, char *text) {
  gboolean is_new = self->assumptions != NULL && self->assumptions->len < MAX_ASSUMPTIONS;
  for (guint i = 0; is_new && i < self->assumptions->len; i++)
    is_new = !g_str_equal (((SwarfDiagnostic *)self->assumptions->pdata[i])->message, text);
  if (is_new)
    g_ptr_array_add (self->assumptions,
                     swarf_diagnostic_new (SWARF_SEVERITY_INFO, swarf_kit_get_place (self->preview, vertex), text));
  g_free (text);
}

static SwarfQuote quote (const Packer *self, double length_mm) {
  return swarf_display_quote (self->profile, SWARF_AXIS_X, length_mm, 3, SWARF_QUOTE_UNIT);
}

/* A post for a machine with no changer lists its one tool, and never loads it. */
static const SwarfToolNote *find_note (const Packer *self, guint number) {
  const SwarfToolNote *first = NULL;
  gboolean are_several = FALSE;
  for (guint i = 0; i < self->notes->len; i++) {
    const SwarfToolNote *note = &g_array_index (self->notes, SwarfToolNote, i);
    if (!note->has_number)
      continue;
    if (note->tool.number == number)
      return note;
    are_several |= first != NULL && first->tool.number != note->tool.number;
    first = first != NULL ? first : note;
  }
  if (self->loose_note != NULL && (!self->loose_note_is_taken || self->loose_note_owner == number))
    return self->loose_note;
  return number == 0 && !are_several ? first : NULL;
}

static void take_shape (SwarfTool *tool, const SwarfTool *model) {
  tool->shape = model->shape;
  tool->corner_radius_mm = model->corner_radius_mm;
  tool->tip_angle_deg = model->tip_angle_deg;
}

static void find_size (Packer *self, SwarfBit *bit, guint vertex) {
  SwarfTool *tool = &bit->tool;
  const SwarfToolNote *note = find_note (self, tool->number);
  g_autofree char *name = tool->number != 0 ? g_strdup_printf (_ ("Tool %u"), tool->number) : g_strdup (_ ("The tool"));
  tool->diameter_wear_mm = 0.0;
  bit->is_assumed = note == NULL;
  if (note != NULL) {
    tool->diameter_mm = note->tool.diameter_mm;
    if (tool->shape == SWARF_TOOL_FLAT)
      take_shape (tool, &note->tool);
    assume (self, vertex,
            g_strdup_printf (_ ("%s has no diameter in the tool table, so it is %s, as the comment on line %u says"),
                             name, quote (self, tool->diameter_mm).text, note->line));
  } else if (self->profile->is_lathe) {
    tool->diameter_mm = 0.0;
    assume (self, vertex,
            g_strdup_printf (_ ("%s has no diameter in the tool table, so it is taken to be sharp"), name));
  } else {
    tool->diameter_mm = self->profile->simulation.assumed_diameter_mm;
    assume (self, vertex,
            g_strdup_printf (_ ("%s has no diameter in the tool table, so it is taken to be %s"), name,
                             quote (self, tool->diameter_mm).text));
  }
}

static char *dup_shape (const Packer *self, const SwarfTool *tool) {
  if (tool->shape == SWARF_TOOL_CONE)
    return g_strdup_printf (_ ("a point of %s°"), swarf_number_fixed (tool->tip_angle_deg, 0).text);
  if (tool->shape == SWARF_TOOL_BULL)
    return g_strdup_printf (_ ("corners of radius %s"), quote (self, tool->corner_radius_mm).text);
  return g_strdup (_ ("a ball end"));
}

/* LinuxCNC's table has no column for the shape, so people put it in the description. */
static void find_shape (Packer *self, SwarfTool *tool, guint vertex) {
  SwarfTool described = *tool;
  if (tool->shape != SWARF_TOOL_FLAT || !swarf_cam_notes_read_description (&described) ||
      (self->profile->is_lathe && described.shape != SWARF_TOOL_CONE))
    return;
  take_shape (tool, &described);
  g_autofree char *shape = dup_shape (self, tool);
  assume (self, vertex,
          g_strdup_printf (_ ("Tool %u has no shape in the tool table, so by its description it has %s"), tool->number,
                           shape));
}

/* For a tool whose diameter is in the table. */
static void compare_with_note (Packer *self, SwarfTool *tool, guint vertex) {
  const SwarfToolNote *note = find_note (self, tool->number);
  if (note == NULL)
    return;
  if (fabs (note->tool.diameter_mm - tool->diameter_mm) > SAME_DIAMETER_SHARE * tool->diameter_mm) {
    assume (self, vertex,
            g_strdup_printf (_ ("Tool %u is taken to be %s, as in the tool table, but the comment on line %u says %s"),
                             tool->number, quote (self, tool->diameter_mm).text, note->line,
                             quote (self, note->tool.diameter_mm).text));
  } else if (tool->shape == SWARF_TOOL_FLAT && note->tool.shape != SWARF_TOOL_FLAT) {
    take_shape (tool, &note->tool);
    g_autofree char *shape = dup_shape (self, tool);
    assume (self, vertex,
            g_strdup_printf (_ ("Tool %u has no shape in the tool table, so by the comment on line %u it has %s"),
                             tool->number, note->line, shape));
  }
}

/* A forgotten G43 looks the same as a tool that is zeroed by hand. */
static void check_length (Packer *self, const SwarfTool *tool, guint vertex) {
  double length_mm = swarf_tool_get_offset (tool).axis[SWARF_AXIS_Z];
  if (length_mm != 0.0)
    assume (
        self, vertex,
        g_strdup_printf (_ ("Tool %u cuts with no G43, so Z is taken to be zeroed with that tool. If not, it is out "
                            "by its length of %s"),
                         tool->number, quote (self, length_mm).text));
}

static SwarfBit make_bit (Packer *self, const SwarfTool *tool, guint first_vertex, guint vertex) {
  SwarfBit bit = { first_vertex, *tool };
  find_shape (self, &bit.tool, vertex);
  if (tool->diameter_mm <= 0.0 || swarf_tool_get_radius_mm (tool) <= 0.0)
    find_size (self, &bit, vertex);
  else
    compare_with_note (self, &bit.tool, vertex);
  tool = &bit.tool;
  double radius_mm = bit.cutter.radius_mm = swarf_tool_get_radius_mm (tool);
  if (tool->shape == SWARF_TOOL_BALL || tool->shape == SWARF_TOOL_BULL)
    bit.cutter.corner_mm = tool->shape == SWARF_TOOL_BALL ? radius_mm : MIN (tool->corner_radius_mm, radius_mm);
  if (tool->shape == SWARF_TOOL_CONE && tool->tip_angle_deg <= 0.0) {
    bit.tool.tip_angle_deg = ASSUMED_POINT_DEG;
    assume (self, vertex, g_strdup_printf (_ ("Tool %u has no tip angle, so it is taken to be 90°"), tool->number));
  }
  if (tool->shape == SWARF_TOOL_CONE && tool->tip_angle_deg < 180.0)
    bit.cutter.rise = 1.0 / tan (tool->tip_angle_deg * G_PI / 360.0);
  /* A shank has the full diameter, so it starts no lower than where the point ends. */
  if (tool->flute_length_mm > 0.0)
    bit.tool.flute_length_mm = MAX (tool->flute_length_mm, swarf_cutter_get_height_mm (&bit.cutter, radius_mm));
  bit.holder_radius_mm = tool->holder_diameter_mm / 2.0;
  if (tool->stick_out_mm > 0.0 && tool->holder_diameter_mm <= 0.0) {
    bit.holder_radius_mm = MAX (ASSUMED_HOLDER_MM / 2.0, radius_mm + HOLDER_WALL_MM);
    assume (self, vertex,
            g_strdup_printf (_ ("Tool %u has no holder diameter, so that is taken to be %s"), tool->number,
                             quote (self, 2.0 * bit.holder_radius_mm).text));
  }
  return bit;
}

/* Whether a comment before that line describes the next tool. */
static gboolean pass_notes (Packer *self, guint line) {
  gboolean is_new = FALSE;
  for (; self->n_notes_passed < self->notes->len; self->n_notes_passed++) {
    const SwarfToolNote *note = &g_array_index (self->notes, SwarfToolNote, self->n_notes_passed);
    if (note->line > line)
      break;
    if (!note->has_number) {
      self->loose_note = note;
      self->loose_note_is_taken = FALSE;
      is_new = TRUE;
    }
  }
  return is_new;
}

GArray *swarf_kit_new (const SwarfPreview *preview, const SwarfProfile *profile, const SwarfCamNotes *notes,
                       GPtrArray *assumptions) {
  GArray *kit = g_array_new (FALSE, FALSE, sizeof (SwarfBit));
  Packer self = { preview, profile, notes->tools };
  const SwarfVertex *vertices = (SwarfVertex *)preview->vertices->data;
  const SwarfTooling *toolings = (SwarfTooling *)preview->toolings->data;
  const SwarfTool *tool = NULL;
  guint first_vertex = 0;
  gboolean has_cut = FALSE, has_had_offset = FALSE;
  for (guint i = 0; i < preview->vertices->len; i++) {
    const SwarfTooling *tooling = &toolings[vertices[i].tooling];
    /* A comment on the next tool may come before the last one has lifted out of its cut. */
    gboolean lifts = has_cut && vertices[i].position_mm[2] > vertices[i - 1].position_mm[2];
    gboolean is_new =
        !lifts && tooling->file == swarf_source_get_name (preview->source) && pass_notes (&self, vertices[i].line);
    if (is_new || (tool != &tooling->tool && !swarf_tool_equal (tool, &tooling->tool))) {
      first_vertex = i;
      has_cut = has_had_offset = FALSE;
      g_array_append_val (kit, ((SwarfBit){ 0 }));
    }
    tool = &tooling->tool;
    gboolean is_first_cut = !has_cut && swarf_vertex_is_cut (&vertices[i]);
    /* A tool that never cuts, such as the empty spindle at the start, is not worth a word. */
    self.assumptions = is_first_cut ? assumptions : NULL;
    if (is_first_cut || i == first_vertex)
      g_array_index (kit, SwarfBit, kit->len - 1) = make_bit (&self, tool, first_vertex, i);
    has_had_offset |= tooling->offset_mm[SWARF_AXIS_Z] != 0.0F;
    if (is_first_cut && !has_had_offset)
      check_length (&self, tool, i);
    if (is_first_cut && !self.loose_note_is_taken) {
      self.loose_note_is_taken = TRUE;
      self.loose_note_owner = tool->number;
    }
    has_cut |= is_first_cut;
  }
  return kit;
}

const SwarfBit *swarf_kit_find (const GArray *kit, guint vertex) {
  guint low = 0, high = kit->len;
  while (high - low > 1) {
    guint middle = (low + high) / 2;
    *(g_array_index (kit, SwarfBit, middle).first_vertex <= vertex ? &low : &high) = middle;
  }
  return &g_array_index (kit, SwarfBit, low);
}
