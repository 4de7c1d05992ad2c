#include "devices/ez4axis/swarf-ez4axis-rates.h"

#include <math.h>

#define LEAST_L_SHARE 0.5
#define LEAST_V_SHARE 0.98
#define MAX_TRIES 128
#define SLOWING 0.8

typedef struct {
  const SwarfEz4axisLine *line;
  double lead_l_unit;
  guint n_followers;
  struct {
    guint motor;
    double ratio, l_unit, allowed_steps;
    gint64 max_v, max_l;
  } followers[SWARF_N_MOTORS];
  SwarfEz4axisRates rates;
} Fit;

double swarf_ez4axis_get_allowed_steps (const SwarfEz4axisMotor *motor, double tolerance_mm) {
  return fmax (1.0, tolerance_mm * motor->steps_per_unit);
}

static void set_lead (Fit *fit, gint64 v, gint64 l) {
  fit->rates.v[fit->line->lead] = v;
  fit->rates.l[fit->line->lead] = l;
  fit->rates.steps_per_s = (double)v;
  fit->rates.steps_per_s2 = (double)l * fit->lead_l_unit;
}

/* Starts the lead motor at the most that all motors allow. */
static void begin_fit (Fit *fit, const SwarfEz4axisLayout *layout, const SwarfEz4axisLine *line) {
  fit->line = line;
  fit->n_followers = 0;
  fit->rates = (SwarfEz4axisRates){ .max_steps = INFINITY };
  fit->lead_l_unit = SWARF_EZ4AXIS_L_UNIT / layout->motors[line->lead].microsteps_per_step;
  double top_v = round (line->steps_per_s), top_steps_per_s2 = INFINITY;
  for (guint i = 0; i < SWARF_N_MOTORS; i++) {
    const SwarfEz4axisMotor *motor = &layout->motors[i];
    if (line->travel.motor[i] == 0)
      continue;
    double ratio = (double)line->travel.motor[i] / (double)line->travel.motor[line->lead];
    double l_unit = SWARF_EZ4AXIS_L_UNIT / motor->microsteps_per_step;
    top_v = fmin (top_v, (double)motor->max_v / ratio);
    top_steps_per_s2 = fmin (top_steps_per_s2, (double)motor->max_l * l_unit / ratio);
    if (i == line->lead)
      continue;
    guint n = fit->n_followers++;
    fit->followers[n].motor = i;
    fit->followers[n].ratio = ratio;
    fit->followers[n].l_unit = l_unit;
    fit->followers[n].allowed_steps = swarf_ez4axis_get_allowed_steps (motor, line->tolerance_mm);
    fit->followers[n].max_v = motor->max_v;
    fit->followers[n].max_l = MAX (motor->max_l, 1);
  }
  /* Over d steps from rest to rest, no more than v = sqrt (ad) is reached. */
  top_v = fmin (top_v, ceil (sqrt (top_steps_per_s2 * (double)line->n_steps)));
  set_lead (fit, (gint64)fmax (top_v, 1.0), (gint64)fmax (top_steps_per_s2 / fit->lead_l_unit + 1e-6, 1.0));
}

static gint64 hold_to (double value, gint64 max) {
  return CLAMP ((gint64)value, 1, max);
}

/* Sets the followers' L. Returns the worst miss, as a share of what is allowed. A ramp to v lags v²/2a behind a motor
 * that starts at v, so two ramps part by the difference of that. */
static double match_ramps (Fit *fit) {
  double worst = 0.0;
  for (guint i = 0; i < fit->n_followers; i++) {
    double ratio = fit->followers[i].ratio, l_unit = fit->followers[i].l_unit;
    double v = ratio * fit->rates.steps_per_s, a = ratio * fit->rates.steps_per_s2;
    gint64 l = hold_to (a / l_unit + 0.5, fit->followers[i].max_l);
    fit->rates.l[fit->followers[i].motor] = l;
    double miss_steps = v * v / 2.0 * fabs (1.0 / a - 1.0 / ((double)l * l_unit));
    worst = fmax (worst, miss_steps / fit->followers[i].allowed_steps);
  }
  return worst;
}

