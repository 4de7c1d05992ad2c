/* swarf-simulation-actions.c: the "simulation" actions. Those that move the playhead also open the simulation. */
#include <glib/gi18n-lib.h>
#include <math.h>

#include "ui/control/swarf-preferences.h"
#include "ui/simulation/swarf-simulation-private.h"
#include "ui/simulation/swarf-stock-export.h"

#define N_SCRUB_STEPS 50

const guint swarf_simulation_speeds[] = { 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000 };

typedef enum {
  NEEDS_NOTHING = 0,
  NEEDS_PATH = 1 << 0, /* A preview, and a machine at rest. */
  NEEDS_TIME = 1 << 1,
  NEEDS_FINDING = 1 << 2,
  NEEDS_FITTING = 1 << 3,
  NEEDS_STOCK = 1 << 4,
  NEEDS_CUTTING = 1 << 5,
  NEEDS_CANCELLED = 1 << 6,
  NEEDS_OPEN_OR_PATH = 1 << 7,
} Needs;

typedef struct Row Row;
struct Row {
  const char *name;
  void (*perform) (SwarfSimulation *self, const Row *row, GVariant *parameter);
  Needs needs;
  int direction;
  const char *parameter_type;
};

static void toggle (SwarfSimulation *self, const Row *row, GVariant *parameter) {
  swarf_simulation_set_open (self, !self->state.is_open);
  self->keeps_stock = FALSE;
}

static void play_or_pause (SwarfSimulation *self, const Row *row, GVariant *parameter) {
  SwarfPlayhead *playhead = &self->state.playhead;
  self->state.is_playing = !self->state.is_playing;
  self->played_until_us = swarf_document_get_now_us (self->state.document);
  if (self->state.is_playing && playhead->vertex >= swarf_playhead_get_last_vertex (playhead)) {
    swarf_playhead_go_to_time (playhead, 0.0);
    self->state.milestone = -1;
  }
}

/* ---- Moving ---- */

static void seek (SwarfSimulation *self, const Row *row, GVariant *time_s) {
  if (!isnan (g_variant_get_double (time_s)))
    swarf_playhead_go_to_time (&self->state.playhead, g_variant_get_double (time_s));
  self->state.milestone = -1;
}

static void scrub (SwarfSimulation *self, const Row *row, GVariant *parameter) {
  SwarfPlayhead *playhead = &self->state.playhead;
  swarf_playhead_go_to_time (playhead, playhead->time_s + row->direction * self->timeline->time_s / N_SCRUB_STEPS);
  self->state.milestone = -1;
}

static void step (SwarfSimulation *self, const Row *row, GVariant *parameter) {
  swarf_playhead_step (&self->state.playhead, row->direction > 0);
  self->state.is_playing = FALSE;
  self->state.milestone = -1;
}

static void go_to_end (SwarfSimulation *self, const Row *row, GVariant *parameter) {
  double end = row->direction > 0 ? INFINITY : 0.0;
  (self->timeline != NULL ? swarf_playhead_go_to_time : swarf_playhead_go_to_vertex) (&self->state.playhead, end);
  self->state.is_playing = FALSE;
  self->state.milestone = -1;
}

static gboolean is_wanted (const SwarfMilestone *milestone, const Row *row) {
  return !(row->needs & (milestone->finding >= 0 ? NEEDS_FITTING : NEEDS_FINDING));
}

/* A tool change comes after its vertex is reached, and a finding before. */
static gboolean is_ahead (SwarfSimulation *self, int index, int direction) {
  const SwarfMilestone *milestone = &g_array_index (self->state.milestones, SwarfMilestone, index);
  if (self->state.milestone >= 0)
    return (index - self->state.milestone) * direction > 0;
  double lead = milestone->vertex - self->state.playhead.vertex;
  return lead != 0.0 ? lead * direction > 0.0 : milestone->fitting >= 0 && direction > 0;
}

