/* The figures that docs/cards.md gives for each card, all in simulated time. */
#include <math.h>

#include "core/base/swarf-number.h"
#include "devices/conformance/swarf-trial.h"

#define N_STOPS 12
#define ARC_RADIUS_MM 50.0
#define ARC_LENGTH_MM 20.0
/* A stream that keeps this share of the pace of one straight move is at speed. */
#define AT_SPEED 0.8

char *swarf_conformance_dup_segments (double length_mm) {
  GString *program = g_string_new ("G1 F1500\n");
  for (long i = 1; i <= lround (ARC_LENGTH_MM / length_mm); i++) {
    double angle = (double)i * length_mm / ARC_RADIUS_MM;
    g_string_append_printf (program, "X%s Y%s\n", swarf_number_fixed (ARC_RADIUS_MM * sin (angle), 4).text,
                            swarf_number_fixed (ARC_RADIUS_MM * (1.0 - cos (angle)), 4).text);
  }
  return g_string_free (g_string_append (program, "M2\n"), FALSE);
}

static void print_stop (const SwarfCandidate *candidate, SwarfProfile *profile, int speed_mm_s) {
  g_autofree char *program = g_strdup_printf ("G1 X60 F%d\nM2", speed_mm_s * 60);
  gint64 worst_ms = 0;
  double worst_mm = 0.0;
  for (gint64 i = 0; i < N_STOPS; i++) {
    g_autoptr (SwarfTrial) trial = swarf_trial_new (candidate, profile);
    swarf_trial_connect (trial);
    swarf_trial_start_judged (trial, program);
    swarf_trial_pass (trial, 400 + 17 * i);
    double from_mm = swarf_trial_get_motors (trial).axis[SWARF_AXIS_X];
    swarf_trial_ask (trial, SWARF_REQUEST_HOLD);
    gint64 stop_ms = swarf_trial_wait_for_rest (trial, 400);
    swarf_trial_assert_sound (trial);
    worst_ms = MAX (worst_ms, stop_ms);
    worst_mm = fmax (worst_mm, swarf_trial_get_motors (trial).axis[SWARF_AXIS_X] - from_mm);
  }
  g_test_message ("Hold at %d mm/s: stands within %d ms and %.2f mm", speed_mm_s, (int)worst_ms, worst_mm);
}

static double time_segments_s (const SwarfCandidate *candidate, SwarfProfile *profile, double length_mm) {
  g_autoptr (SwarfTrial) trial = swarf_trial_new (candidate, profile);
  g_autofree char *program = swarf_conformance_dup_segments (length_mm);
  swarf_trial_connect (trial);
  swarf_trial_start_judged (trial, program);
  return swarf_trial_finish (trial);
}

void swarf_conformance_print_figures (gconstpointer candidate) {
  static const int speeds_mm_s[] = { 1, 20, 50 };
  static const double lengths_mm[] = { 10, 5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02 };
  g_autoptr (SwarfProfile) profile = swarf_trial_dup_profile (candidate, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (speeds_mm_s); i++)
    print_stop (candidate, profile, speeds_mm_s[i]);

  double straight_s = time_segments_s (candidate, profile, ARC_LENGTH_MM), shortest_mm = ARC_LENGTH_MM;
  gboolean is_at_speed = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (lengths_mm); i++) {
    double share = straight_s / time_segments_s (candidate, profile, lengths_mm[i]);
    g_test_message ("Segments of %g mm at 25 mm/s: %.0f%% of the pace of one move", lengths_mm[i], 100.0 * share);
    is_at_speed = is_at_speed && share >= AT_SPEED;
    if (is_at_speed)
      shortest_mm = lengths_mm[i];
  }
  g_test_message ("The shortest segment at speed is %g mm", shortest_mm);
}
