/* The journal's file. */
#include <glib/gstdio.h>

#include "core/machine/swarf-bookmark.h"
#include "support/swarf-test-support.h"

/* From FIPS 180-2, appendix B.1. */
#define SHA256_OF_ABC "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"

/* As docs/files.md describes it. */
#define NO_TURN "rotation-on=0\nrotation-turns-g92=0\nrotation-axis=3\nrotation-angle=0\nrotation-centre=0 0 0 0 0 0\n"
#define SCALE "scale-on=1\nscale-shares-centre=0\nscale-factors=2 2 1 1 1 1\nscale-centre=0 0 0 0 0 0\n"
static const char sample[] =
    "[journal]\nformat=1\n[state]\nsystem=2\ntool=7\n[system.2]\norigin=1 2 3 0 0 0\n"
    "[outset]\nknown=1\nhash=4000000000\nposition=4 5 6 0 0 0\nspindle=2\nrpm=900\nflood=0\nmist=1\n"
    "[outset.transforms]\nsystem=1\ng92-applied=1\ng92-offset=0 0 -1.5 0 0 0\n" SCALE NO_TURN
    "[job.transforms]\nsystem=2\ng92-applied=0\ng92-offset=0 0 0 0 0 0\n" SCALE NO_TURN
    "[job]\nunder-way=0\ninterrupted=1\nblock-delete=1\nline=120\npass=0\ndone=2.5\nvisit=5000000000\n"
    "program=/jobs/a%20b%E9%0A.nc\nfile=/jobs/sub.nc\ndialect=eding\nsha256=" SHA256_OF_ABC "\n";

static SwarfBookmark *load_text (const char *text, gssize length, GError **error) {
  g_autofree char *path = swarf_test_write_file ("journal.ini", text, length);
  SwarfBookmark *bookmark = swarf_bookmark_load (path, error);
  g_assert_no_errno (g_remove (path));
  return bookmark;
}

static void assert_is_sample (const SwarfBookmark *self) {
  const SwarfOutset *outset = &self->restart.outset;
  g_assert_true (self->was_interrupted && self->block_delete && self->dialect == SWARF_DIALECT_EDING);
  g_assert_cmpstr (self->program, ==, "/jobs/a b\xE9\n.nc");
  g_assert_true (self->restart.file == g_intern_string ("/jobs/sub.nc"));
  g_assert_true (self->restart.line == 120 && self->restart.visit == 5000000000 && self->restart.done_extent == 2.5);
  g_assert_true (outset->is_known && outset->source_hash == 4000000000 && outset->transforms.active_system == 0 &&
                 outset->left.active_system == 1);
  g_assert_true (outset->stance.spindle.direction == SWARF_SPINDLE_ANTICLOCKWISE && outset->stance.spindle.rpm == 900);
  g_assert_true (outset->stance.coolant.mist && !outset->stance.coolant.flood);
  g_assert_true (outset->stance.position.axis[1] == 5 && outset->transforms.g92_offset.axis[2] == -1.5);
  g_assert_true (outset->transforms.scaling.factors.axis[1] == 2 && outset->left.rotation.axis == SWARF_AXIS_Z);
  g_assert_true (self->work->active_system == 1 && self->work->tool_in_spindle == 7);
  g_assert_cmpfloat (self->work->systems[1].origin.axis[2], ==, 3);
  g_autoptr (SwarfSource) same = swarf_source_new ("other.nc", "abc");
  g_autoptr (SwarfSource) changed = swarf_source_new ("other.nc", "abd");
  g_assert_true (swarf_bookmark_check_source (self, same, NULL));
  g_assert_false (swarf_bookmark_check_source (self, changed, NULL));
}

static void test_reads_and_writes (void) {
  g_autoptr (SwarfBookmark) first = load_text (sample, -1, NULL);
  assert_is_sample (first);
  g_autofree char *path = swarf_test_write_file ("again.ini", "", -1);
  g_assert_true (swarf_bookmark_save (first, SHA256_OF_ABC, path, NULL));
  g_autoptr (SwarfBookmark) second = swarf_bookmark_load (path, NULL);
  assert_is_sample (second);
}

/* Only the last line end may be missing. */
static void test_cut_short_anywhere (void) {
  for (gssize length = 0; length < (gssize)strlen (sample) - 1; length++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (load_text (sample, length, &error));
    swarf_assert_contains (error->message, "journal.ini");
  }
}

static void test_damaged (void) {
  static const char *const changes[][3] = {
    { "line=120", "line=0", "journal.ini:46: error: [job] line: The value is damaged" },
    { "line=120", "line=1e2", "[job] line" },
    { "visit=5000000000", "visit=-1", "[job] visit" },
    { "spindle=2", "spindle=3", "[outset] spindle" },
    { "4 5 6 0 0 0", "4,5 6 0 0 0", "[outset] position" },
    { "rpm=900", "", "[outset] rpm: It is missing" },
    { "%20", "%zz", "[job] program" },
    { "2 2 1", "2 0 1", "[outset.transforms] scale-factors" },
    { "eding", "fanuc", "[job] dialect" },
    { "origin=1", "origin=x", "[system.2] origin" },
    { "format=1", "format=2", "A newer Swarf" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (changes); i++) {
    g_autoptr (GString) text = g_string_new (sample);
    g_autoptr (GError) error = NULL;
    g_string_replace (text, changes[i][0], changes[i][1], 1);
    g_assert_null (load_text (text->str, -1, &error));
    swarf_assert_contains (error->message, changes[i][2]);
  }
}

/* The sample is from before there was a knife. */
static void test_knife (void) {
  g_autoptr (SwarfBookmark) old = load_text (sample, -1, NULL);
  g_assert_false (old->restart.outset.transforms.knife.is_on);
  g_autoptr (GString) text = g_string_new (sample);
  g_string_replace (text, "[outset.transforms]\n",
                    "[outset.transforms]\nknife-on=1\nknife-axes=16\nknife-blade=2\nknife-rewind-turns=3\n"
                    "knife-lift=7\nknife-low=-4\nknife-high=1.5\n",
                    1);
  g_autoptr (SwarfBookmark) bookmark = load_text (text->str, -1, NULL);
  g_assert_true (swarf_knife_equal (&bookmark->restart.outset.transforms.knife,
                                    &(SwarfKnife){ TRUE, 1 << SWARF_AXIS_B, SWARF_BLADE_RIGHT, 3, 7.0, -4.0, 1.5 }));
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  g_test_add_func ("/bookmark/reads-and-writes", test_reads_and_writes);
  g_test_add_func ("/bookmark/cut-short-anywhere", test_cut_short_anywhere);
  g_test_add_func ("/bookmark/damaged", test_damaged);
  g_test_add_func ("/bookmark/knife", test_knife);
  return g_test_run ();
}
