/* swarf-cli emulate: plays a card on a pseudo-terminal, in real time. */
#include <errno.h>
#include <glib/gi18n-lib.h>
#include <signal.h>
#include <stdio.h>

#include "cli/swarf-command.h"
#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"
#include "core/motion/swarf-patch.h"
#include "core/profile/swarf-motors.h"
#include "devices/emulator/swarf-pty.h"
#include "devices/swarf-devices.h"

#define SERVE_PERIOD_MS 1
#define TIME_DECIMALS 3
#define POSITION_DECIMALS 6
/* Whoever reads the record while it grows sees whole rows, and sees them soon. */
#define FLUSH_PERIOD_US 20000

static char *record_path;
static volatile sig_atomic_t interrupted;

static const GOptionEntry options[] = {
  { "record", 0, 0, G_OPTION_ARG_FILENAME, &record_path, N_ ("Write where the motors are each millisecond"), "CSV" },
  G_OPTION_ENTRY_NULL,
};

typedef struct {
  FILE *file;
  SwarfJoints joints;
  SwarfPatch to_motors;
  int failure; /* The errno of the first write that failed, or 0. */
} Record;

static void on_signal (int number) {
  interrupted = TRUE;
}

static void write_row (const SwarfEmulator *emulator, gpointer data) {
  Record *self = data;
  SwarfSteps steps = swarf_patch_map_steps (&self->to_motors, &emulator->motors);
  SwarfPoint position = swarf_joints_to_position (&self->joints, &steps);
  fputs (swarf_number_fixed ((double)emulator->time_us / G_USEC_PER_SEC, TIME_DECIMALS).text, self->file);
  for (guint axis = 0; axis < SWARF_N_LINEAR_AXES; axis++)
    fprintf (self->file, ",%s", swarf_number_fixed (position.axis[axis], POSITION_DECIMALS).text);
  fputc ('\n', self->file);
  if (emulator->time_us % FLUSH_PERIOD_US == 0 && fflush (self->file) != 0 && self->failure == 0)
    self->failure = errno;
}

static gboolean check_record (const Record *self, GError **error) {
  if (self->failure == 0)
    return TRUE;
  g_autofree char *name = g_filename_display_name (record_path);
  return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Cannot write %s: %s"), name, g_strerror (self->failure));
}

static gboolean begin_record (Record *self, SwarfEmulator *emulator, const SwarfProfile *profile, GError **error) {
  if (record_path == NULL)
    return TRUE;
  self->file = fopen (record_path, "we");
  if (self->file == NULL || fputs ("t,x,y,z\n", self->file) < 0 || fflush (self->file) != 0)
    self->failure = errno;
  g_autoptr (SwarfProfile) motors = swarf_motors_dup_card_profile (profile);
  swarf_joints_init (&self->joints, motors);
  SwarfPatch patch = swarf_patch_from_profile (profile);
  self->to_motors = swarf_patch_invert (&patch);
  emulator->observer = write_row;
  emulator->observer_data = self;
  return check_record (self, error);
}

static void end_record (Record *self) {
  if (self->file != NULL && fclose (self->file) != 0 && self->failure == 0)
    self->failure = errno;
}

static void print_violations (SwarfEmulator *emulator) {
  for (guint i = 0; i < emulator->violations->len; i++) {
    g_autofree char *text =
        g_strdup_printf (_ ("The host broke a rule of the card: %s"), (char *)emulator->violations->pdata[i]);
    swarf_command_print_diagnostic (&(SwarfDiagnostic){ SWARF_SEVERITY_WARNING, { "swarf-cli", 0 }, text });
  }
  g_ptr_array_set_size (emulator->violations, 0);
}

static gboolean serve (const char *card, SwarfEmulator *emulator, const Record *record, GError **error) {
  g_autoptr (SwarfPty) pty = swarf_pty_new (error);
  if (pty == NULL)
    return FALSE;
  static const int signals[] = { SIGINT, SIGTERM, SIGHUP };
  for (gsize i = 0; i < G_N_ELEMENTS (signals); i++)
    sigaction (signals[i], &(struct sigaction){ .sa_handler = on_signal }, NULL);
  printf ("%s:%s\n", card, pty->path);
  fflush (stdout);

  while (!interrupted && record->failure == 0) {
    g_poll (&(GPollFD){ pty->card_fd, G_IO_IN, 0 }, 1, SERVE_PERIOD_MS);
    if (!swarf_pty_serve (pty, emulator, g_get_monotonic_time (), error))
      return FALSE;
    print_violations (emulator);
  }
  return TRUE;
}

static SwarfExit run (SwarfInvocation *invocation) {
  const char *card = invocation->arguments[0];
  const SwarfProfile *profile = invocation->job.profile;
  g_autoptr (GError) error = NULL;
  g_autoptr (SwarfEmulator) emulator = swarf_devices_create_emulator (card, profile, &error);
  if (emulator == NULL)
    return swarf_command_fail (error);

  Record record = { 0 };
  gboolean served = begin_record (&record, emulator, profile, &error) && serve (card, emulator, &record, &error);
  end_record (&record);
  if (!served || !check_record (&record, &error))
    return swarf_command_fail (error);
  return swarf_command_finish_output (SWARF_EXIT_DONE);
}

const SwarfCommand swarf_emulate_command = {
  "emulate", "CARD", N_ ("Play a card on a pseudo-terminal, and print the device that reaches it"), 1, 1, options, run,
};
