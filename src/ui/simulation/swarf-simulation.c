#include <math.h>

#include "ui/control/swarf-preferences.h"
#include "ui/simulation/swarf-simulation-private.h"

#define FIRST_SPEED 10
/* Between surfaces. A real job leaves more of the computer to the machine. */
#define PLAY_PERIOD_US 80000
#define JOB_PERIOD_US 500000

G_DEFINE_FINAL_TYPE (SwarfSimulation, swarf_simulation, G_TYPE_SIMPLE_ACTION_GROUP)

static guint changed_signal;

const SwarfSimulationState *swarf_simulation_get_state (SwarfSimulation *self) {
  return &self->state;
}

/* ---- Milestones ---- */

static const SwarfMilestone *get_milestone (SwarfSimulation *self, int index) {
  return &g_array_index (self->state.milestones, SwarfMilestone, index);
}

static int compare_milestones (gconstpointer a, gconstpointer b) {
  guint first = ((const SwarfMilestone *)a)->vertex, second = ((const SwarfMilestone *)b)->vertex;
  return (first > second) - (first < second);
}

/* The sort is stable, so a finding on the way to a tool change comes before it. */
static void list_milestones (SwarfSimulation *self) {
  GArray *milestones = g_array_new (FALSE, FALSE, sizeof (SwarfMilestone));
  for (guint i = 0; self->preview != NULL && i < self->findings->len; i++)
    g_array_append_vals (milestones,
                         &(SwarfMilestone){ g_array_index (self->findings, SwarfFinding, i).vertex, (int)i, -1 }, 1);
  for (guint i = 0; self->timeline != NULL && i < self->timeline->fittings->len; i++)
    g_array_append_vals (
        milestones, &(SwarfMilestone){ g_array_index (self->timeline->fittings, SwarfFitting, i).vertex, -1, (int)i },
        1);
  g_array_sort (milestones, compare_milestones);
  g_clear_pointer (&self->state.milestones, g_array_unref);
  self->state.milestones = milestones;
  self->state.milestone = -1;
}

void swarf_simulation_go_to_milestone (SwarfSimulation *self, int index) {
  const SwarfMilestone *milestone = get_milestone (self, index);
  SwarfPlayhead *playhead = &self->state.playhead;
  swarf_playhead_go_to_vertex (playhead, milestone->vertex);
  if (milestone->finding >= 0) {
    playhead->place = g_array_index (self->findings, SwarfFinding, milestone->finding).place;
  } else {
    const SwarfFitting *fitting = &g_array_index (self->timeline->fittings, SwarfFitting, milestone->fitting);
    playhead->place = fitting->place;
    playhead->time_s = fitting->time_s;
  }
  self->state.milestone = index;
  self->state.is_playing = FALSE;
}

static int find_selected (SwarfSimulation *self) {
  return self->state.is_open && self->state.milestone >= 0 ? get_milestone (self, self->state.milestone)->finding : -1;
}

/* ---- Following the document ---- */

/* An edit keeps the place, so that a mended line can be played again. */
static void take_preview (SwarfSimulation *self, SwarfPreview *preview, SwarfTimeline *timeline) {
  SwarfPlayhead *playhead = &self->state.playhead;
  if (preview != self->preview) {
    self->state.is_playing = FALSE;
    swarf_stock_feed_ask_again (&self->feed);
  }
  g_autoptr (SwarfPreview) old_preview = self->preview;
  g_autoptr (SwarfTimeline) old_timeline = self->timeline;
  playhead->preview = self->machine.preview = self->preview = preview != NULL ? swarf_preview_ref (preview) : NULL;
  playhead->timeline = self->timeline = timeline != NULL ? swarf_timeline_ref (timeline) : NULL;
  if (preview == NULL)
    return;
  swarf_playhead_go_to_vertex (playhead, playhead->vertex);
  /* The picture of a bad program may have stopped before the timeline did. */
  gboolean has_speeds = timeline != NULL && timeline->speeds_mm_s->len >= preview->vertices->len;
  swarf_toolpath_view_set_speeds (self->view, has_speeds ? timeline->speeds_mm_s : NULL);
}