/* Past the last, a jump to one kind goes round, and a jump to either goes to the end of the job. */
static void jump (SwarfSimulation *self, const Row *row, GVariant *parameter) {
  const GArray *milestones = self->state.milestones;
  int first = -1;
  for (int k = 0; k < (int)milestones->len; k++) {
    int i = row->direction > 0 ? k : (int)milestones->len - 1 - k;
    if (!is_wanted (&g_array_index (milestones, SwarfMilestone, i), row))
      continue;
    if (is_ahead (self, i, row->direction)) {
      swarf_simulation_go_to_milestone (self, i);
      return;
    }
    first = first < 0 ? i : first;
  }
  if (first >= 0 && (row->needs & (NEEDS_FINDING | NEEDS_FITTING)))
    swarf_simulation_go_to_milestone (self, first);
  else
    go_to_end (self, row, NULL);
}

static void go_to_finding (SwarfSimulation *self, const Row *row, GVariant *index) {
  for (guint i = 0; i < self->state.milestones->len; i++)
    if (g_array_index (self->state.milestones, SwarfMilestone, i).finding == MAX (g_variant_get_int32 (index), 0))
      swarf_simulation_go_to_milestone (self, (int)i);
}

/* In answer to the question at a start. */
static void show_findings (SwarfSimulation *self, const Row *row, GVariant *parameter) {
  g_autoptr (GVariant) first = g_variant_ref_sink (g_variant_new_int32 (0));
  swarf_gate_cancel (self->gate);
  go_to_finding (self, row, first);
}

/* ---- Speed ---- */

static void set_speed (SwarfSimulation *self, const Row *row, GVariant *speed) {
  self->state.speed =
      CLAMP (g_variant_get_int32 (speed), 1, (int)swarf_simulation_speeds[SWARF_N_SIMULATION_SPEEDS - 1]);
}

static void change_speed (SwarfSimulation *self, const Row *row, GVariant *parameter) {
  int index = 0, last = SWARF_N_SIMULATION_SPEEDS - 1;
  while (index < last && swarf_simulation_speeds[index] < self->state.speed)
    index++;
  self->state.speed = swarf_simulation_speeds[CLAMP (index + row->direction, 0, last)];
}

/* ---- The stock ---- */

static void switch_stock (SwarfSimulation *self, const Row *row, GVariant *parameter) {
  g_autoptr (GError) error = NULL;
  self->shows_stock = !self->shows_stock && !self->keeps_stock;
  self->keeps_stock = FALSE;
  if (!swarf_preferences_switch (SWARF_SHOW_STOCK_KEY, self->shows_stock, &error))
    swarf_station_say (self->state.station, SWARF_SEVERITY_WARNING, "%s", error->message);
}

static void switch_cutting (SwarfSimulation *self, const Row *row, GVariant *parameter) {
  swarf_inspector_set_cancelled (self->state.inspector, row->direction < 0);
}

static void save_stock (SwarfSimulation *self, const Row *row, GVariant *path) {
  SwarfSurface *finished = swarf_inspector_get_outturn (self->state.inspector)->finished;
  const SwarfPoint *origin = &self->preview->cut_origin;
  if (path != NULL)
    swarf_stock_export_save (self->state.station, finished, origin, g_variant_get_bytestring (path));
  else
    swarf_stock_export_ask (GTK_WIDGET (self->view), swarf_document_get_path (self->state.document));
}

/* ---- The table ---- */

