#include "core/stock/swarf-cam-notes.h"

#include <math.h>
#include <string.h>

#define MAX_COMMENT_BYTES 200
#define MAX_TOOL_NOTES 10000
#define MAX_DIAMETER_MM 500.0
#define DRILL_POINT_DEG 118.0
#define V_POINT_DEG 90.0

#define DECIMAL "[-+]?(?:\\d+\\.?\\d*|\\.\\d+)"
#define NUMBER "(?:(?:\\d+[ -])?\\d+/\\d+|[-+]?\\d+,\\d+|" DECIMAL ")"
#define UNIT " *(?:mm|cm|inch(?:es)?|in\\b|\")"
#define PLAIN(name) " *(?<" name ">" NUMBER ") *"
#define LENGTH(name) " *(?<" name ">" NUMBER "(?:" UNIT ")?) *"
#define WITH_UNIT(name) "(?<![\\d.,/])(?<" name ">" NUMBER UNIT ")"
/* Between commas. A list with decimal commas is too long for its pattern, and so is not read. */
#define ITEM(name) " *(?<" name ">" DECIMAL "(?:" UNIT ")?) *"
#define LIST_END "(?:\\)|$)"

typedef struct {
  SwarfCamNotes *notes;
  double mm_per_unit;
  guint line, size_heading_line;
  const char *text; /* The comment, in lower case. */
  GMatchInfo *match;
} Reader;

/* NAN if the pattern has no such group, or it took nothing. */
static double get_number (const Reader *self, const char *name, gboolean is_length) {
  g_autofree char *text = g_match_info_fetch_named (self->match, name);
  if (text == NULL || *text == '\0')
    return NAN;
  char *rest = NULL;
  double whole = 0.0, value = g_ascii_strtod (g_strdelimit (text, ",", '.'), &rest);
  if (*rest != '/' && strchr (rest, '/') != NULL) { /* "1 1/4" */
    whole = value;
    value = g_ascii_strtod (rest + 1, &rest);
  }
  if (*rest == '/')
    value = whole + value / g_ascii_strtod (rest + 1, &rest);
  if (is_length && g_str_has_suffix (rest, "cm"))
    value *= 10.0;
  else if (is_length && !g_str_has_suffix (rest, "mm"))
    value *= *rest == '\0' ? self->mm_per_unit : SWARF_MM_PER_INCH;
  return isfinite (value) ? value : NAN;
}

static gboolean says (const Reader *self, const char *words) {
  return strstr (self->text, words) != NULL;
}

/* The first to say it is believed: a file that joins several jobs starts with the uncut stock. */
static void keep (double *fact, double value) {
  if (isnan (*fact))
    *fact = value;
}

static void keep_xyz (const Reader *self, double facts_mm[3]) {
  for (int i = 0; i < 3; i++)
    keep (&facts_mm[i], get_number (self, (char[]){ "xyz"[i], '\0' }, TRUE));
}

static void read_corner (Reader *self) {
  keep_xyz (self, says (self, "stockmin") ? self->notes->min_mm : self->notes->max_mm);
}

/* The size, and then where the origin is from its least corner. */
static void read_block (Reader *self) {
  for (int i = 0; i < 3; i++) {
    double min_mm = -get_number (self, (char[]){ "uvw"[i], '\0' }, TRUE);
    keep (&self->notes->min_mm[i], min_mm);
    keep (&self->notes->max_mm[i], min_mm + get_number (self, (char[]){ "xyz"[i], '\0' }, TRUE));
  }
}

static void read_size (Reader *self) {
  keep_xyz (self, self->notes->size_mm);
}

static void read_size_heading (Reader *self) {
  self->size_heading_line = self->line;
}

static void read_size_under_heading (Reader *self) {
  if (self->size_heading_line != 0 && self->line - self->size_heading_line <= 1)
    read_size (self);
}

static void read_zero (Reader *self) {
  gboolean is_low = says (self, "table") || says (self, "bed") || says (self, "bottom");
  keep (&self->notes->zero_height, is_low ? 0.0 : says (self, "cent") ? 0.5 : 1.0);
}

