#include "core/machine/swarf-shop.h"

#include "devices/conqueror/swarf-conqueror-driver.h"
#include "devices/conqueror/swarf-conqueror-emulator.h"
#include "devices/sim/swarf-sim.h"
#include "devices/transport/swarf-emulator-link.h"

#define MAX_WAIT_MS 200000

static void tick (SwarfShop *self) {
  /* The disk and other programs take real time. */
  if (self->status->waits_outside)
    g_usleep (1000);
  self->now_us += 1000;
  swarf_machine_tick (self->machine, self->now_us);
  if (self->emulator != NULL)
    swarf_emulator_advance (self->emulator, self->now_us);
  SwarfPoint motors = swarf_shop_get_motors (self);
  g_array_append_val (self->motors, motors);
  for (SwarfDiagnostic *message; (message = swarf_machine_pop_message (self->machine)) != NULL;) {
    g_autofree char *text = swarf_diagnostic_to_string (message);
    g_string_append_printf (self->log, "%s\n", text);
    swarf_diagnostic_free (message);
  }
}

void swarf_shop_pass (SwarfShop *self, double time_s) {
  for (int ms = 0; ms < time_s * 1000; ms++)
    tick (self);
}

void swarf_shop_wait (SwarfShop *self, SwarfState state) {
  tick (self);
  for (int ms = 0; self->status->state != state; ms++, tick (self))
    if (ms > MAX_WAIT_MS)
      g_error ("Still %s, not %s. The log: %s", swarf_state_to_string (self->status->state),
               swarf_state_to_string (state), self->log->str);
}

void swarf_shop_wait_for_x (SwarfShop *self, double at_least_mm) {
  for (int ms = 0; swarf_shop_get_motors (self).axis[SWARF_AXIS_X] < at_least_mm; ms++, tick (self))
    g_assert_cmpint (ms, <, MAX_WAIT_MS);
}

void swarf_shop_request (SwarfShop *self, SwarfRequest request) {
  swarf_machine_request (self->machine, &request);
}

void swarf_shop_ask (SwarfShop *self, SwarfRequestKind kind) {
  swarf_shop_request (self, (SwarfRequest){ kind });
}

void swarf_shop_start (SwarfShop *self, SwarfRequestKind kind, const char *program) {
  swarf_shop_request (self, (SwarfRequest){ kind, .program = { swarf_source_new ("job.nc", program), self->dialect } });
}

void swarf_shop_finish (SwarfShop *self, SwarfRequestKind kind, const char *program) {
  swarf_shop_start (self, kind, program);
  g_assert_cmpint (self->status->state, ==, SWARF_STATE_RUNNING);
  swarf_shop_wait (self, SWARF_STATE_IDLE);
  g_test_message ("%s", self->log->str);
  g_assert_cmpint (self->status->outcome, ==, SWARF_OUTCOME_FINISHED);
}

void swarf_shop_fail (SwarfShop *self, const char *program, const char *message) {
  g_string_truncate (self->log, 0);
  swarf_shop_start (self, SWARF_REQUEST_RUN, program);
  swarf_shop_wait (self, SWARF_STATE_IDLE);
  swarf_assert_contains (self->log->str, message);
  g_assert_cmpint (self->status->outcome, ==, SWARF_OUTCOME_FAILED);
}

void swarf_shop_connect (SwarfShop *self, const char *profile_text) {
  SwarfProfile *profile = swarf_test_profile_new (profile_text);
  self->device = self->emulator != NULL
                     ? swarf_conqueror_driver_new (swarf_emulator_link_new (self->emulator), profile, NULL)
                     : swarf_sim_new ();
  swarf_shop_request (
      self, (SwarfRequest){ SWARF_REQUEST_CONNECT,
                            .connect = { self->device, profile, swarf_work_state_ref (self->status->work),
                                         self->journal != NULL ? swarf_journal_ref (self->journal) : NULL } });
  swarf_shop_wait (self, SWARF_STATE_IDLE);
}

void swarf_shop_break_link (SwarfShop *self) {
  if (self->emulator != NULL)
    swarf_emulator_inject (self->emulator, SWARF_EMULATOR_SILENCE);
  else
    swarf_sim_inject_fault (self->device, "The link is lost");
}

