/* The blank and the tools that a program's comments describe. */
#include <math.h>

#include "core/stock/swarf-cam-notes.h"
#include "core/stock/swarf-trial.h"

#define CUT "\nG0 Z5\nX10 Y10\nG1 Z-2 F600\nX40 Y30"
#define HIGH_CUT "\nG0 Z20\nX10 Y10\nG1 Z8 F600\nX40 Y30"
#define TURN "\nG0 X12 Z2\nX8\nG1 Z-20 F600\nX11"
#define PROGRAM SWARF_BLANK_FROM_PROGRAM
#define EXTENTS SWARF_BLANK_FROM_EXTENTS

typedef struct {
  const char *name, *program;
  SwarfBlankSource source;
  double corners_mm[6];
  const char *settings;
} BlankRow;

/* clang-format off */
static const BlankRow blanks[] = {
  /* The cuts, the 1.5 mm radius of the assumed tool, and the margin of 2 mm. */
  { "extents", CUT, EXTENTS, { 6.5, 6.5, -3, 43.5, 33.5, 0 } },
  { "extents/zero-underneath", HIGH_CUT, EXTENTS, { 6.5, 6.5, 7, 43.5, 33.5, 9 } },
  { "extents/offsets", "G10 L2 P1 X100 Z-50" CUT, EXTENTS, { 106.5, 6.5, -53, 143.5, 33.5, -50 } },
  { "corners", "(stockMin:-5.00mm, 0.00mm, -12.70mm)\n(stockMax:80.00mm, 50.00mm, 0.00mm)" CUT, PROGRAM,
    { -5, 0, -12.7, 80, 50, 0 } },
  { "corners/inches", ";stockMin:0.0in, 0.0in, 0.0in\n;stockMax:4.0in, 2.0in, 0.5in" CUT, PROGRAM,
    { 0, 0, 0, 101.6, 50.8, 12.7 } },
  { "corners/offsets", "(stockMin:0,0,-5)\n(stockMax:80,50,0)\nG10 L2 P1 X100 Z-50" CUT, PROGRAM,
    { 100, 0, -55, 180, 50, -50 } },
  { "corners/nonsense", "(stockMin:9,9,9)\n(stockMax:1/0,0,0)" CUT, EXTENTS, { 6.5, 6.5, -3, 43.5, 33.5, 0 } },
  { "block", "(STOCK/BLOCK,80,50,6,10,5,6)" CUT, PROGRAM, { -10, -5, -6, 70, 45, 0 } },
  { "block/decimal-commas", "(STOCK/BLOCK,80,5,50,5,6,5,0,0,0,0,6,5)" CUT, EXTENTS, { 6.5, 6.5, -3, 43.5, 33.5, 0 } },
  { "size/decimal-commas", "(Material Size: X=80,5, Y=50,5,Z=6,5)" CUT, PROGRAM, { 0, 0, -6.5, 80.5, 50.5, 0 } },
  { "block/inches", "(STOCK/BLOCK,4,2,1,0,0,1)\nG20\nG1 X1 Z-0.1 F20\nG21", PROGRAM, { 0, 0, -25.4, 101.6, 50.8, 0 } },
  { "size", "( Material Size )\n( X= 80.000, Y= 50.000 ,Z= 6.000)" CUT, PROGRAM, { 0, 0, -6, 80, 50, 0 } },
  { "size/centred",
    "(Material Size: X=90 mm, Y=70 mm, Z=6 mm)" CUT "\nX-40 Y-30", PROGRAM, { -45, -35, -6, 45, 35, 0 } },
  { "size/zero-underneath", "(Material Size: X=80, Y=50, Z=10)" HIGH_CUT, PROGRAM, { 0, 0, 0, 80, 50, 10 } },
  { "size/zero-named", "(Material Size: X=80, Y=50, Z=10)\n(Z Origin for Material = Table Surface)" CUT, PROGRAM,
    { 0, 0, 0, 80, 50, 10 } },
  { "size/somewhere-else", "(Material Size: X=20, Y=20, Z=6)" CUT, EXTENTS, { 6.5, 6.5, -6, 43.5, 33.5, 0 } },
  { "size/not-a-position", "(Home: X=80, Y=50, Z=6)" CUT, EXTENTS, { 6.5, 6.5, -3, 43.5, 33.5, 0 } },
  { "size/fractions", "(Material Thickness: 1/2\")\n(Material length: 4\" X width: 2\")" CUT, PROGRAM,
    { 0, 0, -12.7, 101.6, 50.8, 0 } },
  { "nesting", "G21\n%mx=200 wide\n%MY = 100\n%dx=50" CUT, PROGRAM, { 0, 0, -3, 200, 100, 0 } },
  { "bar", "%stockdiameter=30\n%stocklength=60\n%stockZatWorkZero=1" TURN, PROGRAM, { -15, -15, -60, 15, 15, 0 },
    SWARF_TRIAL_LATHE },
  { "bar/at-the-limit", "%stockdiameter=30\n%stocklength=190\n%stockZatWorkZero=0" TURN, PROGRAM,
    { -15, -15, -200, 15, 15, -10 }, SWARF_TRIAL_LATHE },
  { "bar/extents", TURN, EXTENTS, { -11, -11, -25, 11, 11, 0 }, SWARF_TRIAL_LATHE },
};
/* clang-format on */

