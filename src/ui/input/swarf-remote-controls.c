#include "ui/input/swarf-remote-controls.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-error.h"
#include "core/base/swarf-number.h"

/* An id for each direction of each axis, and then one for each command. */
#define FIRST_COMMAND_ID (SWARF_IDS_REMOTE + 2 * SWARF_N_AXES)

struct _SwarfRemoteControls {
  SwarfControls *controls;
  GHashTable *held; /* Of ids. */
  gboolean has_jogged;
  gint64 renewed_us;
};

SwarfRemoteControls *swarf_remote_controls_new (SwarfControls *controls) {
  SwarfRemoteControls *self = g_new (SwarfRemoteControls, 1);
  *self = (SwarfRemoteControls){ g_object_ref (controls), g_hash_table_new (NULL, NULL) };
  return self;
}

static SwarfJogActions *get_jog (const SwarfRemoteControls *self) {
  return swarf_controls_get_jog_actions (self->controls);
}

static gboolean release (gpointer id, gpointer unused, gpointer controls) {
  swarf_controls_release (controls, GPOINTER_TO_UINT (id));
  return TRUE;
}

static void let_go (SwarfRemoteControls *self) {
  g_hash_table_foreach_remove (self->held, release, self->controls);
  self->has_jogged = FALSE;
}

void swarf_remote_controls_free (SwarfRemoteControls *self) {
  let_go (self);
  g_hash_table_unref (self->held);
  g_object_unref (self->controls);
  g_free (self);
}

gboolean swarf_remote_controls_has_lease (const SwarfRemoteControls *self) {
  return g_hash_table_size (self->held) > 0;
}

void swarf_remote_controls_tick (SwarfRemoteControls *self, gint64 now_us) {
  if (now_us - self->renewed_us >= SWARF_JOG_LEASE_US)
    let_go (self);
}

static gboolean is_live (gpointer id, gpointer unused, gpointer input) {
  return swarf_jog_input_is_live (input, GPOINTER_TO_UINT (id));
}

/* ---- Jogs ---- */

/* "X0.5", or with `takes_sign` also "X+" for X1. */
static gboolean read_words (const char *text, gboolean takes_sign, SwarfPoint *values) {
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  guint seen = 0;
  for (char **word = words; *word != NULL; word++) {
    if (**word == '\0')
      continue;
    int axis = swarf_axis_from_letter (**word);
    const char *number = *word + 1;
    if (axis < 0 || (seen & 1U << axis) != 0)
      return FALSE;
    seen |= 1U << axis;
    if (takes_sign && (g_str_equal (number, "+") || g_str_equal (number, "-")))
      values->axis[axis] = number[0] == '+' ? 1.0 : -1.0;
    else if (!swarf_number_parse_typed (number, &values->axis[axis]) || (takes_sign && fabs (values->axis[axis]) > 1.0))
      return FALSE;
  }
  return seen != 0;
}

static gboolean check_axes (SwarfRemoteControls *self, const SwarfPoint *values, GError **error) {
  const SwarfProfile *profile = swarf_station_get_status (swarf_controls_get_station (self->controls))->profile;
  for (SwarfAxis axis = 0; axis < SWARF_N_AXES; axis++)
    if (values->axis[axis] != 0.0 && !swarf_profile_check_axis (profile, axis, SWARF_ERROR_USAGE, error))
      return FALSE;
  return TRUE;
}

static gboolean step (SwarfRemoteControls *self, const char *text, gint64 now_us, GError **error) {
  SwarfPoint distances = { 0 };
  if (!read_words (text, FALSE, &distances))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Give axes and distances, such as “X0.1 Z-1”, not “%s”"), text);
  if (!check_axes (self, &distances, error))
    return FALSE;
  for (SwarfAxis axis = 0; axis < SWARF_N_AXES; axis++)
    if (distances.axis[axis] != 0.0 && !swarf_jog_actions_step (get_jog (self), axis, distances.axis[axis], error))
      return FALSE;
  return TRUE;
}

static gboolean renew (SwarfRemoteControls *self, const char *unused, gint64 now_us, GError **error) {
  self->renewed_us = now_us;
  gboolean holds = self->has_jogged
                       ? g_hash_table_find (self->held, is_live, swarf_jog_actions_get_input (get_jog (self))) != NULL
                       : g_hash_table_size (self->held) > 0;
  return holds || swarf_fail (error, SWARF_ERROR_REFUSED, _ ("The jog has ended"));
}

