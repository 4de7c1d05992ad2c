/* The saved solid, read back: closed, manifold, the right way out and of the right volume. */
#include <math.h>

#include "core/stock/swarf-trial.h"

#define START "T1 M6 F600\nM3 S1000\nG0 Z5\n"

typedef struct {
  guint n_triangles;
  double volume_mm3, least_x_mm;
} Solid;

static guint name_corner (GHashTable *names, const float *corner) {
  g_autoptr (GBytes) key = g_bytes_new (corner, 3 * sizeof (float));
  if (!g_hash_table_contains (names, key))
    g_hash_table_insert (names, g_bytes_ref (key), GUINT_TO_POINTER (g_hash_table_size (names)));
  return GPOINTER_TO_UINT (g_hash_table_lookup (names, key));
}

static int compare_edges (gconstpointer a, gconstpointer b) {
  return memcmp (a, b, 2 * sizeof (guint));
}

/* Each edge must be walked exactly once each way. */
static Solid save_and_read (const SwarfSurface *surface, double origin_x_mm) {
  g_autofree char *path = swarf_test_write_file ("part.stl", "", 0), *bytes = NULL;
  gsize n_bytes = 0;
  g_assert_true (swarf_surface_save_stl (surface, &(SwarfPoint){ { origin_x_mm } }, path, NULL, NULL));
  g_assert_true (g_file_get_contents (path, &bytes, &n_bytes, NULL));
  Solid solid = { .least_x_mm = INFINITY };
  memcpy (&solid.n_triangles, bytes + 80, 4);
  g_assert_cmpuint (n_bytes, ==, 84 + 50 * solid.n_triangles);
  g_autoptr (GHashTable) names =
      g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, 2 * sizeof (guint));
  for (gsize i = 0; i < solid.n_triangles; i++) {
    float p[3][3];
    memcpy (p, bytes + 96 + 50 * i, sizeof p);
    for (int a = 0; a < 3; a++) {
      int b = (a + 1) % 3, c = (a + 2) % 3;
      g_array_append_vals (edges, (guint[]){ name_corner (names, p[a]), name_corner (names, p[b]) }, 1);
      solid.volume_mm3 += p[0][a] * ((double)p[1][b] * p[2][c] - (double)p[1][c] * p[2][b]) / 6.0;
      solid.least_x_mm = MIN (solid.least_x_mm, p[a][0]);
    }
  }
  g_array_sort (edges, compare_edges);
  const guint *ends = (guint *)edges->data;
  for (gsize i = 0; i < edges->len; i++) {
    g_assert_true (i == 0 || compare_edges (&ends[2 * i], &ends[2 * i - 2]) != 0);
    g_assert_true (g_array_binary_search (edges, (guint[]){ ends[2 * i + 1], ends[2 * i] }, compare_edges, NULL));
  }
  return solid;
}

static const double block[] = { 0, 0, -10, 40, 30, 0 }, bar[] = { -10, -10, -50, 10, 10, 0 };

typedef struct {
  const char *path, *tools, *moves;
  const double *corners_mm;
  double volume_mm3;
  guint most_triangles;
} Row;

static const Row rows[] = {
  { "/stl/uncut", "T1 D6", "", block, 12000, 60 },
  { "/stl/slot", "T1 D6", "X-9 Y15\nG1 Z-4\nX50", block, 12000 - 40 * 6 * 4, 2000 },
  { "/stl/cut-out", "T1 D4", "X10 Y15\nG1 Z-10\nG2 I10", block, 12000 - G_PI * 800, 30000 },
  { "/stl/ball", "T1 D6 ; {swarf: shape=ball}", "X8 Y6\nG1 Z-3\nX32 Y24", block, 12000 - G_PI * 153, 80000 },
  { "/stl/turned", "T1 Q2", "X8\nG1 Z-20\nX11", bar, G_PI *(3000 + 1280), 3000 },
  { "/stl/drilled", "T1 D8", "G1 Z-20", bar, G_PI *(5000 - 320), 3000 },
  { "/stl/tube", "T1 D8", "G1 Z-50", bar, G_PI *(5000 - 800), 3000 },
};

static void test_row (gconstpointer data) {
  const Row *row = data;
  g_autofree char *program = g_strconcat (START, row->moves, NULL);
  g_autoptr (SwarfTrial) trial =
      swarf_trial_new (program, row->tools, row->corners_mm == bar ? SWARF_TRIAL_LATHE : NULL);
  swarf_trial_cut (trial, row->corners_mm, 0.1);
  g_autoptr (SwarfSurface) surface = swarf_stock_dup_surface (trial->stock);
  Solid solid = save_and_read (surface, 7);
  g_test_message ("%u triangles", solid.n_triangles);
  g_assert_cmpfloat_with_epsilon (solid.volume_mm3 / row->volume_mm3, 1.0, 0.002);
  g_assert_cmpfloat_with_epsilon (solid.least_x_mm, row->corners_mm[0] - 7, 1e-4);
  g_assert_cmpuint (solid.n_triangles, <=, row->most_triangles);
}

/* Every way in which holes, steps and flats can meet. */
static void test_riddled (void) {
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  for (guint round = 0; round < 60; round++) {
    g_autoptr (SwarfSurface) surface = swarf_surface_new (&(SwarfBlank){ .max_mm = { 23, 17, 3 } }, 1.0);
    for (guint i = 0; i < 4 * round; i++) {
      int first = g_rand_int_range (dice, 0, 23 * 17), step = g_rand_boolean (dice) ? 1 : 23;
      float height_mm = (float)g_rand_int_range (dice, 0, 3);
      for (int n = g_rand_int_range (dice, 1, 6); n > 0 && first < 23 * 17; n--, first += step)
        surface->heights_mm[first] = height_mm;
    }
    g_assert_cmpfloat (save_and_read (surface, 0).volume_mm3, >, 0);
  }
}

static void test_failures (void) {
  g_autoptr (SwarfSurface) surface = swarf_surface_new (&(SwarfBlank){ .max_mm = { 1, 1, 1 } }, 1.0);
  g_autofree char *path = swarf_test_write_file ("old.stl", "old", -1), *text = NULL;
  g_autofree char *nowhere = g_build_filename (path, "part.stl", NULL);
  g_autoptr (GError) error = NULL;
  g_assert_false (swarf_surface_save_stl (surface, &(SwarfPoint){ 0 }, nowhere, NULL, NULL));
  surface->heights_mm[0] = 0;
  g_assert_false (swarf_surface_save_stl (surface, &(SwarfPoint){ 0 }, path, NULL, &error));
  swarf_assert_contains (error->message, "Nothing is left");
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "old");
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    g_test_add_data_func (rows[i].path, &rows[i], test_row);
  g_test_add_func ("/stl/riddled", test_riddled);
  g_test_add_func ("/stl/failures", test_failures);
  return g_test_run ();
}