static void follow_document (SwarfSimulation *self) {
  SwarfPreview *preview = swarf_document_get_preview (self->state.document);
  SwarfTimeline *timeline = swarf_document_get_timeline (self->state.document);
  GArray *findings = swarf_inspector_get_findings (self->state.inspector);
  if (preview == self->preview && timeline == self->timeline && findings == self->findings)
    return;
  int selected = findings == self->findings && preview == self->preview ? find_selected (self) : -1;
  if (preview != self->preview || timeline != self->timeline)
    take_preview (self, preview, timeline);
  g_autoptr (GArray) old_findings = self->findings;
  self->findings = g_array_ref (findings);
  list_milestones (self);
  for (int i = 0; selected >= 0 && i < (int)self->state.milestones->len; i++)
    if (get_milestone (self, i)->finding == selected)
      swarf_simulation_go_to_milestone (self, i);
}

/* ---- Playing ---- */

gboolean swarf_simulation_can_open (SwarfSimulation *self) {
  const SwarfStatus *status = swarf_station_get_status (self->state.station);
  gboolean is_at_rest =
      status->state == SWARF_STATE_OFF || status->state == SWARF_STATE_IDLE || status->state == SWARF_STATE_ALARM;
  return is_at_rest && !swarf_station_has_job (self->state.station);
}

void swarf_simulation_set_open (SwarfSimulation *self, gboolean is_open) {
  if (is_open && !self->state.is_open) {
    swarf_inspector_set_cancelled (self->state.inspector, FALSE);
    swarf_playhead_go_to_vertex (&self->state.playhead, INFINITY);
    if (self->timeline != NULL)
      swarf_playhead_go_to_time (&self->state.playhead, INFINITY);
    self->state.milestone = -1;
  }
  self->is_edited = FALSE;
  self->state.is_open = is_open;
  self->state.is_playing &= is_open;
  swarf_gate_set_simulating (self->gate, is_open);
}

/* It pauses at a finding, which at speed nobody would see go by. */
static void play (SwarfSimulation *self) {
  SwarfPlayhead *playhead = &self->state.playhead;
  gint64 now_us = swarf_document_get_now_us (self->state.document);
  double passed_s = (double)(now_us - self->played_until_us) / G_USEC_PER_SEC, from = playhead->vertex;
  self->played_until_us = now_us;
  if (!self->state.is_playing || passed_s <= 0.0)
    return;
  swarf_playhead_go_to_time (playhead, playhead->time_s + passed_s * self->state.speed);
  self->state.milestone = -1;
  self->state.is_playing = playhead->time_s < self->timeline->time_s;
  for (int i = 0; i < (int)self->state.milestones->len && get_milestone (self, i)->vertex <= playhead->vertex; i++) {
    if (get_milestone (self, i)->finding >= 0 && get_milestone (self, i)->vertex > from) {
      swarf_simulation_go_to_milestone (self, i);
      return;
    }
  }
}

/* ---- Showing ---- */

/* After a stop the stock stays as far as the job got. */
static double find_machine_vertex (SwarfSimulation *self) {
  const SwarfStatus *status = swarf_station_get_status (self->state.station);
  if (!swarf_document_is_the_job (self->state.document) || status->outcome == SWARF_OUTCOME_FINISHED)
    return INFINITY;
  if (status->outcome == SWARF_OUTCOME_NONE)
    swarf_playhead_follow (&self->machine, status->is_checking && !status->has_held_job ? 0 : status->block,
                           &status->machine_position);
  return self->machine.vertex;
}

static void show_stock (SwarfSimulation *self) {
  const SwarfSimulationState *state = &self->state;
  if (self->preview == NULL || !(state->is_open || self->shows_stock || self->keeps_stock)) {
    swarf_stock_feed_clear (&self->feed);
  } else {
    double vertex = state->is_open ? state->playhead.vertex : find_machine_vertex (self);
    swarf_stock_feed_follow (&self->feed, state->inspector,
                             vertex < swarf_playhead_get_last_vertex (&state->playhead) ? vertex : INFINITY,
                             state->is_open ? PLAY_PERIOD_US : JOB_PERIOD_US);
  }
  self->state.surface = self->feed.surface;
  swarf_toolpath_view_set_surface (self->view, self->feed.surface);
}

