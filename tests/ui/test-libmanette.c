/* A fake evdev device, through umockdev, libmanette and the reader's process, to the window and the simulator. */
#include <linux/input.h>
#include <termios.h>
#include <umockdev.h>

#include "ui/input/swarf-gamepad-link.h"
#include "ui/swarf-hands.h"

#define STOP 32767
#define SETTLING_US 600000
#define MAX_IOCTL_BYTES 1024

typedef struct {
  struct input_id id;
  const char *name;
  guint buttons[12], axes[9]; /* Each ends in KEY_MAX. */
} Model;

/* libmanette knows the first and maps it; the second it passes on as it is. */
static const Model gamepad = {
  { BUS_USB, 0x045e, 0x028e, 0x0114 },
  "Pad",
  { BTN_A, BTN_B, BTN_X, BTN_Y, BTN_TL, BTN_TR, BTN_SELECT, BTN_START, BTN_MODE, BTN_THUMBL, BTN_THUMBR, KEY_MAX },
  { ABS_X, ABS_Y, ABS_Z, ABS_RX, ABS_RY, ABS_RZ, ABS_HAT0X, ABS_HAT0Y, KEY_MAX },
};
static const Model joystick = {
  { BUS_USB, 0x1234, 0x5678, 1 },
  "Stick",
  { BTN_TRIGGER, BTN_THUMB, KEY_MAX },
  { ABS_X, ABS_Y, ABS_RZ, ABS_HAT0X, ABS_HAT0Y, KEY_MAX },
};

typedef struct {
  SwarfDesk *desk;
  UMockdevTestbed *testbed;
  const SwarfGamepads *pads;
  guint n_plugged;
  char *sysfs_path;
  int fd;
} Rig;

static void set_bits (guint8 *bytes, const guint *codes) {
  for (; *codes != KEY_MAX; codes++)
    bytes[*codes / 8] |= 1U << *codes % 8;
}

static gboolean on_ioctl (UMockdevIoctlBase *base, UMockdevIoctlClient *client, const Model *model) {
  gulong request = umockdev_ioctl_client_get_request (client);
  guint number = _IOC_NR (request);
  guint8 bytes[MAX_IOCTL_BYTES] = { 0 };
  if (_IOC_TYPE (request) != 'E' || (_IOC_DIR (request) & _IOC_READ) == 0 || _IOC_SIZE (request) > sizeof bytes) {
    umockdev_ioctl_client_complete (client, -1, ENOTTY);
    return TRUE;
  }
  struct input_absinfo range = number >= _IOC_NR (EVIOCGABS (ABS_HAT0X)) ? (struct input_absinfo){ 0, -1, 1 }
                                                                         : (struct input_absinfo){ 0, -STOP - 1, STOP };
  if (request == EVIOCGID)
    memcpy (bytes, &model->id, sizeof model->id);
  else if (number == _IOC_NR (EVIOCGNAME (0)))
    g_strlcpy ((char *)bytes, model->name, sizeof bytes);
  else if (number == _IOC_NR (EVIOCGBIT (0, 0)))
    set_bits (bytes, (const guint[]){ EV_SYN, EV_KEY, EV_ABS, KEY_MAX });
  else if (number == _IOC_NR (EVIOCGBIT (EV_KEY, 0)) || number == _IOC_NR (EVIOCGBIT (EV_ABS, 0)))
    set_bits (bytes, number == _IOC_NR (EVIOCGBIT (EV_KEY, 0)) ? model->buttons : model->axes);
  else if (number >= _IOC_NR (EVIOCGABS (0)) && number <= _IOC_NR (EVIOCGABS (ABS_MAX)))
    memcpy (bytes, &range, sizeof range);
  UMockdevIoctlData *data =
      umockdev_ioctl_data_resolve (umockdev_ioctl_client_get_arg (client), 0, _IOC_SIZE (request), NULL);
  if (data != NULL) {
    umockdev_ioctl_data_update (data, 0, bytes, (int)_IOC_SIZE (request));
    umockdev_ioctl_data_unref (data);
  }
  umockdev_ioctl_client_complete (client, 0, 0);
  return TRUE;
}

