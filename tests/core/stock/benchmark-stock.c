/* Measures the stock of a relief against its machining time, and a step back against the whole cut. */
#include <math.h>
#include <sys/resource.h>
#include <time.h>

#include "core/base/swarf-number.h"
#include "core/stock/swarf-trial.h"

#define N_LINES 250
#define N_MOVES_A_LINE 400
#define SIDE_MM 100.0
#define N_SEEKS 40

static char *dup_relief (void) {
  GString *text = g_string_new ("T1 M6\nM3 S18000\nG0 Z5\nG64\nF3000\n");
  for (int j = 0; j < N_LINES; j++)
    for (int i = 0; i < N_MOVES_A_LINE; i++) {
      double x_mm = SIDE_MM * (j % 2 ? N_MOVES_A_LINE - i : i) / N_MOVES_A_LINE, y_mm = SIDE_MM * j / N_LINES;
      double z_mm = -4.0 + 2.0 * sin (x_mm / 7.0) * cos (y_mm / 9.0) + sin (hypot (x_mm - 50.0, y_mm - 50.0) / 2.5);
      g_string_append_printf (text, "G1 X%s Y%s Z%s\n", swarf_number_fixed (x_mm, 3).text,
                              swarf_number_fixed (y_mm, 3).text, swarf_number_fixed (z_mm, 3).text);
    }
  return g_string_free (text, FALSE);
}

static double get_now_s (void) {
  return (double)g_get_monotonic_time () / G_USEC_PER_SEC;
}

static gboolean report (const char *name, double value, double most) {
  g_print ("  %-46s%9.4f  at most %g%s\n", name, value, most, value <= most ? "" : "  MISSED");
  return value <= most;
}

static gboolean measure (const char *relief, const char *name, const char *tool, double cell_mm) {
  g_autoptr (SwarfTrial) trial = swarf_trial_new (relief, tool, NULL);
  g_autoptr (SwarfPreview) timed = swarf_preview_new (&trial->job, SWARF_PREVIEW_TIME, NULL);
  double start_s = get_now_s ();
  clock_t start_clock = clock ();
  swarf_trial_cut (trial, (double[]){ 0, 0, -10, SIDE_MM, SIDE_MM, 0 }, cell_mm);
  swarf_surface_unref (swarf_stock_dup_surface (trial->stock));
  double cut_s = get_now_s () - start_s, cpu_s = (double)(clock () - start_clock) / CLOCKS_PER_SEC;

  start_s = get_now_s ();
  for (int i = N_SEEKS - 1; i >= 0; i--) {
    swarf_stock_seek (trial->stock, trial->preview->vertices->len * (i + 0.5) / N_SEEKS, NULL);
    swarf_surface_unref (swarf_stock_dup_surface (trial->stock));
  }
  double seek_s = (get_now_s () - start_s) / N_SEEKS;
  g_print ("%s, cells of %.3f mm: %.2f s on %.1f of %u cores, against %.0f s of machining\n", name,
           swarf_stock_get_cell_mm (trial->stock), cut_s, cpu_s / cut_s, g_get_num_processors (), timed->time_s);
  gboolean is_met = report ("stock / machining", cut_s / timed->time_s, 0.05);
  return report ("a seek back / the whole stock", seek_s / cut_s, 0.1) && is_met;
}

int main (void) {
  g_autofree char *relief = dup_relief ();
  gboolean is_met = measure (relief, "3 mm ball", "T1 D3 ; {swarf: shape=ball}", 0.1);
  is_met &= measure (relief, "6 mm bull nose with a holder",
                     "T1 D6 ; {swarf: shape=bull corner-radius=1 flute-length=6 stick-out=20}", 0.1);
  is_met &= measure (relief, "3 mm ball at the default", "T1 D3 ; {swarf: shape=ball}", 0.0);
  struct rusage usage;
  getrusage (RUSAGE_SELF, &usage);
  is_met &= report ("memory, in MiB", (double)usage.ru_maxrss / 1024.0, 300);
  return is_met ? 0 : 1;
}