static void read_bar (Reader *self) {
  keep (&self->notes->bar_diameter_mm, get_number (self, "d", TRUE));
  keep (&self->notes->bar_length_mm, get_number (self, "l", TRUE));
  keep (&self->notes->bar_is_at_work_zero, get_number (self, "w", FALSE));
}

static void read_beam (Reader *self) {
  *(says (self, "plasma") || says (self, "torch") ? &self->notes->names_torch : &self->notes->names_laser) = TRUE;
}

static void read_beam_post (Reader *self) {
  /* A post for a machine with both heads says nothing of this job. */
  self->notes->is_for_beam |= !says (self, "mill") && !says (self, "router") && !says (self, "spindle");
}

static double find_point_deg (const Reader *self) {
  double angle_deg = get_number (self, "a", FALSE);
  gboolean is_drill = says (self, "drill") || says (self, "countersink") || says (self, "counter sink");
  /* Fusion gives the whole point of a drill, but one flank of a chamfer mill. A tapered mill has no point. */
  if (says (self, "taper="))
    return is_drill ? angle_deg : says (self, "chamfer") ? 2.0 * angle_deg : 0.0;
  if (!isnan (angle_deg))
    return angle_deg;
  if (says (self, "v-bit") || says (self, "v bit") || says (self, "vee"))
    return V_POINT_DEG;
  return is_drill && !says (self, "drill size") ? DRILL_POINT_DEG : 0.0;
}

static void read_tool (Reader *self) {
  double number = get_number (self, "t", FALSE), corner_mm = get_number (self, "r", TRUE);
  double flank_deg = get_number (self, "f", FALSE);
  SwarfTool tool = { .diameter_mm = get_number (self, "d", TRUE), .tip_angle_deg = find_point_deg (self) };
  if (flank_deg > 0.0 && flank_deg < 90.0) { /* The diameter is then that of the tip. */
    tool.diameter_mm += 2.0 * get_number (self, "h", TRUE) * tan (flank_deg * G_PI / 180.0);
    tool.tip_angle_deg = 2.0 * flank_deg;
  }
  if (!(tool.diameter_mm > 0.0 && tool.diameter_mm <= MAX_DIAMETER_MM) || number > SWARF_MAX_TOOL_NUMBER ||
      self->notes->tools->len >= MAX_TOOL_NOTES)
    return;
  tool.number = isnan (number) ? 0 : (guint)number;
  tool.corner_radius_mm = corner_mm > 0.0 ? corner_mm : 0.0;
  if (tool.tip_angle_deg > 0.0 && tool.tip_angle_deg < 180.0)
    tool.shape = SWARF_TOOL_CONE;
  else if (says (self, "ball"))
    tool.shape = SWARF_TOOL_BALL;
  else if (corner_mm > 0.0)
    tool.shape = SWARF_TOOL_BULL;
  g_array_append_val (self->notes->tools, ((SwarfToolNote){ self->line, !isnan (number), tool }));
}

typedef struct {
  const char *key; /* A quick test that spares most comments the pattern. */
  const char *pattern;
  void (*read) (Reader *self);
} Form;

