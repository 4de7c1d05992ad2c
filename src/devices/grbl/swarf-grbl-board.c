#include "devices/grbl/swarf-grbl-board.h"

#include <math.h>
#include <string.h>

#include "core/base/swarf-number.h"
#include "devices/grbl/swarf-grbl-words.h"

#define SAFE_BUFFER_BYTES 127
#define MIN_BUFFER_BYTES 80
#define MAX_BUFFER_BYTES 1023
#define MAX_SETTING 1e9

static const struct {
  const char *name, *choice;
  guint n_blocks;
} firmwares[] = {
  [SWARF_GRBL_CLASSIC] = { "Grbl", "grbl", 15 },
  [SWARF_GRBL_HAL] = { "grblHAL", "grblhal", 100 },
  [SWARF_GRBL_FLUIDNC] = { "FluidNC", "fluidnc", 15 },
};

guint swarf_grbl_count_blocks (SwarfGrblFirmware firmware) {
  return firmwares[firmware].n_blocks;
}

/* What follows `prefix` in the first line that starts with it, or NULL. */
static const char *find_line (const char *text, const char *prefix) {
  for (const char *at = strstr (text, prefix); at != NULL; at = strstr (at + 1, prefix))
    if (at == text || at[-1] == '\n')
      return at + strlen (prefix);
  return NULL;
}

double swarf_grbl_find_setting (const char *text, int number) {
  char prefix[16];
  g_snprintf (prefix, sizeof prefix, "$%d=", number);
  const char *value = find_line (text, prefix);
  return value != NULL ? g_ascii_strtod (value, NULL) : NAN;
}

/* Some builds give the travel as a negative number. */
static double get_size (const char *text, int number) {
  double size = fabs (swarf_grbl_find_setting (text, number));
  return size <= MAX_SETTING ? size : 0.0;
}

static void read_options (SwarfGrblBoard *self, const char *text) {
  const char *options = find_line (text, "[OPT:");
  self->n_blocks = swarf_grbl_count_blocks (self->firmware);
  self->n_buffer_bytes = SAFE_BUFFER_BYTES;
  if (options == NULL)
    return;
  g_autofree char *line = g_strndup (options, strcspn (options, "]\n"));
  g_auto (GStrv) parts = g_strsplit (line, ",", 4);
  self->has_mist = parts[0] != NULL && strchr (parts[0], 'M') != NULL;
  if (g_strv_length (parts) < 3)
    return;
  gint64 n_blocks = g_ascii_strtoll (parts[1], NULL, 10), n_bytes = g_ascii_strtoll (parts[2], NULL, 10);
  gint64 most_bytes = self->firmware == SWARF_GRBL_HAL ? MAX_BUFFER_BYTES : SAFE_BUFFER_BYTES;
  self->n_blocks = (guint)CLAMP (n_blocks, 4, 1000);
  self->n_buffer_bytes = (guint)CLAMP (n_bytes, MIN_BUFFER_BYTES + 1, most_bytes + 1) - 1;
}

SwarfGrblBoard swarf_grbl_board_parse (const char *text) {
  SwarfGrblBoard self = {
    .reports_inches = get_size (text, 13) != 0.0,
    .is_laser = get_size (text, 32) == 1.0, /* In grblHAL, 2 is a lathe. */
    .homes = ((guint)get_size (text, 22) & 1) != 0,
    .has_limits = ((guint)get_size (text, 21) & 1) != 0,
    .homes_downwards = (guint)get_size (text, 23),
    .junction_deviation_mm = get_size (text, 11),
    .max_power = get_size (text, 30),
    .pull_off_mm = get_size (text, 27),
    .homing_mm_s = get_size (text, 25) / SWARF_SECONDS_PER_MINUTE,
    .slow_homing_mm_s = get_size (text, 24) / SWARF_SECONDS_PER_MINUTE,
  };
  if (strstr (text, "FluidNC") != NULL)
    self.firmware = SWARF_GRBL_FLUIDNC;
  else if (strstr (text, "grblHAL") != NULL)
    self.firmware = SWARF_GRBL_HAL;
  const char *version = find_line (text, "[VER:");
  if (version != NULL)
    g_strlcpy (self.version, version, MIN (sizeof self.version, strcspn (version, ":]\n") + 1));
  read_options (&self, text);
  for (int axis = 0; axis < SWARF_N_AXES; axis++) {
    self.steps_per_mm.axis[axis] = get_size (text, 100 + axis);
    self.top_speed_mm_s.axis[axis] = get_size (text, 110 + axis) / SWARF_SECONDS_PER_MINUTE;
    self.acceleration_mm_s2.axis[axis] = get_size (text, 120 + axis);
    self.travel_mm.axis[axis] = get_size (text, 130 + axis);
  }
  return self;
}

