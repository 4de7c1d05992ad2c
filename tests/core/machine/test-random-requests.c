/* Throws seeded requests at the machine, and watches the true motors and outputs for anything that nobody asked for.
 * What may happen is worked out here from the requests alone, never from the machine's state. */
#include <math.h>

#include "core/machine/swarf-shop.h"

#define N_SEEDS 12
#define N_REQUESTS 400
/* To brake from the top speed, with a card's queue ahead of that. */
#define STOP_MS 600
#define MAX_STEP_MS 1500

static const char *const programs[] = {
  "M3 S6000 M8\nG0 X0 Y0 Z5\nG1 Z-1 F900\nG2 I5 F1800\nG4 P0.1\nG1 X12\nM1\nT2 M6\nM3\nG81 X3 Y3 Z-2 R1\nG80\nM2",
  "o1 repeat [3]\nG0 X9 Y1\nG1 X0 Y0 F3000\nM0\no1 endrepeat\nM2",
  "G20 M4 S100\nG0 X0.5\nG92 X0\nG1 X-0.5 F90\nG92.1\nM2",
  "G0 X1\nX5000\nM2",
  "DlgMsg \"Go on?\"\nG0 X2 Y2\nM30",
};
static const char *const lines[] = { "G0 X3 Y-2 Z4", "M3 S500", "M5", "G1 Z0 F600", "G55", "G54", "T1 M6", "nonsense" };

typedef struct {
  SwarfShop *shop;
  GRand *rand;
  GString *story;
  guint press;
  gboolean has_pressed, key_is_down;
  /* The last millisecond at which each kind of request may still have the motors moving. */
  gint64 job_until_ms, jog_until_ms, step_until_ms;
  gint64 spindle_until_ms;
  guint n_moving_ms;
} Watch;

static gint64 get_now_ms (const Watch *self) {
  return self->shop->now_us / 1000;
}

static int pick (Watch *self, gsize n_choices) {
  return g_rand_int_range (self->rand, 0, (int)n_choices);
}

static void end_soon (const Watch *self, gint64 *until_ms) {
  *until_ms = MIN (*until_ms, get_now_ms (self) + STOP_MS);
}

static void fill_program (Watch *self, SwarfRequest *request) {
  gboolean is_typed = request->kind == SWARF_REQUEST_MDI;
  const char *text =
      is_typed ? lines[pick (self, G_N_ELEMENTS (lines))] : programs[pick (self, G_N_ELEMENTS (programs))];
  request->program.source = swarf_source_new ("job.nc", text);
  if (!is_typed && pick (self, 3) == 0)
    request->program.restart =
        swarf_status_make_restart (self->shop->status, request->program.source, 1 + pick (self, 6), 1);
  g_string_append_printf (self->story, " “%.12s” from %u", text, request->program.restart.line);
}

/* A key that is held asks again and again, but only a fresh press may start a jog. */
static void fill_jog (Watch *self, SwarfRequest *request) {
  gboolean is_fresh = pick (self, 2) == 0 || !self->has_pressed;
  self->has_pressed = TRUE;
  self->press += is_fresh;
  self->key_is_down |= is_fresh;
  request->jog.press = self->press;
  request->jog.velocity.axis[pick (self, 3)] = pick (self, 2) == 0 ? 20.0 : -20.0;
  if (self->key_is_down)
    self->jog_until_ms = get_now_ms (self) + SWARF_JOG_LEASE_US / 1000 + STOP_MS;
}

static void fill_step (Watch *self, SwarfRequest *request) {
  request->step.axis = pick (self, 3);
  request->step.distance = pick (self, 2) == 0 ? 1.0 : -1.0;
  request->step.speed = 30.0;
  self->step_until_ms = get_now_ms (self) + MAX_STEP_MS;
}

static void fill_factor (Watch *self, SwarfRequest *request) {
  request->factor = 0.5 * pick (self, 4);
}

static void fill_option (Watch *self, SwarfRequest *request) {
  request->option.which = pick (self, SWARF_N_OPTIONS);
  request->option.is_on = pick (self, 3) == 0;
}