/* clang-format off */
static const Form forms[] = {
  /* Carbide Create */
  { "stockm", "stockm(?:in|ax):" ITEM ("x") "," ITEM ("y") "," ITEM ("z") LIST_END, read_corner },
  /* CutViewer's, which CamBam and Carbide Create write */
  { "block", "stock */ *block *," ITEM ("x") "," ITEM ("y") "," ITEM ("z") "," ITEM ("u") "," ITEM ("v") ","
    ITEM ("w") LIST_END, read_block },
  { "tool/mill", "tool/mill *," ITEM ("d") "," ITEM ("r") "," ITEM ("h") "," ITEM ("f") LIST_END, read_tool },
  { "tool/drill", "tool/drill *," ITEM ("d") "," ITEM ("a") "(?:," ITEM ("h") ")?" LIST_END, read_tool },
  /* Vectric */
  { "material size", "material size", read_size_heading },
  { "z", "x *=" LENGTH ("x") ",? *y *=" LENGTH ("y") ",? *z *=" LENGTH ("z"), read_size_under_heading },
  { "material size", "material size:" LENGTH ("x") "x" LENGTH ("y") "x" LENGTH ("z"), read_size },
  { "z ", "z (?:origin|zero)[a-z ]*[=:] *(?:material|table|machine bed|surface|cent|top|bottom)", read_zero },
  /* SketchUcam */
  { "material thick", "material thickness:" LENGTH ("z"), read_size },
  { "material length", "material length:" LENGTH ("x") "x width:" LENGTH ("y"), read_size },
  /* Eding CNC */
  { "%m", "^%m(?:x *=" LENGTH ("x") "|y *=" LENGTH ("y") ")", read_size },
  { "%stock", "^%stock(?:diameter *=" LENGTH ("d") "|length *=" LENGTH ("l") "|zatworkzero *=" PLAIN ("w") ")",
    read_bar },
  /* Fusion */
  { "cr=", "t(?<t>\\d+) +d=" LENGTH ("d") "cr=" LENGTH ("r") "(?:taper=" PLAIN ("a") ")?", read_tool },
  /* CamBam */
  { " : ", "^\\( *t(?<t>\\d+) :" LENGTH ("d") "\\)", read_tool },
  /* A list of tools by name, as Vectric's: "T1 = V-Bit (60 deg 12 mm)" */
  { "=", "^. *(?:t|tool *)?(?<t>\\d+) *= *(?=.*(?:mill|nose|bit|drill))(?=(?:.*?(?<a>" NUMBER ") *(?:deg|°))?).*?"
    WITH_UNIT ("d"), read_tool },
  { "=", "^. *tool *(?<t>\\d+) *=" LENGTH ("d") "[a-z -]*(?:mill|nose|bit|drill)", read_tool },
  { "diameter", "^. *t(?<t>\\d+) .*diameter *=" LENGTH ("d"), read_tool },
  /* The next tool, by FreeCAD, pcb2gcode, SketchUcam, UGS and wizards */
  { "dia", "(?:(?:tool|bit|cutter) dia(?:meter|\\.)?|tool path\\. diameter) *[:=]?" LENGTH ("d"), read_tool },
  { "drill size", "to drill size" LENGTH ("d"), read_tool },
  { "tool:", "^. *tool: *" WITH_UNIT ("d"), read_tool },
  { "deg", "^." PLAIN ("a") "deg\\.? *" WITH_UNIT ("d") " *v.?bit", read_tool },
  { "laser", "laser", read_beam },
  { "torch", "torch", read_beam },
  { "plasma", "plasma", read_beam },
  { "l", "^. *(?:lightburn \\d|(?:generated by )?lasergrbl|post ?(?:processor)? *[:=].*(?:plasma|laser))",
    read_beam_post },
};
/* clang-format on */

static GRegex *get_regex (gsize form) {
  static GRegex *regexes[G_N_ELEMENTS (forms)];
  if (g_once_init_enter (&regexes[form]))
    g_once_init_leave (&regexes[form], g_regex_new (forms[form].pattern, G_REGEX_RAW, 0, NULL));
  return regexes[form];
}

static void read_comment (Reader *self, const char *comment) {
  char text[MAX_COMMENT_BYTES + 1] = "";
  for (gsize i = 0; i < MAX_COMMENT_BYTES && comment[i] != '\n' && comment[i] != '\0'; i++)
    text[i] = g_ascii_tolower (comment[i]);
  self->text = text;
  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++) {
    if (!says (self, forms[i].key))
      continue;
    if (g_regex_match (get_regex (i), text, 0, &self->match))
      forms[i].read (self);
    g_clear_pointer (&self->match, g_match_info_free);
  }
  self->text = NULL;
}

