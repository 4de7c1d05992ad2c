/* The height map's file, and the moves that follow a map or a wrap, against formulas. */
#include <math.h>

#include "core/pipeline/swarf-pipeline.h"
#include "core/profile/swarf-work-map.h"
#include "support/swarf-test-support.h"

#define ROTARY "[axis.a]\nenabled=true\n"
/* Between its points, this map is exactly get_saddle_mm (). Its lines are uneven and its rows in no order. */
#define SADDLE "x,y,z\n100,50,6\n0,0,0\n20,50,1.2\n100,0,1\n0,50,0\n20,0,0.2\n"
#define ERROR_MM 0.0021

static double get_saddle_mm (double x_mm, double y_mm) {
  return CLAMP (x_mm, 0.0, 100.0) * (0.01 + 0.001 * CLAMP (y_mm, 0.0, 50.0));
}

typedef struct {
  SwarfSink sink;
  GArray *moves;
  GString *said;
  SwarfWorkState *work;
} Cut;

static void clear_cut (Cut *self) {
  g_array_unref (self->moves);
  g_string_free (self->said, TRUE);
  swarf_work_state_unref (self->work);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Cut, clear_cut)

static const SwarfMove *get_move (const Cut *cut, guint index) {
  return &g_array_index (cut->moves, SwarfMove, index);
}

static gboolean record (SwarfSink *sink, const SwarfOp *op, GError **error) {
  Cut *self = (Cut *)sink;
  for (int axis = 0; op->kind == SWARF_OP_MOVE && axis < SWARF_N_AXES; axis++)
    g_assert_cmpfloat_with_epsilon (op->move.from.axis[axis],
                                    self->moves->len > 0 ? get_move (self, self->moves->len - 1)->to.axis[axis] : 0.0,
                                    1e-8);
  if (op->kind == SWARF_OP_MOVE)
    g_array_append_val (self->moves, op->move);
  if (op->kind == SWARF_OP_MESSAGE)
    g_string_append_printf (self->said, "%s\n", op->text);
  if (op->kind == SWARF_OP_STATE) {
    swarf_work_state_unref (self->work);
    self->work = swarf_work_state_ref (op->work);
  }
  return TRUE;
}

/* As the command line does it. A fault is the last thing said. */
static Cut cut (const char *settings, const char *csv, const char *program) {
  g_autofree char *text = g_strdelimit (g_strconcat (program, "|M2", NULL), "|", '\n');
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", text);
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (settings);
  g_autoptr (SwarfWorkState) work = swarf_work_state_new ();
  g_autoptr (SwarfHeightMap) map = csv != NULL ? swarf_height_map_parse (csv, "map.csv", NULL) : NULL;
  if (csv != NULL)
    swarf_work_map_lay_loosely (work, map);
  Cut self = {
    { record }, g_array_new (FALSE, FALSE, sizeof (SwarfMove)), g_string_new (NULL), swarf_work_state_ref (work)
  };
  g_autoptr (SwarfPipeline) pipeline = swarf_pipeline_new (&(SwarfJob){ source, profile, work }, &self.sink);
  if (swarf_pipeline_run (pipeline, NULL) == SWARF_STEP_FAILED) {
    g_autoptr (SwarfDiagnostic) error = swarf_pipeline_dup_error (pipeline);
    g_string_append_printf (self.said, "error: %s", error->message);
  }
  g_test_message ("%s: %s", program, self.said->str);
  return self;
}

/* The file */