void swarf_simulation_show (SwarfSimulation *self) {
  const SwarfSimulationState *state = &self->state;
  follow_document (self); /* An action may have replaced the findings. */
  SwarfPlace place = self->is_edited ? (SwarfPlace){ 0 } : state->playhead.place;
  show_stock (self);
  swarf_toolpath_view_set_playhead (self->view, state->is_open ? state->playhead.vertex : -1.0);
  swarf_toolpath_view_set_findings (self->view, self->findings->len > 0 ? self->findings : NULL, find_selected (self));
  swarf_document_set_simulated_place (state->document, state->is_open ? &place : NULL);
  swarf_simulation_enable_actions (self);
  g_signal_emit (self, changed_signal, 0);
}

static void follow (SwarfSimulation *self) {
  if (self->view == NULL)
    return;
  self->is_edited |= swarf_document_get_source (self->state.document) == NULL;
  follow_document (self);
  if (self->state.is_open && !swarf_simulation_can_open (self)) {
    swarf_simulation_set_open (self, FALSE);
    self->keeps_stock = TRUE;
  }
  play (self);
  swarf_simulation_show (self);
}

static void on_previewed (SwarfSimulation *self, SwarfPreview *preview, gboolean is_fresh) {
  if (preview == NULL && (is_fresh || swarf_document_get_phase (self->state.document) == SWARF_DOCUMENT_EMPTY)) {
    swarf_simulation_set_open (self, FALSE);
    self->keeps_stock = FALSE;
  }
  follow (self);
}

static void on_move_picked (SwarfSimulation *self, guint vertex) {
  if (!self->state.is_open || self->preview == NULL)
    return;
  swarf_playhead_go_to_vertex (&self->state.playhead, vertex);
  self->state.is_playing = self->is_edited = FALSE;
  self->state.milestone = -1;
  swarf_simulation_show (self);
}

/* ---- Life ---- */

static void swarf_simulation_dispose (GObject *object) {
  g_clear_object (&SWARF_SIMULATION (object)->view);
  G_OBJECT_CLASS (swarf_simulation_parent_class)->dispose (object);
}

static void swarf_simulation_finalize (GObject *object) {
  SwarfSimulation *self = SWARF_SIMULATION (object);
  swarf_stock_feed_clear (&self->feed);
  g_clear_pointer (&self->preview, swarf_preview_unref);
  g_clear_pointer (&self->timeline, swarf_timeline_unref);
  g_array_unref (self->findings);
  g_array_unref (self->state.milestones);
  g_object_unref (self->gate);
  g_object_unref (self->state.inspector);
  g_object_unref (self->state.document);
  g_object_unref (self->state.station);
  G_OBJECT_CLASS (swarf_simulation_parent_class)->finalize (object);
}

static void swarf_simulation_class_init (SwarfSimulationClass *klass) {
  G_OBJECT_CLASS (klass)->dispose = swarf_simulation_dispose;
  G_OBJECT_CLASS (klass)->finalize = swarf_simulation_finalize;
  changed_signal =
      g_signal_new ("changed", SWARF_TYPE_SIMULATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void swarf_simulation_init (SwarfSimulation *self) {
  self->state.speed = FIRST_SPEED;
  self->shows_stock = swarf_preferences_is_on (SWARF_SHOW_STOCK_KEY);
  swarf_simulation_add_actions (self);
}

SwarfSimulation *swarf_simulation_new (SwarfStation *station, SwarfDocument *document, SwarfMachineActions *actions,
                                       SwarfToolpathView *view) {
  SwarfSimulation *self = g_object_new (SWARF_TYPE_SIMULATION, NULL);
  self->state.station = g_object_ref (station);
  self->state.document = g_object_ref (document);
  self->state.inspector = g_object_ref (swarf_machine_actions_get_inspector (actions));
  self->gate = g_object_ref (swarf_machine_actions_get_gate (actions));
  self->view = g_object_ref (view);
  g_signal_connect_object (station, "changed", G_CALLBACK (follow), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "timed", G_CALLBACK (follow), self, G_CONNECT_SWAPPED);
  /* After the view has its preview. */
  g_signal_connect_object (document, "previewed", G_CALLBACK (on_previewed), self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (view, "move-picked", G_CALLBACK (on_move_picked), self, G_CONNECT_SWAPPED);
  follow (self);
  return self;
}
