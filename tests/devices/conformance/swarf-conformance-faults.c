/* Seeded faults. Each strikes a short job at a random moment, and must end in a correct finish or a prompt alarm.
 * SWARF_SEED=n runs one, SWARF_N_FAULTS=n so many, and SWARF_POLLS=1 adds the polls to the traffic that a failure
 * prints. */
#include <stdlib.h>

#include "devices/conformance/swarf-trial.h"

#define ALARM_MS 1000
#define STILL_MS 250
#define FOR_EVER_MS 1000000
#define HANG_MS 5000
/* A fault that waits for a command takes a poll instead after this long. */
#define CHOOSY_MS 100
#define SHORTEST_COMMAND_BYTES 9
/* The sanitizers look for other things, and take several times as long. */
#ifdef __SANITIZE_ADDRESS__
#define SEED_STRIDE 9
#else
#define SEED_STRIDE 1
#endif

static const char job[] = "M3 S1000\nG1 X4 Y2 F1500\nG3 X5 Y4 R2\nG1 Z-1\nG0 X1 Y3\nM2";

typedef enum {
  DROPPED_BYTE,
  CORRUPT_BYTE,
  DOUBLED_BYTE,
  JUNK,
  DROPPED_MESSAGE,
  DOUBLED_MESSAGE,
  LATE, /* From here on they last, or are the emulator's own. */
  SPLIT,
  SILENCE,
  STALLED_HOST,
  UNPLUG,
  RESET,
  LIMIT,
  ESTOP,
  N_KINDS,
} Kind;

static const struct {
  const char *name;
  int injected; /* SwarfEmulatorFault, or -1. */
  int min_ms, max_ms;
  gboolean must_alarm;
  gboolean deafens; /* The card may not take the order to switch off. */
} kinds[] = {
  [DROPPED_BYTE] = { "dropped byte", -1 },
  [CORRUPT_BYTE] = { "corrupt byte", -1 },
  [DOUBLED_BYTE] = { "doubled byte", -1 },
  [JUNK] = { "junk", -1 },
  [DROPPED_MESSAGE] = { "dropped message", -1 },
  [DOUBLED_MESSAGE] = { "doubled message", -1 },
  [LATE] = { "late replies", SWARF_EMULATOR_DELAY, 5, 1500 },
  [SPLIT] = { "split replies", -1, 50, 300 },
  [SILENCE] = { "silence", SWARF_EMULATOR_SILENCE, 5, 3000 },
  [STALLED_HOST] = { "stalled host", -1, 20, 2000 },
  [UNPLUG] = { "unplug", SWARF_EMULATOR_UNPLUG, FOR_EVER_MS, FOR_EVER_MS, TRUE, TRUE },
  [RESET] = { "reset", SWARF_EMULATOR_RESET, 0, 0, TRUE },
  [LIMIT] = { "limit", SWARF_EMULATOR_LIMIT, FOR_EVER_MS, FOR_EVER_MS, TRUE, TRUE },
  [ESTOP] = { "E-stop", SWARF_EMULATOR_ESTOP, FOR_EVER_MS, FOR_EVER_MS, TRUE, TRUE },
};

typedef struct {
  SwarfTrial *trial;
  GRand *random;
  guint seed;
  Kind kind;
  SwarfWireDirection direction;
  gboolean is_choosy;
  gint64 due_ms, end_ms;
  gint64 struck_ms; /* 0 until then. */
} Fault;

typedef struct {
  guint n_finished, n_alarms, n_wrong_moves, n_slowed;
  gint64 latest_alarm_ms;
} Tally;

static void insert (GByteArray *bytes, guint at, const guint8 *more, guint n_more) {
  guint n_after = bytes->len - at;
  g_byte_array_set_size (bytes, bytes->len + n_more);
  memmove (bytes->data + at + n_more, bytes->data + at, n_after);
  memcpy (bytes->data + at, more, n_more);
}