static void test_bad_files (void) {
  static const char *const cases[][2] = {
    { "", "at least 2 by 2" },
    { "0,0,0\n", "m.csv:1: error: A height map must begin with the header x,y,z" },
    { "x,y,z\n0,0,0\n5,0,0\n", "at least 2 by 2" },
    { "x,y,z\n0,0,0\n5,0,0\n0,7,0\n", "2 by 2 points is incomplete: it lacks 1, the first at X5 Y7" },
    { "x,y,z\n0,0,0\n5,0,0\n0,7,0\n5,0,1\n", "m.csv:5: error: The point at X5 Y0 is given twice" },
    { "x,y,z\n0,0,0\n\n5,0,nan\n", "m.csv:4: error: “nan” is not a number" },
    { "x,y,z\n0,0\n", "m.csv:2: error: The row does not have the columns" },
    { "x,y,z\n0,0,0,5\n", "the columns of the header" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (swarf_height_map_parse (cases[i][0], "m.csv", &error));
    swarf_assert_contains (error->message, cases[i][1]);
  }
}

static void test_spreadsheet_file (void) {
  g_autofree char *path = swarf_test_write_file (
      "m.csv", "\xEF\xBB\xBF\"X\", \"Y\", \"Z\"\r\n5.0004,7,4\r\n0,0,1\r\n5,0,2\r\n0,7,\"3e0\"\r\n\r\n", -1);
  g_autoptr (SwarfHeightMap) map = swarf_height_map_load (path, NULL);
  g_autofree char *text = swarf_height_map_dup_csv (map, (double[]){ 1.0, 0.0 });
  g_assert_cmpstr (text, ==, "x,y,z\n1,0,1\n6,0,2\n1,7,3\n6,7,4\n");
}

static void test_other_layouts (void) {
  static const char *const texts[] = { "z;note;y;x;\n1,5;a;0;0;\n2;;0;5\n;;;;\n3;b;7;0;\n4;c;7;5;\n",
                                       "x\ty\tz\n0\t0\t1.5\n5\t0\t2\n0\t7\t3\n5\t7\t4" };
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autoptr (SwarfHeightMap) map = swarf_height_map_parse (texts[i], "m.csv", NULL);
    g_autofree char *text = swarf_height_map_dup_csv (map, (double[2]){ 0 });
    g_assert_cmpstr (text, ==, "x,y,z\n0,0,1.5\n5,0,2\n0,7,3\n5,7,4\n");
  }
}

static void test_is_stored (void) {
  g_auto (Cut) job = cut (ROTARY, SADDLE, "G10 L2 P1 X7 R30 A5|Wrap on 20|G1 Z-1 F100|G10 L2 P1 X9");
  g_autofree char *path = swarf_test_write_file ("state.ini", "", -1);
  g_assert_true (swarf_work_state_save (job.work, path, NULL));
  g_autoptr (SwarfWorkState) loaded = swarf_work_state_load (path, NULL);
  g_assert_true (loaded->follows_map && loaded->wrapping.is_on && !loaded->laid_map.is_loose);
  g_assert_true (swarf_work_state_places_alike (loaded, job.work));
}

/* Moves under a map */

typedef struct {
  const char *path, *program;
  double zero_mm[2], angle_deg; /* Of the map. */
} Following;

static const Following followings[] = {
  { "/drape/follows/lines", "G1 Z-1 F600|X100 Y50|X0 Y40|X19.9999|X130 Y-20" },
  { "/drape/follows/arcs", "G0 X10 Y25|G1 Z-1 F600|G2 I20|G3 X50 I20" },
  { "/drape/follows/inches", "G20 G1 Z[-1/25.4] F20|G91 X3 Y1|X-2" },
  { "/drape/follows/compensation", "G1 Z-1 F600|G41.1 D4 X10 Y10|X60|Y40|X10|G40 X0 Y0" },
  { "/drape/follows/set-zero", "G10 L2 P1 X30 Y-40 R90|G0 X5 Y5|G1 Z-1 F600|X90 Y45", { 30, -40 }, 90 },
  { "/drape/follows/later-zero", "G1 Z-1 F600|G10 L2 P1 X30|X20 Y45" },
};

/* Every feed but the plunge is 1 mm below the surface all along. */
static void test_follows (gconstpointer data) {
  const Following *c = data;
  g_auto (Cut) job = cut (NULL, SADDLE, c->program);
  guint n_cuts = 0;
  g_assert_null (strstr (job.said->str, "error"));
  for (guint i = 0; i < job.moves->len; i++) {
    const SwarfMove *move = get_move (&job, i);
    for (int tenth = 0; move->kind == SWARF_MOVE_FEED && n_cuts > 0 && tenth <= 10; tenth++) {
      SwarfPoint at = swarf_move_get_point (move, tenth / 10.0);
      at.axis[0] -= c->zero_mm[0];
      at.axis[1] -= c->zero_mm[1];
      at = swarf_point_rotate (at, SWARF_AXIS_Z, -c->angle_deg);
      g_assert_cmpfloat_with_epsilon (at.axis[2], get_saddle_mm (at.axis[0], at.axis[1]) - 1.0, ERROR_MM);
    }
    n_cuts += move->kind == SWARF_MOVE_FEED;
  }
  g_assert_cmpuint (n_cuts, >, 5);
}

