#include "devices/grbl/swarf-grbl-model.h"

#include "core/motion/swarf-vector.h"
#include "devices/grbl/swarf-grbl-board.h"
#include "devices/grbl/swarf-grbl-queue.h"

#define MAX_BLOCKS 128
#define CLOSING_S 0.011 /* The dwell that ends a run. */
#define REST_S 0.06     /* On average, until the next report shows that it has. */
#define BITS_PER_BYTE 10.0
#define LINE_BYTES 9.0 /* G91G1, the newline, and a share of the F words. */
#define AXIS_BYTES 7.0

typedef struct {
  double length_mm, speed_mm_s, acceleration_mm_s2;
  double max_entry_mm2_s2;
  double line_s; /* What its line takes on the wire. */
  guint64 tag;
  gboolean stops;
} Block;

typedef struct {
  SwarfCardTimer timer;
  SwarfGrblQueue queue; /* For the same merging as the driver's. */
  SwarfGrblSettings settings;
  SwarfPoint acceleration_mm_s2;
  SwarfSteps position;
  SwarfPoint heading;

  Block blocks[MAX_BLOCKS]; /* A ring. */
  guint first, n_blocks;
  double entry_mm2_s2; /* Of the first. */
  double time_s;
} Timer;

static Block *get_block (Timer *self, guint index) {
  return &self->blocks[(self->first + index) % MAX_BLOCKS];
}

/* Each block sheds 2ad of squared speed, and the last must end at rest. Those past the braking way do not matter. */
static double get_exit_mm2_s2 (Timer *self) {
  double limit_mm2_s2 = INFINITY, shed_mm2_s2 = 0.0;
  for (guint i = 1; i < self->n_blocks && shed_mm2_s2 < limit_mm2_s2; i++) {
    const Block *block = get_block (self, i);
    limit_mm2_s2 = fmin (limit_mm2_s2, shed_mm2_s2 + block->max_entry_mm2_s2);
    shed_mm2_s2 += 2.0 * block->acceleration_mm_s2 * block->length_mm;
  }
  return fmin (limit_mm2_s2, shed_mm2_s2);
}

static void run_block (Timer *self) {
  const Block *block = get_block (self, 0);
  double a = block->acceleration_mm_s2, gain = 2.0 * a * block->length_mm;
  double entry = self->entry_mm2_s2, exit = fmin (get_exit_mm2_s2 (self), entry + gain);
  double peak = fmin (block->speed_mm_s * block->speed_mm_s, (entry + exit + gain) / 2.0);
  double cruise_mm = block->length_mm - (2.0 * peak - entry - exit) / (2.0 * a);
  self->time_s += fmax (block->line_s, (2.0 * sqrt (peak) - sqrt (entry) - sqrt (exit)) / a + cruise_mm / sqrt (peak));
  self->time_s += block->stops ? CLOSING_S : 0.0;
  swarf_card_timer_report (&self->timer, block->tag, self->time_s);
  self->entry_mm2_s2 = exit;
  self->first = (self->first + 1) % MAX_BLOCKS;
  self->n_blocks--;
}

static double get_acceleration_mm_s2 (const Timer *self, const SwarfPoint *direction) {
  double most = 0.0;
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    most = fmax (most, fabs (direction->axis[axis]) / self->acceleration_mm_s2.axis[axis]);
  return sqrt (swarf_vector_square (direction)) / most;
}

/* The board takes a corner as fast as it could take the arc that passes within the junction deviation d of it. With s
 * the sine of half the corner's angle, that arc has the radius d s / (1 - s). */
static double get_corner_mm2_s2 (const Timer *self, const SwarfPoint *heading) {
  SwarfPoint turn = swarf_vector_add (heading, -1.0, &self->heading);
  double sine = sqrt (fmax (0.0, 1.0 - swarf_vector_square (&turn) / 4.0));
  if (sine > 1.0 - 1e-9)
    return INFINITY;
  return get_acceleration_mm_s2 (self, &turn) * self->settings.junction_deviation_mm * sine / (1.0 - sine);
}

static void add_stroke (Timer *self, const SwarfGrblStroke *stroke) {
  double length_mm = swarf_vector_distance (&stroke->from, &stroke->to), n_bytes = LINE_BYTES;
  if (length_mm == 0.0)
    return;
  SwarfPoint heading = swarf_vector_slope (&stroke->from, &stroke->to, length_mm);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    n_bytes += heading.axis[axis] != 0.0 ? AXIS_BYTES : 0.0;
  Block block = { length_mm,
                  stroke->speed_mm_s,
                  get_acceleration_mm_s2 (self, &heading),
                  .line_s = n_bytes * BITS_PER_BYTE / self->settings.baud,
                  .tag = stroke->move.tag,
                  .stops = stroke->move.stops };
  if (self->n_blocks > 0) {
    double slower_mm_s = fmin (block.speed_mm_s, get_block (self, self->n_blocks - 1)->speed_mm_s);
    block.max_entry_mm2_s2 = fmin (slower_mm_s * slower_mm_s, get_corner_mm2_s2 (self, &heading));
  }
  *get_block (self, self->n_blocks++) = block;
  self->heading = heading;
  guint n_kept = stroke->move.stops ? 0 : swarf_grbl_count_blocks (self->settings.firmware) - 1;
  while (self->n_blocks > n_kept)
    run_block (self);
}

static void take_strokes (Timer *self, gboolean all) {
  SwarfGrblQueue *queue = &self->queue;
  while (queue->strokes->len > 0 || (all && swarf_grbl_queue_peek (queue) != NULL)) {
    add_stroke (self, swarf_grbl_queue_get (queue, 0));
    queue->n_sent = 1;
    swarf_grbl_queue_finish (queue);
  }
}

static void add (SwarfCardTimer *timer, const SwarfCardMove *move) {
  Timer *self = (Timer *)timer;
  swarf_grbl_queue_add (&self->queue, &self->position, move, SWARF_GRBL_CUT, FALSE);
  self->position = move->steps;
  take_strokes (self, FALSE);
}

static double finish (SwarfCardTimer *timer) {
  g_autofree Timer *self = (Timer *)timer;
  take_strokes (self, TRUE);
  swarf_grbl_queue_clear (&self->queue);
  return self->time_s;
}

static SwarfCardTimer *new_timer (const SwarfProfile *profile, const SwarfSteps *start) {
  Timer *self = g_new0 (Timer, 1);
  self->timer = (SwarfCardTimer){ add, finish };
  self->settings = profile->grbl;
  self->position = *start;
  swarf_grbl_queue_init (&self->queue, profile);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    self->acceleration_mm_s2.axis[axis] = profile->axes[axis].max_acceleration;
  return &self->timer;
}

/* The board's own $110 keeps it within its step rate. */
const SwarfCardModel swarf_grbl_model = { .rest_s = REST_S, .new_timer = new_timer };