static void fill_spindle (Watch *self, SwarfRequest *request) {
  request->spindle = (SwarfSpindle){ pick (self, 3), 1000.0 };
  if (request->spindle.direction != SWARF_SPINDLE_OFF)
    self->spindle_until_ms = G_MAXINT64;
}

static void fill_coolant (Watch *self, SwarfRequest *request) {
  request->coolant.flood = pick (self, 2);
}

static void fill_touch_off (Watch *self, SwarfRequest *request) {
  request->touch_off.axis = pick (self, 3);
  request->touch_off.value = self->shop->status->work_position.axis[request->touch_off.axis] + pick (self, 3) - 1;
}

static void fill_reply (Watch *self, SwarfRequest *request) {
  request->reply.dialog = self->shop->status->n_dialogs;
  request->reply.is_ok = TRUE;
}

static void fill_outline (Watch *self, SwarfRequest *request) {
  request->outline.max = (SwarfPoint){ { 4, 4 } };
  request->outline.speed_mm_s = 40.0;
}

static void note_jog_end (Watch *self, SwarfRequest *request) {
  self->key_is_down = FALSE;
  end_soon (self, &self->jog_until_ms);
}

static void note_hold (Watch *self, SwarfRequest *request) {
  end_soon (self, &self->job_until_ms);
}

static void note_stop (Watch *self, SwarfRequest *request) {
  note_jog_end (self, request);
  end_soon (self, &self->job_until_ms);
  end_soon (self, &self->step_until_ms);
  end_soon (self, &self->spindle_until_ms);
}

typedef struct {
  const char *name;
  SwarfRequestKind kind;
  guint weight;
  void (*fill) (Watch *self, SwarfRequest *request);
  gboolean starts_motion;
} Choice;

static const Choice choices[] = {
  { "run", SWARF_REQUEST_RUN, 4, fill_program, TRUE },
  { "mdi", SWARF_REQUEST_MDI, 3, fill_program, TRUE },
  { "resume", SWARF_REQUEST_RESUME, 6, NULL, TRUE },
  { "reply", SWARF_REQUEST_REPLY, 1, fill_reply, TRUE },
  { "reverse", SWARF_REQUEST_REVERSE, 2, NULL, TRUE },
  { "park", SWARF_REQUEST_PARK, 1, NULL, TRUE },
  { "outline", SWARF_REQUEST_OUTLINE, 1, fill_outline, TRUE },
  { "hold", SWARF_REQUEST_HOLD, 8, note_hold },
  { "stop", SWARF_REQUEST_STOP, 2, note_stop },
  { "jog", SWARF_REQUEST_JOG, 3, fill_jog },
  { "jog-end", SWARF_REQUEST_JOG_END, 2, note_jog_end },
  { "step", SWARF_REQUEST_JOG_STEP, 2, fill_step },
  { "feed", SWARF_REQUEST_FEED_OVERRIDE, 2, fill_factor },
  { "rapid", SWARF_REQUEST_RAPID_OVERRIDE, 1, fill_factor },
  { "speed", SWARF_REQUEST_SPINDLE_OVERRIDE, 1, fill_factor },
  { "option", SWARF_REQUEST_OPTION, 2, fill_option },
  { "spindle", SWARF_REQUEST_SPINDLE, 1, fill_spindle },
  { "coolant", SWARF_REQUEST_COOLANT, 1, fill_coolant },
  { "touch-off", SWARF_REQUEST_TOUCH_OFF, 1, fill_touch_off },
  { "reset", SWARF_REQUEST_RESET, 2 },
  { "confirm", SWARF_REQUEST_CONFIRM_POSITION, 2 },
};

static const Choice *choose (Watch *self) {
  for (;;) {
    const Choice *choice = &choices[pick (self, G_N_ELEMENTS (choices))];
    if ((guint)pick (self, 8) < choice->weight)
      return choice;
  }
}

static void G_GNUC_NORETURN fail (const Watch *self, const char *what) {
  const GString *story = self->story;
  g_error ("%s\n%" G_GINT64_FORMAT " ms: %s", story->str + (story->len > 900 ? story->len - 900 : 0), get_now_ms (self),
           what);
}

