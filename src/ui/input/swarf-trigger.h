/* swarf-trigger.h: what a command is bound to, and its name in keys.ini: "<Control>g", "Shift" for a modifier by
 * itself, or "pad:south"; each after "shifted:" in the shift layer. */
#pragma once

#include <gtk/gtk.h>

#define SWARF_TRIGGER_MODIFIERS (GDK_SHIFT_MASK | GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK)

typedef struct {
  guint code; /* A lower-case keyval, 0 for a modifier by itself, or a button's Linux input code. */
  GdkModifierType modifiers;
  gboolean is_pad;
  gboolean is_shifted;
} SwarfTrigger;

gboolean swarf_trigger_parse (const char *name, SwarfTrigger *trigger, GError **error);
char *swarf_trigger_dup_name (const SwarfTrigger *self);
/* For the operator: translated. */
char *swarf_trigger_dup_label (const SwarfTrigger *self);
gboolean swarf_trigger_equal (const SwarfTrigger *a, const SwarfTrigger *b);

#define SWARF_MAX_KEY_READINGS 3
/* The ways to name a key event, best first: Shift+1 is also "!", and a Cyrillic key is also a Latin one. Returns how
 * many. A modifier key reads as that modifier by itself. */
guint swarf_trigger_read_key (GdkEvent *event, SwarfTrigger readings[SWARF_MAX_KEY_READINGS]);