static void damage (Fault *self, GByteArray *bytes) {
  guint at = (guint)g_rand_int_range (self->random, 0, (gint32)bytes->len);
  g_autofree guint8 *copy = g_memdup2 (bytes->data, bytes->len);
  guint8 junk[8];
  for (gsize i = 0; i < sizeof junk; i++)
    junk[i] = (guint8)g_rand_int (self->random);
  if (self->kind == DROPPED_BYTE)
    g_byte_array_remove_index (bytes, at);
  else if (self->kind == CORRUPT_BYTE)
    bytes->data[at] ^= g_rand_boolean (self->random) ? 1U << junk[0] % 8 : MAX (junk[0], 1U);
  else if (self->kind == DOUBLED_BYTE)
    insert (bytes, at, &copy[at], 1);
  else if (self->kind == JUNK)
    insert (bytes, at, junk, (guint)g_rand_int_range (self->random, 1, sizeof junk + 1));
  else if (self->kind == DROPPED_MESSAGE)
    g_byte_array_set_size (bytes, 0);
  else
    g_byte_array_append (bytes, copy, bytes->len);
}

static void tap (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  Fault *self = data;
  gint64 now_ms = self->trial->now_ms;
  gboolean waits = self->is_choosy && bytes->len < SHORTEST_COMMAND_BYTES && now_ms < self->due_ms + CHOOSY_MS;
  if (self->struck_ms != 0 || now_ms < self->due_ms || direction != self->direction || bytes->len == 0 || waits)
    return;
  self->struck_ms = now_ms;
  damage (self, bytes);
}

static void tick (Fault *self) {
  SwarfTrial *trial = self->trial;
  gboolean lasts = trial->now_ms >= self->due_ms && trial->now_ms < self->end_ms;
  if (self->kind >= LATE && trial->now_ms == self->due_ms) {
    self->struck_ms = self->kind == STALLED_HOST ? self->end_ms : self->due_ms;
    if (kinds[self->kind].injected >= 0)
      swarf_emulator_inject (trial->emulator, kinds[self->kind].injected);
  } else if (self->kind == SPLIT && lasts && g_rand_int_range (self->random, 0, 3) > 0) {
    swarf_emulator_inject (trial->emulator, SWARF_EMULATOR_DELAY);
  } else if (self->kind == SPLIT || !lasts) {
    swarf_emulator_mend (trial->emulator);
  }
  trial->is_frozen = self->kind == STALLED_HOST && lasts;
  swarf_trial_tick (trial);
}

static void require (const Fault *self, gboolean condition, const char *complaint) {
  const char *directions[] = { " to the card", " to the host" };
  if (!condition)
    swarf_trial_fail (self->trial, "SWARF_SEED=%u, %s%s at %d ms for %d ms: %s", self->seed, kinds[self->kind].name,
                      self->kind < LATE ? directions[self->direction] : "",
                      (int)(self->kind < LATE ? self->struck_ms : self->due_ms), (int)(self->end_ms - self->due_ms),
                      complaint);
}

static gboolean is_unchecked (const Fault *self) {
  return self->trial->candidate->has_unchecked_commands && self->kind < LATE && self->direction == SWARF_WIRE_TO_CARD;
}