static void test_arc_stays_round (void) {
  g_auto (Cut) job = cut (NULL, SADDLE, "G0 X10 Y25|G61.1 G2 I20 F600");
  guint n_stops = 0;
  double length_mm = 0.0;
  for (guint i = 0; i < job.moves->len; i++) {
    const SwarfMove *move = get_move (&job, i);
    SwarfPoint at = swarf_move_get_point (move, 0.5);
    if (move->kind == SWARF_MOVE_RAPID)
      continue;
    g_assert_cmpfloat_with_epsilon (hypot (at.axis[0] - 30.0, at.axis[1] - 25.0), 20.0, ERROR_MM);
    length_mm += hypot (move->to.axis[0] - move->from.axis[0], move->to.axis[1] - move->from.axis[1]);
    n_stops += move->corner != SWARF_CORNER_BLEND;
  }
  g_assert_cmpfloat_with_epsilon (length_mm, 40.0 * G_PI, 0.01);
  g_assert_cmpuint (n_stops, ==, 1);
}

typedef struct {
  const char *path, *csv, *program;
  SwarfPoint end;
  const char *said; /* A part of it, or NULL for nothing. */
} Ending;

/* A quarter of the way round a radius of 20 mm is 10 pi mm. */
static const Ending endings[] = {
  { "/drape/ends/g53", SADDLE, "G0 X100 Y50|G53 G0 Z3|G53 G0 X20", { { 20, 50, 3 } } },
  { "/drape/ends/g28", SADDLE, "G0 X100 Y50|G28.1|G0 X0 Y0 Z9|G28", { { 100, 50, 6 } }, "G28.1 differs" },
  { "/drape/ends/top-of-travel", SADDLE, "G53 G0 Z200|G0 X100 Y50", { { 100, 50, 200 } } },
  { "/drape/ends/off-moves-nothing", SADDLE, "G0 X100 Y50|ZHC off|G0 X0", { { 0, 50, 6 } } },
  { "/drape/ends/on-moves-nothing", SADDLE, "ZHC off|G0 X100 Y50|ZHC on|G91 G0 Z1", { { 100, 50, 1 } } },
  { "/drape/ends/zero-anywhere", SADDLE, "G1 X100 Y50 F99|G53 G0 Z16|G92 Z0|G0 X0 Y0 Z0", { { 0, 0, 10 } } },
  { "/drape/ends/readings", SADDLE, "G0 X100 Y50 Z1|G53 G0 X#<_z> Y#<_abs_z>", { { 1, 7, 7 } } },
  { "/drape/ends/probe", SADDLE, "G0 X100 Y50|G38.2 Z-2 F99|G53 G0 X#5063", { { -2, 50, 4 } } },
  { "/drape/ends/outside", SADDLE, "G1 X120 F99", { { 120, 0, 1 } }, "outside the height map" },
  { "/drape/ends/saved-and-loaded",
    SADDLE,
    "G1 X1 F99|G10 L2 P1 X20|ZHCS m.csv|ZHC clear|ZHCL m.csv|ZHC on|G0 X80 Y50 Z0",
    { { 100, 50, 6 } } },
  { "/drape/ends/wrap", NULL, "Wrap on 20|G1 X5 Y31.41592654 F600", { { 5, 0, 0, -90 } } },
  { "/drape/ends/wrap-from-a-zero",
    NULL,
    "G10 L2 P1 A30|G20|Wrap on [20/25.4]|G21 G0 Y-31.41592654",
    { { 0, 0, 0, 120 } } },
  { "/drape/ends/wrap-and-map", SADDLE, "Wrap on 20|G1 X100 Y31.41592654 F600", { { 100, 0, 1 + G_PI, -90 } } },
  { "/drape/ends/wrap-g53", NULL, "Wrap on 20|G0 Y31.41592654|G53 G0 Y8|G0 Z2", { { 0, 8, 2, -90 } } },
  { "/drape/ends/wrap-align",
    NULL,
    "G0 Y8 Z20|Wrap radius|Wrap on|Wrap align|G0 Y31.41592654|Wrap off|G0 Y3",
    { { 0, 3, 20, -90 } } },
  { "/drape/ends/released", NULL, "G0 A10|M26|G0 X1 A10|M27|G0 A20", { { 1, 0, 0, 20 } } },
};

static void test_ends (gconstpointer data) {
  const Ending *c = data;
  g_auto (Cut) job = cut (ROTARY, c->csv, c->program);
  if (c->said == NULL)
    g_assert_cmpstr (job.said->str, ==, "");
  else
    swarf_assert_contains (job.said->str, c->said);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    g_assert_cmpfloat_with_epsilon (get_move (&job, job.moves->len - 1)->to.axis[axis], c->end.axis[axis], 1e-6);
}