static void add_device (Rig *rig, const Model *model) {
  guint number = rig->n_plugged++;
  g_autofree char *node = g_strdup_printf ("/dev/input/event%u", number);
  g_autofree char *description =
      g_strdup_printf ("P: /devices/virtual/input/input%u/event%u\nN: input/event%u\nE: SUBSYSTEM=input\n"
                       "E: DEVNAME=%s\nE: ID_INPUT_JOYSTICK=1\nA: dev=13:%u\n",
                       number, number, number, node, 64 + number);
  UMockdevIoctlBase *handler = umockdev_ioctl_base_new ();
  g_signal_connect (handler, "handle-ioctl", G_CALLBACK (on_ioctl), (gpointer)model);
  g_assert_true (umockdev_testbed_attach_ioctl (rig->testbed, node, handler, NULL));
  g_object_unref (handler);
  g_assert_true (umockdev_testbed_add_from_string (rig->testbed, description, NULL));
  g_free (rig->sysfs_path);
  rig->sysfs_path = g_strdup_printf ("/sys/devices/virtual/input/input%u/event%u", number, number);
  rig->fd = umockdev_testbed_get_dev_fd (rig->testbed, node);
  struct termios raw;
  g_assert_no_errno (tcgetattr (rig->fd, &raw));
  cfmakeraw (&raw);
  g_assert_no_errno (tcsetattr (rig->fd, TCSANOW, &raw));
}

/* The reader stamps its reports with the real clock, so the time in which a new pad is not heeded must really pass. */
static void wait_until_settled (Rig *rig) {
  wait_for (swarf_gamepads_count (rig->pads) == 1);
  gint64 until_us = g_get_monotonic_time () + SETTLING_US;
  wait_for (g_get_monotonic_time () > until_us);
}

static void plug (Rig *rig, const Model *model) {
  add_device (rig, model);
  umockdev_testbed_uevent (rig->testbed, rig->sysfs_path, "add");
  wait_until_settled (rig);
}

static void unplug (Rig *rig) {
  umockdev_testbed_uevent (rig->testbed, rig->sysfs_path, "remove");
  wait_for (swarf_gamepads_count (rig->pads) == 0);
}

static void put (Rig *rig, guint16 type, guint16 code, int value) {
  const struct input_event events[] = { { .type = type, .code = code, .value = value }, { .type = EV_SYN } };
  g_assert_cmpint (write (rig->fd, events, sizeof events), ==, sizeof events);
}

/* Until the window has seen it, and so all that came before. A stick at 0 says nothing, so the middle is near it. */
static void move (Rig *rig, guint16 code, double share) {
  put (rig, EV_ABS, code, (int)(share * STOP));
  wait_for (
      G_APPROX_VALUE (swarf_gamepads_get_stick (rig->pads, code), swarf_pad_stick_get_sign (code) * share, 0.001));
}

static void start_jog (Rig *rig, guint16 code, double share, SwarfAxis axis, int sign) {
  do {
    move (rig, code, 0.01);
    move (rig, code, share);
  } while (!swarf_hands_see_jog (rig->desk, axis, sign));
}

static guint64 count_requests (Rig *rig) {
  swarf_hands_settle (rig->desk);
  return swarf_station_count_requests (rig->desk->station);
}

static gboolean keep_busy (gpointer unused) {
  g_usleep (1000);
  return G_SOURCE_CONTINUE;
}

static void try_gamepad (Rig *rig) {
  SwarfDesk *desk = rig->desk;
  /* 60% is half way from the dead zone to the stop. The right stick is the fourth and fifth axes. */
  start_jog (rig, ABS_RY, -0.6, SWARF_AXIS_Z, 1);
  g_assert_cmpfloat_with_epsilon (swarf_desk_get_status (desk)->speed_mm_s, 5.0, 0.1);

  /* As while a text view lays out a long program, no idle runs. */
  guint busy = g_idle_add_full (GTK_TEXT_VIEW_PRIORITY_VALIDATE, keep_busy, NULL, NULL);
  move (rig, ABS_RY, 0.01);
  swarf_hands_settle (desk);
  g_source_remove (busy);

  start_jog (rig, ABS_X, 1.0, SWARF_AXIS_X, 1);
  put (rig, EV_KEY, BTN_B, 1);
  put (rig, EV_KEY, BTN_B, 0);
  guint64 n_requests = count_requests (rig);
  move (rig, ABS_X, 0.9);
  swarf_hands_assert_no_request (desk, n_requests);

  start_jog (rig, ABS_X, -1.0, SWARF_AXIS_X, -1);
  unplug (rig);
  n_requests = count_requests (rig);
  plug (rig, &gamepad);
  move (rig, ABS_X, -0.9);
  move (rig, ABS_X, -1.0);
  swarf_hands_assert_no_request (desk, n_requests);
  swarf_assert_contains (desk->messages->str, "Centre the sticks first: Pad");
  start_jog (rig, ABS_X, -1.0, SWARF_AXIS_X, -1);
  unplug (rig);
}