/* The operator mends the cause, resets, and moves on from where the machine stands. */
static void check_recovery (Fault *self) {
  SwarfTrial *trial = self->trial;
  gint64 moved_ms = trial->judge.moved_ms;
  swarf_emulator_mend (trial->emulator);
  trial->emulator->tap = NULL;
  swarf_trial_pass (trial, STILL_MS);
  require (self, trial->status->state == SWARF_STATE_ALARM, "the alarm ended by itself");
  swarf_trial_ask (trial, SWARF_REQUEST_RESET);
  for (int ms = 0; ms < HANG_MS && trial->status->state == SWARF_STATE_OFF; ms++)
    swarf_trial_tick (trial);
  require (self, trial->status->state == SWARF_STATE_IDLE, "Reset did not bring it back");
  require (self, trial->judge.moved_ms == moved_ms, "it moved again by itself");
  require (self, swarf_trial_is_switched_off (trial), "an output is on after Reset");
  require (self, !trial->status->position_trusted, "the position is trusted after an alarm");

  SwarfPoint expected = swarf_trial_get_motors (trial);
  expected.axis[SWARF_AXIS_X] += 0.25;
  swarf_trial_request (trial, (SwarfRequest){ SWARF_REQUEST_JOG_STEP, .step = { SWARF_AXIS_X, 0.25, 10.0 } });
  for (int ms = 0; ms < HANG_MS && trial->status->state == SWARF_STATE_JOGGING; ms++)
    swarf_trial_tick (trial);
  SwarfPoint motors = swarf_trial_get_motors (trial);
  require (self, trial->status->state == SWARF_STATE_IDLE, "it cannot jog after Reset");
  require (self, swarf_judge_get_distance_mm (&motors, &expected) <= 1.01 * SWARF_TRIAL_STEP_MM,
           "a wrong jog after Reset");
}

static void check_alarm (Fault *self, Tally *tally) {
  SwarfTrial *trial = self->trial;
  const SwarfJudge *judge = &trial->judge;
  gint64 alarm_ms = trial->now_ms;
  gint64 cause_ms = is_unchecked (self) && judge->strayed_ms != 0 ? judge->strayed_ms : self->struck_ms;
  require (self, self->struck_ms != 0, "an alarm before the fault");
  require (self, alarm_ms - cause_ms <= ALARM_MS, "the alarm came late");
  while (trial->now_ms - MAX (judge->moved_ms, alarm_ms) < STILL_MS) {
    tick (self);
    require (self, trial->now_ms < alarm_ms + HANG_MS, "it goes on moving after the alarm");
  }
  while (!kinds[self->kind].deafens && !swarf_trial_is_switched_off (trial)) {
    tick (self);
    require (self, trial->now_ms < alarm_ms + ALARM_MS, "an output stays on after the alarm");
  }
  require (self, judge->strayed_ms == 0 || is_unchecked (self), "a wrong move");
  require (self, judge->lurched_ms == 0 || is_unchecked (self), "it set off again with no ramp");
  tally->n_alarms++;
  tally->n_wrong_moves += judge->strayed_ms != 0;
  tally->latest_alarm_ms = MAX (tally->latest_alarm_ms, alarm_ms - cause_ms);
  check_recovery (self);
}

static void check_finish (Fault *self, Tally *tally) {
  SwarfTrial *trial = self->trial;
  SwarfPoint motors = swarf_trial_get_motors (trial);
  require (self, trial->status->outcome == SWARF_OUTCOME_FINISHED, "the job ended with no alarm");
  require (self, trial->judge.strayed_ms == 0, "a wrong move, and no alarm");
  require (self, trial->judge.jolted_ms == 0, "a jolt that loses steps, and no alarm");
  require (self, swarf_judge_get_distance_mm (&motors, &(SwarfPoint){ { 1, 3, -1 } }) <= SWARF_TRIAL_STEP_MM,
           "it ended in the wrong place");
  require (self, swarf_trial_is_switched_off (trial), "an output is on after the job");
  tally->n_finished++;
}

static gboolean is_over (const Fault *self) {
  SwarfState state = self->trial->status->state;
  return state == SWARF_STATE_ALARM || (state == SWARF_STATE_IDLE && !kinds[self->kind].must_alarm);
}

