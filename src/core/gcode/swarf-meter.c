#include "core/gcode/swarf-meter.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-bounds.h"

/* Work is counted in the time that a short block takes. */
#define BYTES_PER_BLOCK 32
#define BLOCKS_PER_STATE 4
/* What a program may do for each block of its own length, on top of the limits. No plain program reaches them. */
#define WORK_PER_OWN_BLOCK 8
#define MILLION 1000000
#define SECONDS_PER_HOUR 3600.0
#define HOURS_PER_YEAR (365 * 24)

/* Long moves take long to plan, so each turn of an arc and each hour counts as a move. */
static gboolean count_move (SwarfMeter *self, const SwarfMove *move, GError **error) {
  double hours = move->feed > 0.0 ? swarf_move_get_feed_length (move) / move->feed / SECONDS_PER_HOUR : 0.0;
  if (!(hours <= HOURS_PER_YEAR))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The move would take more than a year: its feed rate is too low"));
  self->distance_mm += swarf_move_get_length_mm (move);
  self->n_ops += hours + (swarf_move_is_arc (move) ? fabs (move->arc.sweep_rad) / (2.0 * G_PI) : 0.0);
  return TRUE;
}

static gboolean push (SwarfSink *sink, const SwarfOp *op, GError **error) {
  SwarfMeter *self = (SwarfMeter *)sink;
  if (op->kind == SWARF_OP_STATE || op->kind == SWARF_OP_MESSAGE) {
    self->n_blocks += BLOCKS_PER_STATE;
    self->n_idle_blocks += BLOCKS_PER_STATE;
    return swarf_sink_push (self->next, op, error);
  }
  self->n_idle_blocks = 0;
  self->n_ops++;
  if (op->kind == SWARF_OP_MOVE && !count_move (self, &op->move, error))
    return FALSE;
  if (self->is_preview && self->n_ops > (double)((guint64)SWARF_MAX_MILLION_OPS * MILLION + self->allowance))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The program has made over %d million moves and other steps, so it may never end"),
                       SWARF_MAX_MILLION_OPS);
  return swarf_sink_push (self->next, op, error);
}

void swarf_meter_init (SwarfMeter *self, const SwarfJob *job, SwarfSink *next) {
  guint64 n_own_blocks = swarf_source_get_n_lines (job->source) + swarf_source_measure (job->source) / BYTES_PER_BLOCK;
  *self = (SwarfMeter){
    .sink = { push },
    .next = next,
    .is_preview = job->run_mode == SWARF_RUN_PREVIEW,
    .allowance = WORK_PER_OWN_BLOCK * n_own_blocks,
  };
}

gboolean swarf_meter_count_line (SwarfMeter *self, gsize n_bytes, GError **error) {
  self->n_blocks += 1 + n_bytes / BYTES_PER_BLOCK;
  self->n_idle_blocks += 1 + n_bytes / BYTES_PER_BLOCK;
  if (self->n_idle_blocks > (guint64)SWARF_MAX_MILLION_IDLE_BLOCKS * MILLION + self->allowance)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("Over %d million blocks have run without a move, so this loop may never end"),
                       SWARF_MAX_MILLION_IDLE_BLOCKS);
  if (self->is_preview && self->n_blocks > (guint64)SWARF_MAX_MILLION_BLOCKS * MILLION + self->allowance)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("Over %d million blocks have run, so the program may never end"),
                       SWARF_MAX_MILLION_BLOCKS);
  return TRUE;
}