/* A preview cannot tell S0 from no S at all. */
static gboolean has_speed_word (const char *line, const char *end) {
  for (const char *c = line; c < end; c++) {
    if ((*c != 'S' && *c != 's') || (c > line && g_ascii_isalpha (c[-1])))
      continue;
    char next = c[1 + strspn (c + 1, " \t")];
    if (g_ascii_isdigit (next) || next == '.' || next == '#' || next == '[')
      return TRUE;
  }
  return FALSE;
}

SwarfCamNotes *swarf_cam_notes_new (const SwarfSource *source, gboolean is_in_inches) {
  SwarfCamNotes *self = g_new (SwarfCamNotes, 1);
  *self = (SwarfCamNotes){ { NAN, NAN, NAN }, { NAN, NAN, NAN }, { NAN, NAN, NAN }, NAN, NAN, NAN, NAN };
  self->tools = g_array_new (FALSE, FALSE, sizeof (SwarfToolNote));
  Reader reader = { self, is_in_inches ? SWARF_MM_PER_INCH : 1.0 };
  for (reader.line = 1; reader.line <= swarf_source_get_n_lines (source); reader.line++) {
    const char *line = swarf_source_get_line (source, reader.line);
    line += strspn (line, " \t");
    /* WinCNC's comments are in square brackets, which further into a line are expressions. */
    const char *comment = *line == '[' || *line == '%' ? line : line + strcspn (line, "(;\n");
    self->sets_speed = self->sets_speed || has_speed_word (line, comment);
    if (*comment != '\n' && *comment != '\0')
      read_comment (&reader, comment);
  }
  return self;
}

/* That of the group "n", or NAN. */
static double find_number (const char *pattern, const char *text) {
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  if (!g_regex_match (regex, text, 0, &match))
    return NAN;
  return get_number (&(Reader){ .match = match, .mm_per_unit = 1.0 }, "n", TRUE);
}

gboolean swarf_cam_notes_read_description (SwarfTool *tool) {
  /* The first that fits is taken. */
  static const struct {
    const char *pattern;
    SwarfToolShape shape;
    double point_deg;
  } names[] = {
    { "\\bflat|\\bsquare|bearing", SWARF_TOOL_FLAT },
    { "(?<![a-z])ball(?:nose|end|mill)?\\b", SWARF_TOOL_BALL },
    { "(?<![a-z])bull", SWARF_TOOL_BULL },
    { "(?<![a-z])(?:v[ -]?(?:bit|carv|groov|cutter)|vee\\b|counter ?sink|spot ?drill)", SWARF_TOOL_CONE, V_POINT_DEG },
    { "mill", SWARF_TOOL_FLAT },
    { "drill", SWARF_TOOL_CONE, DRILL_POINT_DEG },
  };
  g_autofree char *text = tool->description != NULL ? g_ascii_strdown (tool->description, -1) : NULL;
  for (gsize i = 0; i < G_N_ELEMENTS (names) && text != NULL; i++) {
    if (!g_regex_match_simple (names[i].pattern, text, G_REGEX_RAW, 0))
      continue;
    double angle_deg = find_number ("(?<n>\\d+(?:[.,]\\d+)?)[ -]*(?:deg|°)", text);
    double corner_mm = find_number ("\\bc?r *=? *(?<n>" NUMBER "(?:" UNIT ")?)", text);
    if (names[i].shape == SWARF_TOOL_BULL && !(corner_mm > 0.0))
      return FALSE;
    tool->shape = names[i].shape;
    if (tool->shape == SWARF_TOOL_BULL)
      tool->corner_radius_mm = corner_mm;
    if (tool->shape == SWARF_TOOL_CONE)
      tool->tip_angle_deg = angle_deg > 0.0 && angle_deg < 180.0 ? angle_deg : names[i].point_deg;
    return tool->shape != SWARF_TOOL_FLAT;
  }
  return FALSE;
}

void swarf_cam_notes_free (SwarfCamNotes *self) {
  g_array_unref (self->tools);
  g_free (self);
}