SwarfPoint swarf_shop_get_motors (const SwarfShop *self) {
  const SwarfSteps *steps = self->emulator != NULL ? &self->emulator->motors : &self->device->status.position;
  SwarfPoint motors = { 0 };
  for (int axis = 0; axis < SWARF_N_MOTORS; axis++)
    motors.axis[axis] = (double)steps->motor[axis] * SWARF_SHOP_STEP_MM;
  return motors;
}

SwarfWorld *swarf_shop_get_world (const SwarfShop *self) {
  return self->emulator != NULL ? &self->emulator->world : swarf_sim_get_world (self->device);
}

SwarfOutputs swarf_shop_get_outputs (const SwarfShop *self) {
  return self->emulator != NULL ? self->emulator->outputs : swarf_sim_get_outputs (self->device);
}

double swarf_shop_get_parameter (const SwarfShop *self, guint number) {
  const SwarfMemory *memory = self->status->work->memory;
  return memory != NULL ? memory->numbered[number] : 0.0;
}

void swarf_shop_assert_file (const SwarfShop *self, const char *name, const char *expected) {
  g_autofree char *folder = swarf_profile_dup_data_folder (self->status->profile);
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, expected);
}

void swarf_shop_assert_at (const SwarfShop *self, double x, double y, double z) {
  const double expected[] = { x, y, z };
  SwarfPoint motors = swarf_shop_get_motors (self);
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES; axis++) {
    g_assert_cmpfloat_with_epsilon (motors.axis[axis], expected[axis], 0.51 * SWARF_SHOP_STEP_MM);
    g_assert_cmpfloat_with_epsilon (self->status->machine_position.axis[axis], expected[axis],
                                    0.51 * SWARF_SHOP_STEP_MM);
  }
}

void swarf_shop_assert_still (SwarfShop *self) {
  SwarfPoint before = swarf_shop_get_motors (self);
  for (int ms = 0; ms < 1000; ms++) {
    tick (self);
    SwarfPoint now = swarf_shop_get_motors (self);
    g_assert_true (swarf_point_equal (&now, &before));
  }
}

static void run_case (const SwarfShopCase *c, gboolean on_card) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (c->profile);
  g_autoptr (SwarfEmulator) emulator = on_card ? swarf_conqueror_emulator_new (profile) : NULL;
  g_autoptr (SwarfMachine) machine = swarf_machine_new ();
  g_autoptr (GString) log = g_string_new (NULL);
  g_autoptr (GArray) motors = g_array_new (FALSE, FALSE, sizeof (SwarfPoint));
  SwarfShop shop = { machine, swarf_machine_get_status (machine), .emulator = emulator, .log = log, .motors = motors };
  swarf_shop_connect (&shop, c->profile);
  c->test (&shop);
  if (on_card && emulator->violations->len > 0)
    g_error ("The card objects: %s", (char *)emulator->violations->pdata[0]);
}

static void run_on_simulator (gconstpointer c) {
  run_case (c, FALSE);
}

static void run_on_card (gconstpointer c) {
  run_case (c, TRUE);
}

static int run_cases (int argc, char **argv, const SwarfShopCase *cases, gsize n_cases, gboolean also_on_card) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < n_cases; i++) {
    g_autofree char *on_simulator = g_strconcat ("/sim/", cases[i].name, NULL);
    g_autofree char *on_card = g_strconcat ("/conqueror/", cases[i].name, NULL);
    g_test_add_data_func (on_simulator, &cases[i], run_on_simulator);
    if (also_on_card)
      g_test_add_data_func (on_card, &cases[i], run_on_card);
  }
  return g_test_run ();
}

int swarf_shop_main (int argc, char **argv, const SwarfShopCase *cases, gsize n_cases) {
  return run_cases (argc, argv, cases, n_cases, TRUE);
}

int swarf_shop_main_on_simulator (int argc, char **argv, const SwarfShopCase *cases, gsize n_cases) {
  return run_cases (argc, argv, cases, n_cases, FALSE);
}