char *swarf_grbl_dup_parameters (const char *text) {
  GString *list = g_string_new (NULL);
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  for (char **line = lines; *line != NULL; line++) {
    if ((*line)[0] != '$' || strchr (*line, '=') == NULL)
      continue;
    gint64 number = g_ascii_isdigit ((*line)[1]) ? g_ascii_strtoll (*line + 1, NULL, 10) : G_MAXINT;
    g_autofree char *meaning = swarf_grbl_dup_setting_meaning ((int)MIN (number, G_MAXINT));
    g_string_append_printf (list, "%s%s%s\n", *line, meaning != NULL ? "\t" : "", meaning != NULL ? meaning : "");
  }
  return g_string_free (list, FALSE);
}

char *swarf_grbl_board_dup_identity (const SwarfGrblBoard *self) {
  const char *name = firmwares[self->firmware].name, *own = strstr (self->version, name);
  return own != NULL ? g_strdup (own) : g_strchomp (g_strdup_printf ("%s %s", name, self->version));
}

static void append_key (GString *text, const char *key, double value) {
  g_string_append_printf (text, "%s=%s\n", key, swarf_number_short (value, 4).text);
}

static void append_known (GString *text, const char *key, double value) {
  if (value > 0.0)
    append_key (text, key, value);
}

/* A board that homes works below machine zero. Any other has its zero wherever it was switched on. */
static void append_axis (const SwarfGrblBoard *self, int axis, GString *text) {
  double travel_mm = self->travel_mm.axis[axis];
  gboolean homes = self->homes && axis < SWARF_N_LINEAR_AXES, goes_up = (self->homes_downwards >> axis & 1) == 0;
  g_string_append_printf (text, "\n[axis.%c]\nenabled=true\n", g_ascii_tolower (SWARF_AXIS_LETTERS[axis]));
  append_known (text, "steps-per-unit", self->steps_per_mm.axis[axis]);
  append_known (text, "max-velocity", self->top_speed_mm_s.axis[axis]);
  append_known (text, "max-acceleration", self->acceleration_mm_s2.axis[axis]);
  if (travel_mm == 0.0)
    return;
  /* The switch is at the very end of the board's travel, and trips its limit there. */
  double margin_mm = homes && 2.0 * self->pull_off_mm < travel_mm ? self->pull_off_mm : 0.0;
  double low_mm = -travel_mm + (goes_up ? 0.0 : margin_mm), high_mm = goes_up ? -margin_mm : 0.0;
  append_key (text, "min", low_mm);
  append_key (text, "max", homes ? high_mm : travel_mm);
  if (!homes)
    return;
  g_string_append_printf (text, "home-switch=low\nhome-upwards=%s\n", goes_up ? "true" : "false");
  append_key (text, "home-position", goes_up ? high_mm : low_mm);
  append_known (text, "home-pull-off", self->pull_off_mm);
  append_known (text, "home-speed", self->homing_mm_s);
  append_known (text, "home-slow-speed", self->slow_homing_mm_s);
}

char *swarf_grbl_board_dup_profile_text (const SwarfGrblBoard *self, guint n_axes) {
  GString *text = g_string_new (NULL);
  g_string_append_printf (text, "[machine]\nformat=1\nhoming-required=%s\n\n[spindle]\n",
                          self->homes ? "true" : "false");
  append_known (text, "max-speed", self->max_power);
  g_string_append_printf (text, "\n[grbl]\nfirmware=%s\nlaser=%s\n", firmwares[self->firmware].choice,
                          self->is_laser ? "spindle" : "none");
  append_known (text, "junction-deviation", self->junction_deviation_mm);
  for (guint axis = 0; axis < n_axes; axis++)
    append_axis (self, (int)axis, text);
  return g_string_free (text, FALSE);
}