static void test_blank (gconstpointer data) {
  const BlankRow *row = data;
  g_autoptr (SwarfTrial) trial = swarf_trial_new (row->program, NULL, row->settings);
  g_assert_true (swarf_blank_find (&trial->blank, &trial->job, trial->preview, NULL));
  g_assert_cmpint (trial->blank.source, ==, row->source);
  for (int i = 0; i < 3; i++) {
    g_assert_cmpfloat_with_epsilon (trial->blank.min_mm[i], row->corners_mm[i], 1e-4);
    g_assert_cmpfloat_with_epsilon (trial->blank.max_mm[i], row->corners_mm[i + 3], 1e-4);
  }
}

static void test_refusals (void) {
  static const char *const cases[][2] = { { "G0 X10 Z-5", "cuts nothing" }, { "G1 X10 A90 F600", "A axis" } };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (SwarfTrial) trial = swarf_trial_new (cases[i][0], NULL, "[axis.a]\nenabled=true\nmin=-360\nmax=360\n");
    g_autoptr (GError) error = NULL;
    g_assert_false (swarf_blank_find (&trial->blank, &trial->job, trial->preview, &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
  g_assert_false (swarf_blank_validate (&(SwarfBlank){ .max_mm = { 1, 1, 0 } }, NULL));
  g_assert_false (swarf_blank_validate (&(SwarfBlank){ .max_mm = { 1, NAN, 1 } }, NULL));
  g_assert_false (swarf_blank_validate (&(SwarfBlank){ .max_mm = { 1e9, 1, 1 } }, NULL));
}

static void test_tool_comments (void) {
  static const char *const cases[][2] = {
    { "(T3 D=8. CR=0. - ZMIN=-5. - flat end mill)", "T3 P0 D8" },
    { "(T3 D=8 CR=4 - ball end mill)", "T3 P0 D8 ; {swarf: shape=ball corner-radius=4}" },
    { "(T3 D=8 CR=1 - bullnose end mill)", "T3 P0 D8 ; {swarf: shape=bull corner-radius=1}" },
    { "(T3 D=5 CR=0 TAPER=118deg - drill)", "T3 P0 D5 ; {swarf: shape=cone tip-angle=118}" },
    { "(T3 D=10 CR=0 TAPER=45deg - chamfer mill)", "T3 P0 D10 ; {swarf: shape=cone tip-angle=90}" },
    { "( T4 : 2.5 )", "T4 P0 D2.5" },
    { "(T5 = Ball Nose 1/4 inch)", "T5 P0 D6.35 ; {swarf: shape=ball}" },
    { "(5 = V-Bit {60 deg 12 mm})", "T5 P0 D12 ; {swarf: shape=cone tip-angle=60}" },
    { "(TOOL/MILL,2,0,4,45)", "P0 D10 ; {swarf: shape=cone tip-angle=90}" },
    { "(TOOL/DRILL,3,130,20)", "P0 D3 ; {swarf: shape=cone tip-angle=130}" },
    { "G0 Z5 (Compensated Tool Path. Diameter: 5.0)", "P0 D5" },
    { "(Bit diameter: 1/8\")", "P0 D3.175" },
    { "(Bit diameter: 1 1/4\")", "P0 D31.75" },
    { "(Tool diameter: 3,175)", "P0 D3.175" },
    { "(T1 = End Mill 3,175 mm)", "T1 P0 D3.175" },
    { "(Tool diameter: 0.5 cm)", "P0 D5" },
    { "(TOOL/MILL,3,175,0,0,10,0,0,0)", NULL },
    { "(Hole diameter: 20)", NULL },
    { "(Tool diameter: 0)", NULL },
    { "(Tool diameter: 1/0)", NULL },
    { "(T99999999999 D=3 CR=0)", NULL },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", cases[i][0]);
    g_autoptr (SwarfCamNotes) notes = swarf_cam_notes_new (source, FALSE);
    g_autofree char *tool =
        notes->tools->len > 0 ? swarf_tool_to_string (&g_array_index (notes->tools, SwarfToolNote, 0).tool) : NULL;
    g_assert_cmpstr (tool, ==, cases[i][1]);
  }
}

/* A hole 1 mm deep with each of a tool from the table, one from a comment, and one that nothing describes. */
static void test_table_comes_first (void) {
  g_autoptr (SwarfTrial) trial =
      swarf_trial_new ("(T1 D=2 CR=0)\n(T2 D=10 CR=0)\nG0 Z5\nT1 M6\nG81 X10 Y10 Z-1 R1 F600\n"
                       "T2 M6\nX30\nT3 M6\nX50",
                       "T1 D6\nT2 Z0", NULL);
  swarf_trial_cut (trial, NULL, 0.0);
  g_assert_cmpfloat_with_epsilon (swarf_trial_measure_mm3 (trial), G_PI * (9 + 25 + 2.25), 0.5);
  g_autofree char *assumptions = swarf_trial_dup_assumptions (trial);
  swarf_assert_contains (assumptions,
                         "Tool 2 has no diameter in the tool table, so it is 10 mm, as the comment on line 2");
  swarf_assert_contains (assumptions, "Tool 3 has no diameter in the tool table, so it is taken to be 3 mm");
  swarf_assert_contains (assumptions,
                         "Tool 1 is taken to be 6 mm, as in the tool table, but the comment on line 1 says 2 mm");
}

/* A hole 3 mm deep with a tool of radius 3: a cylinder, half a sphere, or what is left of one round a point. */
static void test_described_shapes (void) {
  static const struct {
    const char *description, *comment;
    double volume_in_pi_mm3;
  } cases[] = {
    { "6mm BALL end mill", "", 18 },
    { "ballnose", "", 18 },
    { "bull nose R3", "", 18 },
    { "V-bit", "", 9 },
    { "60° v bit", "", 3 },
    { "drill 6,0 mm, 90 deg", "", 9 },
    { "6 mm twist drill", "", 27 - 6 * 1.8026 }, /* 3 / tan 59° */
    { "end mill for drilling", "", 27 },
    { "flat, ball bearing guide", "", 27 },
    { "ball {swarf: shape=cone tip-angle=90}", "", 9 },
    { "", "(T1 D=6 CR=3 - ball end mill)", 18 },
    { "", "(T1 D=3 CR=1.5 - ball end mill)", 27 },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *tools = g_strconcat ("T1 D6 ;", cases[i].description, NULL);
    g_autofree char *program = g_strconcat (cases[i].comment, "\nT1 M6\nG1 Z-3 F600", NULL);
    g_autoptr (SwarfTrial) trial = swarf_trial_new (program, tools, NULL);
    swarf_trial_cut (trial, (double[]){ -5, -5, -5, 5, 5, 0 }, 0.05);
    g_assert_cmpfloat_with_epsilon (swarf_trial_measure_mm3 (trial) / G_PI, cases[i].volume_in_pi_mm3, 0.15);
  }
}

int main (int argc, char **argv) {
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (blanks); i++) {
    g_autofree char *path = g_strconcat ("/stock/blank/", blanks[i].name, NULL);
    g_test_add_data_func (path, &blanks[i], test_blank);
  }
  g_test_add_func ("/stock/refusals", test_refusals);
  g_test_add_func ("/stock/tool-comments", test_tool_comments);
  g_test_add_func ("/stock/table-comes-first", test_table_comes_first);
  g_test_add_func ("/stock/described-shapes", test_described_shapes);
  return g_test_run ();
}