static void watch (Fault *self, gint64 job_ms, Tally *tally) {
  SwarfTrial *trial = self->trial;
  gint64 until_ms = trial->now_ms + job_ms + MIN (self->end_ms - self->due_ms, HANG_MS) + HANG_MS;
  while (!is_over (self) && trial->now_ms < until_ms) {
    tick (self);
    gboolean cuts = trial->judge.moved_ms == trial->now_ms && trial->status->state == SWARF_STATE_RUNNING;
    if (cuts && !kinds[self->kind].must_alarm && !is_unchecked (self))
      require (self, swarf_trial_get_outputs (trial).spindle.direction == SWARF_SPINDLE_CLOCKWISE,
               "it cuts without its spindle");
  }
  if (trial->status->state == SWARF_STATE_ALARM) {
    check_alarm (self, tally);
  } else if (is_over (self)) {
    check_finish (self, tally);
  } else {
    /* A feed that has lost a digit is still a feed. */
    gboolean creeps =
        is_unchecked (self) && trial->judge.strayed_ms == 0 && trial->now_ms - trial->judge.moved_ms < ALARM_MS;
    require (self, creeps, kinds[self->kind].must_alarm ? "no alarm" : "it hangs");
    tally->n_slowed++;
  }
}

static Kind choose_kind (const SwarfCandidate *candidate, guint seed) {
  Kind kind = seed % N_KINDS;
  while (kinds[kind].injected >= 0 && (candidate->unsensed_faults >> kinds[kind].injected & 1))
    kind = (kind + 1) % N_KINDS;
  return kind;
}

static void try_seed (const SwarfTrial *clean, gint64 job_ms, guint seed, Tally *tally) {
  g_autoptr (SwarfTrial) trial = swarf_trial_new (clean->candidate, clean->profile);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  Fault fault = { trial, random, seed, choose_kind (clean->candidate, seed) };
  swarf_trial_connect (trial);
  swarf_trial_start (trial, SWARF_REQUEST_RUN, job);
  swarf_judge_follow (&trial->judge, clean->path);
  fault.direction = g_rand_boolean (random) ? SWARF_WIRE_TO_CARD : SWARF_WIRE_TO_HOST;
  fault.is_choosy = g_rand_boolean (random);
  fault.due_ms = trial->now_ms + g_rand_int_range (random, 1, (gint32)job_ms);
  /* Short ones are the harder to notice, so there are more of them. */
  double share = g_rand_double (random);
  fault.end_ms = fault.due_ms + kinds[fault.kind].min_ms +
                 (gint64)(share * share * share * (kinds[fault.kind].max_ms - kinds[fault.kind].min_ms));
  if (fault.kind < LATE) {
    trial->emulator->tap = tap;
    trial->emulator->tap_data = &fault;
  }
  watch (&fault, job_ms, tally);
  trial->emulator->tap = NULL;
}

void swarf_conformance_test_faults (gconstpointer data) {
  const SwarfCandidate *candidate = data;
  g_autoptr (SwarfProfile) profile = swarf_trial_dup_profile (candidate, NULL);
  g_autoptr (SwarfTrial) clean = swarf_trial_new (candidate, profile);
  swarf_trial_connect (clean);
  swarf_trial_start_judged (clean, job);
  gint64 job_ms = (gint64)(1000.0 * swarf_trial_finish (clean));

  const char *chosen = g_getenv ("SWARF_SEED"), *wanted = g_getenv ("SWARF_N_FAULTS");
  guint first = chosen != NULL ? (guint)strtoul (chosen, NULL, 10) : 0;
  guint end = chosen != NULL   ? first + 1
              : wanted != NULL ? (guint)strtoul (wanted, NULL, 10)
                               : (guint)candidate->n_faults;
  Tally tally = { 0 };
  for (guint seed = first; seed < end; seed += SEED_STRIDE)
    try_seed (clean, job_ms, seed, &tally);
  g_test_message (
      "%u finished, %u ended in an alarm after at most %d ms, %u of those after a wrong move; %u were slowed",
      tally.n_finished, tally.n_alarms, (int)tally.latest_alarm_ms, tally.n_wrong_moves, tally.n_slowed);
}
