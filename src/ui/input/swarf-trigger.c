#include "ui/input/swarf-trigger.h"

#include <glib/gi18n-lib.h>

#include "core/base/swarf-error.h"
#include "ui/input/swarf-pad-controls.h"

#define SHIFTED_PREFIX "shifted:"
#define PAD_PREFIX "pad:"

static const struct {
  const char *name, *label;
  GdkModifierType mask;
  guint keyvals[4]; /* With Shift down, Alt reads as Meta. */
} modifiers[] = {
  { "Shift", N_ ("Shift"), GDK_SHIFT_MASK, { GDK_KEY_Shift_L, GDK_KEY_Shift_R } },
  { "Control", N_ ("Ctrl"), GDK_CONTROL_MASK, { GDK_KEY_Control_L, GDK_KEY_Control_R } },
  { "Alt", N_ ("Alt"), GDK_ALT_MASK, { GDK_KEY_Alt_L, GDK_KEY_Alt_R, GDK_KEY_Meta_L, GDK_KEY_Meta_R } },
  { "Super", N_ ("Super"), GDK_SUPER_MASK, { GDK_KEY_Super_L, GDK_KEY_Super_R } },
};

static GdkModifierType get_modifier_of_key (guint keyval) {
  for (gsize i = 0; i < G_N_ELEMENTS (modifiers); i++)
    for (gsize j = 0; j < G_N_ELEMENTS (modifiers[i].keyvals); j++)
      if (keyval != 0 && modifiers[i].keyvals[j] == keyval)
        return modifiers[i].mask;
  return 0;
}

static gsize find_modifier (GdkModifierType mask) {
  gsize i = 0;
  while (i + 1 < G_N_ELEMENTS (modifiers) && modifiers[i].mask != mask)
    i++;
  return i;
}

gboolean swarf_trigger_parse (const char *name, SwarfTrigger *trigger, GError **error) {
  *trigger = (SwarfTrigger){ .is_shifted = g_str_has_prefix (name, SHIFTED_PREFIX) };
  const char *rest = name + (trigger->is_shifted ? strlen (SHIFTED_PREFIX) : 0);
  trigger->is_pad = g_str_has_prefix (rest, PAD_PREFIX);
  if (trigger->is_pad)
    return swarf_pad_control_parse (SWARF_PAD_BUTTON, rest + strlen (PAD_PREFIX), &trigger->code, error);
  for (gsize i = 0; i < G_N_ELEMENTS (modifiers); i++) {
    if (g_str_equal (rest, modifiers[i].name)) {
      trigger->modifiers = modifiers[i].mask;
      return TRUE;
    }
  }
  gboolean is_good = gtk_accelerator_parse (rest, &trigger->code, &trigger->modifiers) && trigger->code != 0 &&
                     (trigger->modifiers & ~SWARF_TRIGGER_MODIFIERS) == 0 && get_modifier_of_key (trigger->code) == 0;
  return is_good ||
         swarf_fail (error, SWARF_ERROR_USAGE, _ ("“%s” is no key. Write one as F5, <Control>g or pad:south"), name);
}

char *swarf_trigger_dup_name (const SwarfTrigger *self) {
  g_autofree char *name = self->is_pad      ? swarf_pad_control_dup_name (SWARF_PAD_BUTTON, self->code)
                          : self->code == 0 ? g_strdup (modifiers[find_modifier (self->modifiers)].name)
                                            : gtk_accelerator_name (self->code, self->modifiers);
  return g_strconcat (self->is_shifted ? SHIFTED_PREFIX : "", self->is_pad ? PAD_PREFIX : "", name, NULL);
}

char *swarf_trigger_dup_label (const SwarfTrigger *self) {
  g_autofree char *label = self->is_pad      ? swarf_pad_control_dup_label (SWARF_PAD_BUTTON, self->code)
                           : self->code == 0 ? g_strdup (_ (modifiers[find_modifier (self->modifiers)].label))
                                             : gtk_accelerator_get_label (self->code, self->modifiers);
  /* Translators: %s is a key or a gamepad button, in the shift layer. */
  return self->is_shifted ? g_strdup_printf (_ ("%s (shifted)"), label) : g_steal_pointer (&label);
}

gboolean swarf_trigger_equal (const SwarfTrigger *a, const SwarfTrigger *b) {
  return a->code == b->code && a->modifiers == b->modifiers && a->is_pad == b->is_pad && a->is_shifted == b->is_shifted;
}

/* What the key gives in a layout, with the locks but no modifier. */
static guint get_plain_keyval (GdkEvent *event, int layout) {
  guint keyval = gdk_key_event_get_keyval (event);
  gdk_display_translate_key (gdk_event_get_display (event), gdk_key_event_get_keycode (event),
                             gdk_event_get_modifier_state (event) & ~SWARF_TRIGGER_MODIFIERS, layout, &keyval, NULL,
                             NULL, NULL);
  return gdk_keyval_to_lower (keyval);
}

guint swarf_trigger_read_key (GdkEvent *event, SwarfTrigger readings[SWARF_MAX_KEY_READINGS]) {
  guint keyval = gdk_keyval_to_lower (gdk_key_event_get_keyval (event));
  GdkModifierType held = gdk_event_get_modifier_state (event) & SWARF_TRIGGER_MODIFIERS;
  if (get_modifier_of_key (keyval) != 0) {
    readings[0] = (SwarfTrigger){ .modifiers = get_modifier_of_key (keyval) };
    return 1;
  }
  guint plain = get_plain_keyval (event, (int)gdk_key_event_get_layout (event));
  guint n_readings = 0;
  readings[n_readings++] = (SwarfTrigger){ plain, held };
  if (keyval != plain)
    readings[n_readings++] = (SwarfTrigger){ keyval, held & ~GDK_SHIFT_MASK };
  if (gdk_keyval_to_unicode (plain) > G_MAXUINT8)
    readings[n_readings++] = (SwarfTrigger){ get_plain_keyval (event, 0), held };
  return n_readings;
}