static void try_joystick (Rig *rig) {
  SwarfDesk *desk = rig->desk;
  swarf_hands_settle (desk);
  swarf_hands_configure ("keys.ini",
                         "[gamepad]\nsilence-limit=0\nenable-button=1\nstick-a=-twist\n[swarf]\ntoggle-flood=pad:2\n");
  swarf_controls_reload (swarf_window_get_controls (desk->window));
  plug (rig, &joystick);
  guint64 n_requests = count_requests (rig);
  put (rig, EV_KEY, BTN_THUMB, 1);
  put (rig, EV_KEY, BTN_THUMB, 0);
  move (rig, ABS_RZ, 0.01);
  move (rig, ABS_RZ, 1.0);
  swarf_hands_assert_no_request (desk, n_requests);

  put (rig, EV_KEY, BTN_TRIGGER, 1);
  start_jog (rig, ABS_RZ, 1.0, SWARF_AXIS_A, -1);
  put (rig, EV_KEY, BTN_TRIGGER, 0);
  swarf_hands_settle (desk);

  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (desk->window), "jog.step", "d", 0.1));
  put (rig, EV_KEY, BTN_TRIGGER, 1);
  put (rig, EV_KEY, BTN_THUMB, 1);
  put (rig, EV_ABS, ABS_HAT0Y, -1);
  wait_for (swarf_hands_get_position (desk, SWARF_AXIS_Y) != 0.0);
  swarf_hands_settle (desk);
  g_assert_cmpfloat_with_epsilon (swarf_hands_get_position (desk, SWARF_AXIS_Y), 0.1, 1e-9);
  g_assert_true (swarf_desk_get_status (desk)->outputs.coolant.flood);
}

/* libmanette hangs on a device that fails before udev says that it has gone. */
static void try_failing_device (Rig *rig) {
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (rig->desk->window), "jog.step", "d", 0.0));
  move (rig, ABS_RZ, 0.01);
  start_jog (rig, ABS_X, 1.0, SWARF_AXIS_X, 1);
  int nothing[2];
  g_assert_no_errno (pipe (nothing));
  g_assert_no_errno (dup2 (nothing[0], rig->fd));
  swarf_hands_settle (rig->desk);
  wait_for (swarf_gamepads_count (rig->pads) == 0);
}

/* A reader may be ended in the middle of an ioctl, which a kernel would not mind, but the fake device warns of. */
static gboolean is_fatal (const char *domain, GLogLevelFlags level, const char *message, gpointer unused) {
  return !g_str_has_prefix (message, "umockdev-ioctl.vala");
}

/* The default handler would tell the test's runner to give up. */
static void note_message (const char *domain, GLogLevelFlags level, const char *message, gpointer unused) {
  g_printerr ("%s\n", message);
}

static void test_all (SwarfDesk *desk, gconstpointer testbed) {
  g_autofree char *swarf = g_test_build_filename (G_TEST_BUILT, "../src/ui/swarf", NULL);
  SwarfControls *controls = swarf_window_get_controls (desk->window);
  Rig rig = { desk, (UMockdevTestbed *)testbed };
  g_test_log_set_fatal_handler (is_fatal, NULL);
  g_log_set_handler (NULL, G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL | G_LOG_FLAG_FATAL, note_message, NULL);
  swarf_hands_focus (desk->window);
  swarf_hands_set_up (desk, "[axis.a]\nenabled=true\n", "[gamepad]\nsilence-limit=0\n");
  add_device (&rig, &gamepad);
  swarf_gamepad_link_attach (controls, swarf);
  rig.pads = swarf_gamepad_link_get_pads (controls);
  wait_until_settled (&rig);
  try_gamepad (&rig);
  try_joystick (&rig);
  try_failing_device (&rig);
  g_free (rig.sysfs_path);
}

int main (int argc, char **argv) {
  g_autoptr (UMockdevTestbed) testbed = umockdev_testbed_new ();
  swarf_widget_test_init (&argc, &argv);
  swarf_desk_add_test ("/libmanette/gamepad-and-joystick", test_all, testbed);
  return g_test_run ();
}