/* Sets the followers' V. Returns how many steps the lead motor can make before one has drifted too far. */
static double match_speeds (Fit *fit) {
  double lead_v = fit->rates.steps_per_s, max_steps = INFINITY;
  double ahead_s = fit->line->horizon_s + lead_v / fit->rates.steps_per_s2;
  for (guint i = 0; i < fit->n_followers; i++) {
    double v = fit->followers[i].ratio * lead_v, allowed_steps = fit->followers[i].allowed_steps;
    /* A motor this slow may as well wait at each target, as none is far enough ahead to matter. */
    gboolean may_wait = v * ahead_s <= allowed_steps;
    gint64 whole_v = hold_to (may_wait ? ceil (v) : v + 0.5, fit->followers[i].max_v);
    fit->rates.v[fit->followers[i].motor] = whole_v;
    if (!may_wait && (double)whole_v != v)
      max_steps = fmin (max_steps, lead_v * allowed_steps / fabs ((double)whole_v - v));
  }
  return max_steps;
}

static gboolean find_ramps (Fit *fit, gint64 v, gint64 top_l) {
  gint64 stride = top_l / MAX_TRIES / 2 + 1;
  for (gint64 l = top_l; (double)l >= LEAST_L_SHARE * (double)top_l; l -= stride) {
    set_lead (fit, v, l);
    if (match_ramps (fit) <= 1.0)
      return TRUE;
  }
  return FALSE;
}

static void find_speeds (Fit *fit) {
  gint64 top_v = fit->rates.v[fit->line->lead], l = fit->rates.l[fit->line->lead], best_v = top_v;
  double best_steps = 0.0, least_v = fmax (LEAST_V_SHARE * (double)top_v, (double)(top_v - MAX_TRIES));
  for (gint64 v = top_v; (double)v >= least_v && best_steps < (double)fit->line->n_steps; v--) {
    set_lead (fit, v, l);
    double max_steps = match_speeds (fit);
    if (max_steps > best_steps) {
      best_steps = max_steps;
      best_v = v;
    }
  }
  set_lead (fit, best_v, l);
  fit->rates.max_steps = match_speeds (fit);
}

SwarfEz4axisRates swarf_ez4axis_rates_match (const SwarfEz4axisLayout *layout, const SwarfEz4axisLine *line) {
  Fit fit;
  begin_fit (&fit, layout, line);
  gint64 v = fit.rates.v[line->lead], top_l = fit.rates.l[line->lead];
  while (!find_ramps (&fit, v, top_l) && v > 1)
    v = (gint64)(SLOWING * (double)v);
  find_speeds (&fit);
  return fit.rates;
}

SwarfEz4axisRates swarf_ez4axis_rates_for_interpolation (const SwarfEz4axisLayout *layout,
                                                         const SwarfEz4axisLine *line) {
  Fit fit;
  begin_fit (&fit, layout, line);
  for (guint i = 0; i < fit.n_followers; i++) {
    double ratio = fit.followers[i].ratio;
    fit.rates.v[fit.followers[i].motor] = hold_to (ceil (ratio * fit.rates.steps_per_s), fit.followers[i].max_v);
    fit.rates.l[fit.followers[i].motor] =
        hold_to (ceil (ratio * fit.rates.steps_per_s2 / fit.followers[i].l_unit), fit.followers[i].max_l);
  }
  return fit.rates;
}

double swarf_ez4axis_rates_get_time_s (const SwarfEz4axisRates *self, gint64 n_steps) {
  double v = fmin (self->steps_per_s, sqrt (self->steps_per_s2 * (double)n_steps));
  return (double)n_steps / v + v / self->steps_per_s2;
}