static gboolean jog (SwarfRemoteControls *self, const char *text, gint64 now_us, GError **error) {
  SwarfPoint shares = { 0 };
  if (!read_words (text, TRUE, &shares))
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("Give axes, each with a sign or a share from -1 to 1, such as “X+ Y-0.5”, not “%s”"), text);
  if (!check_axes (self, &shares, error))
    return FALSE;
  self->renewed_us = now_us;
  /* Releases go first, or a reversal would meet its opposite. */
  for (guint i = 0; i < 2 * SWARF_N_AXES; i++)
    if (shares.axis[i / 2] * (i % 2 == 0 ? -1 : 1) <= 0.0 &&
        g_hash_table_remove (self->held, GUINT_TO_POINTER (SWARF_IDS_REMOTE + i)))
      swarf_controls_release (self->controls, SWARF_IDS_REMOTE + i);
  self->has_jogged = FALSE;
  for (SwarfAxis axis = 0; axis < SWARF_N_AXES; axis++) {
    double share = shares.axis[axis];
    guint id = SWARF_IDS_REMOTE + 2 * axis + (share > 0.0);
    if (share == 0.0)
      continue;
    self->has_jogged = TRUE;
    if (!g_hash_table_add (self->held, GUINT_TO_POINTER (id)))
      swarf_jog_input_steer (swarf_jog_actions_get_input (get_jog (self)), id, share);
    else if (!swarf_jog_actions_push (get_jog (self), id, axis, share, TRUE, error))
      return FALSE;
  }
  return !self->has_jogged || renew (self, NULL, now_us, error);
}

static gboolean end (SwarfRemoteControls *self, const char *unused, gint64 now_us, GError **error) {
  swarf_jog_actions_interrupt (get_jog (self));
  let_go (self);
  return TRUE;
}

typedef struct {
  const char *name;
  gboolean takes_argument;
  gboolean (*perform) (SwarfRemoteControls *self, const char *argument, gint64 now_us, GError **error);
} Action;

static const Action actions[] = {
  { "jog", TRUE, jog }, { "jog-step", TRUE, step }, { "jog-renew", FALSE, renew }, { "jog-end", FALSE, end }
};

static const Action *find_action (const char *name) {
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    if (g_str_equal (actions[i].name, name))
      return &actions[i];
  return NULL;
}

/* ---- Commands ---- */

static gboolean makes_steps (SwarfRemoteControls *self) {
  g_autoptr (GVariant) size = g_action_group_get_action_state (G_ACTION_GROUP (get_jog (self)), "step");
  return g_variant_get_double (size) > 0.0;
}

/* A size is in the units on show, and a script's “step-1” must not come to mean an inch. */
static gboolean check_step_size (SwarfRemoteControls *self, const SwarfUiCommand *command, GError **error) {
  const SwarfProfile *profile = swarf_station_get_status (swarf_controls_get_station (self->controls))->profile;
  gboolean is_size = g_strcmp0 (command->action, "jog.step") == 0 && command->detail != NULL;
  return !is_size || !profile->interface.shows_inches ||
         swarf_fail (error, SWARF_ERROR_REFUSED,
                     _ ("The window is in inches, so “%s” would not be millimetres. Use “jog-step” or “next-step”"),
                     command->id);
}

static gboolean press (SwarfRemoteControls *self, const SwarfUiCommand *command, gint64 now_us, GError **error) {
  if (!check_step_size (self, command, error))
    return FALSE;
  guint id = FIRST_COMMAND_ID;
  for (const SwarfUiCommand *const *other = swarf_catalogue_get_all (); *other != command; other++)
    id++;
  gboolean is_jog = command->deed == SWARF_DEED_JOG;
  /* A caller that is still renewing a continuous jog keeps its key down, and makes no steps. */
  if (command->deed == SWARF_DEED_ACTION ||
      (is_jog && makes_steps (self) && !g_hash_table_contains (self->held, GUINT_TO_POINTER (id)))) {
    gboolean is_done = swarf_controls_press (self->controls, id, command, error);
    swarf_controls_release (self->controls, id);
    return is_done;
  }
  self->renewed_us = now_us;
  self->has_jogged |= is_jog;
  if (g_hash_table_add (self->held, GUINT_TO_POINTER (id)) &&
      !swarf_controls_press (self->controls, id, command, error))
    return FALSE;
  return !is_jog || renew (self, NULL, now_us, error);
}

gboolean swarf_remote_controls_resolve (const char **action, const char **argument) {
  const SwarfUiCommand *command = swarf_catalogue_find (*action);
  if (find_action (*action) != NULL)
    return TRUE;
  const char *target = NULL;
  const char *name = command != NULL ? swarf_ui_command_get_machine_action (command, &target) : NULL;
  /* The machine's own name for it takes an argument of the caller's, as "home XY" does. */
  if (command == NULL || (*argument != NULL && g_strcmp0 (name, *action) == 0))
    return FALSE;
  if (name == NULL || *argument != NULL)
    return TRUE;
  *action = name;
  *argument = target;
  return FALSE;
}

gboolean swarf_remote_controls_perform (SwarfRemoteControls *self, const char *action, const char *argument,
                                        gint64 now_us, GError **error) {
  const Action *own = find_action (action);
  gboolean takes_argument = own != NULL && own->takes_argument;
  if (takes_argument != (argument != NULL))
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       takes_argument ? _ ("“%s” needs an argument") : _ ("“%s” takes no argument"), action);
  if (swarf_controls_get_window (self->controls) == NULL)
    return swarf_fail (error, SWARF_ERROR_REFUSED, _ ("Swarf has quit"));
  swarf_remote_controls_tick (self, now_us);
  return own != NULL ? own->perform (self, argument, now_us, error)
                     : press (self, swarf_catalogue_find (action), now_us, error);
}