/* A request that is refused says so, and then it allows nothing. */
static void throw_request (Watch *self) {
  SwarfShop *shop = self->shop;
  const Choice *choice = choose (self);
  SwarfRequest request;
  memset (&request, 0, sizeof request);
  request.kind = choice->kind;
  g_string_append_printf (self->story, "\n%" G_GINT64_FORMAT " ms, %s: %s", get_now_ms (self),
                          swarf_state_to_string (shop->status->state), choice->name);
  if (choice->fill != NULL)
    choice->fill (self, &request);
  swarf_shop_request (shop, request);
  g_autoptr (SwarfDiagnostic) refusal = swarf_machine_pop_message (shop->machine);
  if (choice->starts_motion && refusal == NULL)
    self->job_until_ms = self->spindle_until_ms = G_MAXINT64;
}

static void watch (Watch *self, int n_ms) {
  SwarfShop *shop = self->shop;
  for (int ms = 0; ms < n_ms; ms++) {
    SwarfPoint before = swarf_shop_get_motors (shop);
    gboolean spindle_was_on = swarf_shop_get_outputs (shop).spindle.direction != SWARF_SPINDLE_OFF;
    swarf_shop_pass (shop, 0.001);
    SwarfPoint now = swarf_shop_get_motors (shop);
    gboolean spindle_is_on = swarf_shop_get_outputs (shop).spindle.direction != SWARF_SPINDLE_OFF;
    gboolean has_moved = !swarf_point_equal (&before, &now);
    self->n_moving_ms += has_moved;
    if (has_moved && get_now_ms (self) > MAX (self->job_until_ms, MAX (self->jog_until_ms, self->step_until_ms)))
      fail (self, "The motors move, unasked");
    if (spindle_is_on && get_now_ms (self) > self->spindle_until_ms)
      fail (self, spindle_was_on ? "The spindle goes on after a stop" : "The spindle starts, unasked");
    if (shop->status->state == SWARF_STATE_ALARM)
      fail (self, shop->status->alarm);
    /* What has ended or paused by itself must stay so. */
    if (shop->status->state == SWARF_STATE_IDLE || shop->status->state == SWARF_STATE_HOLDING)
      end_soon (self, &self->job_until_ms);
  }
  g_array_set_size (shop->motors, 0);
  g_string_truncate (shop->log, 0);
}

static void test_random_requests (SwarfShop *shop) {
  const char *more = g_getenv ("SWARF_N_SEEDS");
  guint n_seeds = more != NULL ? (guint)g_ascii_strtoull (more, NULL, 10) : N_SEEDS;
  for (guint seed = 1; seed <= n_seeds; seed++) {
    g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
    g_autoptr (GString) story = g_string_new (NULL);
    Watch self = { shop, rand, story, .press = seed * 1000 * N_REQUESTS };
    for (guint i = 0; i < N_REQUESTS; i++) {
      static const int longest_ms[] = { 1, 4, 40, 300, 1200 };
      throw_request (&self);
      watch (&self, pick (&self, longest_ms[pick (&self, G_N_ELEMENTS (longest_ms))]));
    }
    note_stop (&self, NULL);
    swarf_shop_ask (shop, SWARF_REQUEST_STOP);
    watch (&self, 2 * STOP_MS);
    if (shop->status->state != SWARF_STATE_IDLE)
      fail (&self, "A stop does not end it");
    SwarfPoint motors = swarf_shop_get_motors (shop);
    swarf_shop_assert_at (shop, motors.axis[0], motors.axis[1], motors.axis[2]);
    g_assert_cmpuint (self.n_moving_ms, >, 1000);
  }
}

int main (int argc, char **argv) {
  static const SwarfShopCase cases[] = {
    { "random-requests", test_random_requests },
    { "random-requests-with-habits", test_random_requests,
      "[job]\nlift-on-hold=1\nhold-stops-spindle=true\npark-at-end=g28" },
  };
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
