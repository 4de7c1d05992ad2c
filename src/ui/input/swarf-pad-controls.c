#include "ui/input/swarf-pad-controls.h"

#include <glib/gi18n-lib.h>
#include <linux/input-event-codes.h>

#include "core/base/swarf-error.h"

/* A joystick's own buttons are numbered, as on its case. Any other goes by its code. */
#define N_JOYSTICK_BUTTONS (BTN_GAMEPAD - BTN_JOYSTICK)
#define CODE_PREFIX "code-"

typedef struct {
  SwarfPadControl kind;
  guint code;
  const char *name, *label;
} Control;

/* clang-format off */
static const Control controls[] = {
  { SWARF_PAD_BUTTON, BTN_SOUTH, "south", N_("Bottom button") },
  { SWARF_PAD_BUTTON, BTN_EAST, "east", N_("Right button") },
  { SWARF_PAD_BUTTON, BTN_WEST, "west", N_("Left button") },
  { SWARF_PAD_BUTTON, BTN_NORTH, "north", N_("Top button") },
  { SWARF_PAD_BUTTON, BTN_TL, "left-shoulder", N_("Left shoulder") },
  { SWARF_PAD_BUTTON, BTN_TR, "right-shoulder", N_("Right shoulder") },
  { SWARF_PAD_BUTTON, BTN_TL2, "left-trigger", N_("Left trigger") },
  { SWARF_PAD_BUTTON, BTN_TR2, "right-trigger", N_("Right trigger") },
  { SWARF_PAD_BUTTON, BTN_SELECT, "select", N_("Select button") },
  { SWARF_PAD_BUTTON, BTN_START, "start", N_("Start button") },
  { SWARF_PAD_BUTTON, BTN_MODE, "mode", N_("Mode button") },
  { SWARF_PAD_BUTTON, BTN_THUMBL, "left-stick", N_("Left stick click") },
  { SWARF_PAD_BUTTON, BTN_THUMBR, "right-stick", N_("Right stick click") },
  { SWARF_PAD_BUTTON, BTN_DPAD_UP, "up", N_("D-pad up") },
  { SWARF_PAD_BUTTON, BTN_DPAD_DOWN, "down", N_("D-pad down") },
  { SWARF_PAD_BUTTON, BTN_DPAD_LEFT, "left", N_("D-pad left") },
  { SWARF_PAD_BUTTON, BTN_DPAD_RIGHT, "right", N_("D-pad right") },
  { SWARF_PAD_STICK, ABS_X, "x", N_("Left stick, across") },
  { SWARF_PAD_STICK, ABS_Y, "y", N_("Left stick, along") },
  { SWARF_PAD_STICK, ABS_Z, "z", N_("Joystick Z") },
  { SWARF_PAD_STICK, ABS_RX, "right-x", N_("Right stick, across") },
  { SWARF_PAD_STICK, ABS_RY, "right-y", N_("Right stick, along") },
  { SWARF_PAD_STICK, ABS_RZ, "twist", N_("Joystick twist") },
  { SWARF_PAD_STICK, ABS_THROTTLE, "throttle", N_("Throttle") },
  { SWARF_PAD_STICK, ABS_RUDDER, "rudder", N_("Rudder") },
  { SWARF_PAD_STICK, ABS_WHEEL, "wheel", N_("Wheel") },
  { SWARF_PAD_STICK, ABS_GAS, "gas", N_("Gas pedal") },
  { SWARF_PAD_STICK, ABS_BRAKE, "brake", N_("Brake pedal") },
};
/* clang-format on */

G_STATIC_ASSERT (SWARF_PAD_N_STICKS == ABS_BRAKE + 1);

static const Control *find (SwarfPadControl kind, guint code) {
  for (gsize i = 0; i < G_N_ELEMENTS (controls); i++)
    if (controls[i].kind == kind && controls[i].code == code)
      return &controls[i];
  return NULL;
}

static gboolean is_numbered (guint code) {
  return code >= BTN_JOYSTICK && code < BTN_JOYSTICK + N_JOYSTICK_BUTTONS;
}

gboolean swarf_pad_control_parse (SwarfPadControl kind, const char *name, guint *code, GError **error) {
  g_autoptr (GString) names = g_string_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (controls); i++) {
    if (controls[i].kind != kind)
      continue;
    if (g_str_equal (controls[i].name, name)) {
      *code = controls[i].code;
      return TRUE;
    }
    g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", controls[i].name);
  }
  if (kind == SWARF_PAD_STICK)
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no stick. Choose from: %s"), name, names->str);
  guint64 number = 0;
  if (g_ascii_string_to_unsigned (name, 10, 1, N_JOYSTICK_BUTTONS, &number, NULL))
    number += BTN_JOYSTICK - 1;
  else if (!g_str_has_prefix (name, CODE_PREFIX) ||
           !g_ascii_string_to_unsigned (name + strlen (CODE_PREFIX), 10, 0, SWARF_PAD_N_BUTTONS - 1, &number, NULL))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no gamepad button. Choose from 1 to %d, or: %s"), name,
                       N_JOYSTICK_BUTTONS, names->str);
  *code = (guint)number;
  return TRUE;
}

char *swarf_pad_control_dup_name (SwarfPadControl kind, guint code) {
  const Control *control = find (kind, code);
  if (control != NULL)
    return g_strdup (control->name);
  return is_numbered (code) ? g_strdup_printf ("%u", code - BTN_JOYSTICK + 1)
                            : g_strdup_printf (CODE_PREFIX "%u", code);
}

char *swarf_pad_control_dup_label (SwarfPadControl kind, guint code) {
  const Control *control = find (kind, code);
  if (control != NULL)
    return g_strdup (_ (control->label));
  return g_strdup_printf (_ ("Button %u"), is_numbered (code) ? code - BTN_JOYSTICK + 1 : code);
}

int swarf_pad_stick_get_sign (guint code) {
  return code == ABS_Y || code == ABS_RY ? -1 : 1;
}