static const Row rows[] = {
  { "toggle", toggle, NEEDS_OPEN_OR_PATH },
  { "play", play_or_pause, NEEDS_PATH | NEEDS_TIME },
  { "seek", seek, NEEDS_PATH | NEEDS_TIME, 0, "d" },
  { "forward", scrub, NEEDS_PATH | NEEDS_TIME, +1 },
  { "back", scrub, NEEDS_PATH | NEEDS_TIME, -1 },
  { "next-line", step, NEEDS_PATH, +1 },
  { "previous-line", step, NEEDS_PATH, -1 },
  { "end", go_to_end, NEEDS_PATH, +1 },
  { "start", go_to_end, NEEDS_PATH, -1 },
  { "next", jump, NEEDS_PATH, +1 },
  { "previous", jump, NEEDS_PATH, -1 },
  { "next-tool", jump, NEEDS_PATH | NEEDS_FITTING, +1 },
  { "previous-tool", jump, NEEDS_PATH | NEEDS_FITTING, -1 },
  { "next-finding", jump, NEEDS_PATH | NEEDS_FINDING, +1 },
  { "previous-finding", jump, NEEDS_PATH | NEEDS_FINDING, -1 },
  { "finding", go_to_finding, NEEDS_PATH | NEEDS_FINDING, 0, "i" },
  { "show-findings", show_findings, NEEDS_PATH | NEEDS_FINDING },
  { "speed", set_speed, NEEDS_NOTHING, 0, "i" },
  { "faster", change_speed, NEEDS_NOTHING, +1 },
  { "slower", change_speed, NEEDS_NOTHING, -1 },
  { "show-stock", switch_stock },
  { "cancel-stock", switch_cutting, NEEDS_CUTTING, -1 },
  { "cut-stock", switch_cutting, NEEDS_CANCELLED, +1 },
  { "export-stock", save_stock, NEEDS_STOCK },
  { "save-stock", save_stock, NEEDS_STOCK, 0, "ay" },
};

static Needs find_met_needs (SwarfSimulation *self) {
  const SwarfOutturn *outturn = swarf_inspector_get_outturn (self->state.inspector);
  gboolean is_cancelled = swarf_inspector_is_cancelled (self->state.inspector);
  gboolean has_path = self->preview != NULL && swarf_simulation_can_open (self);
  return (has_path ? NEEDS_PATH : 0) | (has_path || self->state.is_open ? NEEDS_OPEN_OR_PATH : 0) |
         (self->timeline != NULL ? NEEDS_TIME : 0) | (self->findings->len > 0 ? NEEDS_FINDING : 0) |
         (self->timeline != NULL && self->timeline->fittings->len > 0 ? NEEDS_FITTING : 0) |
         (self->preview != NULL && outturn != NULL && outturn->finished != NULL ? NEEDS_STOCK : 0) |
         (self->preview != NULL && outturn == NULL && !is_cancelled ? NEEDS_CUTTING : 0) |
         (is_cancelled ? NEEDS_CANCELLED : 0);
}

static GSimpleAction *get_action (SwarfSimulation *self, const char *name) {
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

void swarf_simulation_enable_actions (SwarfSimulation *self) {
  Needs met = find_met_needs (self);
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    g_simple_action_set_enabled (get_action (self, rows[i].name), (rows[i].needs & ~met) == 0);
  g_simple_action_set_state (get_action (self, "show-stock"),
                             g_variant_new_boolean (self->shows_stock || self->keeps_stock));
  g_simple_action_set_state (get_action (self, "speed"), g_variant_new_int32 ((int)self->state.speed));
}

static void on_activate (GAction *action, GVariant *parameter, SwarfSimulation *self) {
  const Row *row = g_object_get_data (G_OBJECT (action), "swarf-row");
  if (self->view == NULL || (row->needs & ~find_met_needs (self)) != 0)
    return;
  if (row->needs & NEEDS_PATH)
    swarf_simulation_set_open (self, TRUE);
  row->perform (self, row, parameter);
  swarf_simulation_show (self);
}

static GVariant *new_state (const Row *row) {
  if (row->perform == switch_stock)
    return g_variant_new_boolean (FALSE);
  return row->perform == set_speed ? g_variant_new_int32 (0) : NULL;
}

void swarf_simulation_add_actions (SwarfSimulation *self) {
  for (const Row *row = rows; row < rows + G_N_ELEMENTS (rows); row++) {
    const GVariantType *type = row->parameter_type != NULL ? G_VARIANT_TYPE (row->parameter_type) : NULL;
    GVariant *state = new_state (row);
    g_autoptr (GSimpleAction) action =
        state != NULL ? g_simple_action_new_stateful (row->name, type, state) : g_simple_action_new (row->name, type);
    g_object_set_data (G_OBJECT (action), "swarf-row", (gpointer)row);
    g_signal_connect (action, "activate", G_CALLBACK (on_activate), self);
    g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
  }
}