static void test_refusals (void) {
  static const char *const cases[][3] = {
    { SADDLE, "G0 Z199|G1 X100 Y50 F99", "past the end of its travel" },
    { SADDLE, "G41.1 D4 G1 X10 F99|ZHC off", "cannot change under cutter compensation" },
    { SADDLE, "M3 S100|G33 X10 K1", "would lose its pitch" },
    { SADDLE, "G1 X1 F99|Wrap on 20", "Switch the height map off" },
    { SADDLE, "G1 X1 F99|ZHC off|Wrap on 20|ZHC on", "not as it was for this height map" },
    { SADDLE, "ZHCS ../m.csv", "not a plain file name" },
    { NULL, "ZHC on", "There is no height map" },
    { NULL, "ZHCL none.csv", "none.csv is missing" },
    { NULL, "ZHCINIT 5 1 2", "ZHCINIT" },
    { NULL, "ZHCINIT 5 2 2|ZHCADDPOINT", "found nothing" },
    { NULL, "ZHCINIT 5 2 2|G38.2 Z-1 F99|ZHCADDPOINT|ZHCS m.csv", "it lacks 3, the first at X5 Y0" },
    { NULL, "ZHCINIT 5 2 2|G38.2 Z-1 F99|ZHCADDPOINT|G0 X3 Z0|G38.2 Z-1|ZHCADDPOINT", "no point of the grid" },
    { NULL, "ProbeMap 0 0 2000 10 2 2 5", "past the end of its travel" },
    { NULL, "Wrap on", "radius" },
    { NULL, "Wrap on 20|G0 A5", "cannot name A" },
    { NULL, "G0 Y3|Wrap on 20|G1 X5 F99", "3 mm beside the centre line" },
    { NULL, "M26 P1|G0 A0.1", "A is clamped" },
    { NULL, "M26|Wrap on 20|G0 Y1", "A is clamped" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_auto (Cut) job = cut (ROTARY, cases[i][0], cases[i][1]);
    swarf_assert_contains (job.said->str, "error: ");
    swarf_assert_contains (job.said->str, cases[i][2]);
  }
  g_auto (Cut) knife = cut ("[axis.c]\nenabled=true\nrole=knife\n", SADDLE, "Tanknife on\nG1 X5 F99");
  swarf_assert_contains (knife.said->str, "The knife does not go with a height map");
  g_auto (Cut) job = cut (NULL, NULL, "Wrap on 20");
  swarf_assert_contains (job.said->str, "needs a mill or router with a rotary A axis");
}

/* Whichever axes make a piece, the tool goes 10 mm over the cylinder each second. */
static void test_surface_feed (gconstpointer settings) {
  g_auto (Cut) job = cut (settings, NULL, "Wrap on 20|G1 Y30 F600|X40 Y0|X50|G3 I-10");
  double time_s = 0.0;
  for (guint i = 0; i < job.moves->len; i++) {
    const SwarfMove *move = get_move (&job, i);
    double piece_s = swarf_move_get_feed_length (move) / swarf_move_get_feed (move);
    double round_mm = (move->to.axis[SWARF_AXIS_A] - move->from.axis[SWARF_AXIS_A]) * G_PI / 180.0 * 20.0;
    g_assert_cmpfloat_with_epsilon (hypot (move->to.axis[0] - move->from.axis[0], round_mm) / piece_s, 10.0, 1e-6);
    g_assert_cmpfloat (move->to.axis[SWARF_AXIS_Y], ==, 0.0);
    time_s += piece_s;
  }
  g_assert_cmpfloat_with_epsilon (time_s, (30.0 + 50.0 + 10.0 + 20.0 * G_PI) / 10.0, 0.001);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/drape/file/bad", test_bad_files);
  g_test_add_func ("/drape/file/spreadsheet", test_spreadsheet_file);
  g_test_add_func ("/drape/file/other-layouts", test_other_layouts);
  g_test_add_func ("/drape/file/state", test_is_stored);
  for (gsize i = 0; i < G_N_ELEMENTS (followings); i++)
    g_test_add_data_func (followings[i].path, &followings[i], test_follows);
  for (gsize i = 0; i < G_N_ELEMENTS (endings); i++)
    g_test_add_data_func (endings[i].path, &endings[i], test_ends);
  g_test_add_func ("/drape/arc-stays-round", test_arc_stays_round);
  g_test_add_func ("/drape/refusals", test_refusals);
  g_test_add_data_func ("/drape/surface-feed/plain", ROTARY, test_surface_feed);
  g_test_add_data_func ("/drape/surface-feed/tip-feed", ROTARY "[rotary]\ntool-tip-feed=true\n", test_surface_feed);
  g_test_add_data_func ("/drape/surface-feed/no-y", ROTARY "[axis.y]\nenabled=false\n", test_surface_feed);
  return g_test_run ();
}
