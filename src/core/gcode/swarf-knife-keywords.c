/* Tanknife, and what follows it. */
#include "core/gcode/swarf-knife-keywords.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/gcode/swarf-context.h"
#include "core/gcode/swarf-keyword.h"
#include "core/path/swarf-slant.h"

#define B (1 << SWARF_AXIS_B)
#define C (1 << SWARF_AXIS_C)

typedef struct {
  const char *word;
  gboolean (*read) (SwarfScanner *arguments, int value, SwarfKnife *knife);
  int value;
} Command;

static guint get_steered_axes (const SwarfContext *context, const SwarfKnife *knife) {
  guint knife_axes = swarf_roles_get_axes (context->job.profile, SWARF_ROLE_KNIFE);
  return knife->is_on ? swarf_knife_choose_axes (knife, knife_axes) : 0;
}

static gboolean check_compensation (const SwarfContext *context, GError **error) {
  return context->compensator == NULL ||
         swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("The knife does not go with cutter compensation (G41, G42)"));
}

gboolean swarf_context_check_knife (const SwarfContext *self, GError **error) {
  guint axes = get_steered_axes (self, &self->work->knife);
  for (int axis = -1; (axis = g_bit_nth_lsf (axes, axis)) >= 0;)
    if (swarf_block_has (&self->block, SWARF_AXIS_LETTERS[axis]))
      return swarf_fail (
          error, SWARF_ERROR_PROGRAM,
          _ ("The knife is on, so Swarf steers %c itself. Leave the word out, or put Tanknife off first"),
          SWARF_AXIS_LETTERS[axis]);
  if (axes != 0 && swarf_drape_is_on (&self->draping.drape))
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The knife does not go with a height map or a wrap. Switch one off"));
  return axes == 0 || check_compensation (self, error);
}

static gboolean read_switch (SwarfScanner *arguments, int is_on, SwarfKnife *knife) {
  knife->is_on = is_on;
  arguments->context->inherits_knife = FALSE;
  return TRUE;
}

static gboolean read_axes (SwarfScanner *arguments, int axes, SwarfKnife *knife) {
  guint lacking = (guint)axes & ~swarf_roles_get_axes (arguments->context->job.profile, SWARF_ROLE_KNIFE);
  knife->axes = (guint)axes;
  return lacking == 0 || swarf_fail (arguments->error, SWARF_ERROR_PROGRAM, _ ("%c does not have the role of a knife"),
                                     SWARF_AXIS_LETTERS[g_bit_nth_lsf (lacking, -1)]);
}

static gboolean read_length (SwarfScanner *arguments, const char *subject, double *length_mm) {
  if (!swarf_scanner_read_argument (arguments, subject, length_mm))
    return FALSE;
  *length_mm *= swarf_context_get_mm_per_unit (arguments->context);
  return fabs (*length_mm) <= 1e6 ||
         swarf_fail (arguments->error, SWARF_ERROR_PROGRAM, _ ("The value after %s is too large"), subject);
}

static gboolean read_height (SwarfScanner *arguments, int is_high, SwarfKnife *knife) {
  return read_length (arguments, is_high ? "Tanknife hi" : "Tanknife lo", is_high ? &knife->high_mm : &knife->low_mm);
}

static gboolean read_lift (SwarfScanner *arguments, int value, SwarfKnife *knife) {
  return read_length (arguments, "Tanknife lu", &knife->lift_mm) &&
         (knife->lift_mm >= 0.0 ||
          swarf_fail (arguments->error, SWARF_ERROR_PROGRAM, _ ("The knife’s lift distance cannot be negative")));
}

static gboolean read_rewind (SwarfScanner *arguments, int value, SwarfKnife *knife) {
  return swarf_scanner_read_whole (arguments, "Tanknife rw", 0, SWARF_MAX_KNIFE_TURNS, &knife->n_rewind_turns);
}

static gboolean read_bend (SwarfScanner *arguments, int value, SwarfKnife *knife) {
  double side = 0.0;
  if (!swarf_scanner_read_argument (arguments, "Tanknife bend", &side))
    return FALSE;
  knife->blade = side > 0.0 ? SWARF_BLADE_LEFT : side < 0.0 ? SWARF_BLADE_RIGHT : SWARF_BLADE_STRAIGHT;
  return side == 0.0 || fabs (side) == 1.0 ||
         swarf_fail (arguments->error, SWARF_ERROR_PROGRAM,
                     _ ("Tanknife bend needs 1 for the left, -1 for the right, or 0 for a straight knife"));
}

static const Command commands[] = {
  { "on", read_switch, TRUE }, { "off", read_switch, FALSE }, { "b", read_axes, B },       { "c", read_axes, C },
  { "bc", read_axes, B | C },  { "lo", read_height, FALSE },  { "hi", read_height, TRUE }, { "lu", read_lift },
  { "rw", read_rewind },       { "bend", read_bend },
};

static gboolean read_command (SwarfScanner *arguments, const char *name, SwarfKnife *knife) {
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    if (swarf_scanner_accept (arguments, commands[i].word))
      return commands[i].read (arguments, commands[i].value, knife) && swarf_scanner_expect_end (arguments);
  return swarf_fail (arguments->error, SWARF_ERROR_PROGRAM, _ ("%s needs one of these after it: %s"), name,
                     "on, off, b, c, bc, lo, hi, bend, rw, lu");
}

static void warn_of_offsets (SwarfContext *context, guint axes) {
  for (int axis = -1; (axis = g_bit_nth_lsf (axes, axis)) >= 0;)
    if (swarf_context_get_frame (context)->zero.axis[axis] != 0.0)
      swarf_context_queue_message (context, SWARF_SEVERITY_WARNING,
                                   _ ("The knife ignores the work offset of %c: its edge must face +X at machine zero"),
                                   SWARF_AXIS_LETTERS[axis]);
}

static gboolean run_knife (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments,
                           GError **error) {
  SwarfKnife knife = context->work->knife;
  if (!read_command (arguments, keyword->name, &knife))
    return FALSE;
  if (swarf_roles_find_axis (context->job.profile, SWARF_ROLE_KNIFE) < 0 && knife.is_on)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("This machine has no tangential knife. Give B or C that role in the settings"));
  if (swarf_knife_equal (&knife, &context->work->knife))
    return TRUE;
  if (!check_compensation (context, error))
    return FALSE;
  warn_of_offsets (context, get_steered_axes (context, &knife) & ~get_steered_axes (context, &context->work->knife));
  SwarfSlant slant = swarf_slant_from_work (context->job.profile, context->work);
  SwarfPoint head = swarf_slant_to_head (&slant, swarf_context_get_machine_position (context));
  swarf_context_edit_work (context)->knife = knife;
  swarf_context_stand_at (context, head);
  return TRUE;
}

const SwarfKeyword swarf_knife_keywords[] = {
  { "Tanknife", run_knife },
  { "Tankknife", run_knife },
  { 0 },
};
