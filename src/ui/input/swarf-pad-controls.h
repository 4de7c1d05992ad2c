/* swarf-pad-controls.h: the names of a gamepad's or a joystick's buttons and sticks. A code is Linux's, after
 * libmanette's mapping. */
#pragma once

#include <glib.h>

typedef enum {
  SWARF_PAD_BUTTON,
  SWARF_PAD_STICK, /* One of its two axes; a throttle, a wheel or a rudder too. */
} SwarfPadControl;

#define SWARF_PAD_N_BUTTONS 0x300
#define SWARF_PAD_N_STICKS 11
#define SWARF_PAD_NONE G_MAXUINT

gboolean swarf_pad_control_parse (SwarfPadControl kind, const char *name, guint *code, GError **error);
char *swarf_pad_control_dup_name (SwarfPadControl kind, guint code);
/* For the operator: translated. */
char *swarf_pad_control_dup_label (SwarfPadControl kind, guint code);
/* 1 or -1: what makes its value rise to the right or away from the operator. */
int swarf_pad_stick_get_sign (guint code);
