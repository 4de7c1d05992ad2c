#include "ui/input/swarf-gamepad-link.h"

#include <gio/gfiledescriptorbased.h>
#include <glib-unix.h>
#include <glib/gi18n-lib.h>

#include "ui/input/swarf-gamepad-reader.h"
#include "ui/widgets/swarf-widgets.h"

#define DATA_KEY "swarf-gamepad-link"
#define TICK_PERIOD_MS 25
/* In ticks and not in time, so that a stall of the window is not laid at the reader's door. */
#define HUNG_AFTER_TICKS 80
#define MAX_RESTARTS 3

typedef struct {
  SwarfControls *controls; /* It owns the link. */
  char *program;
  SwarfGamepads *pads;
  GSubprocess *reader;
  GString *unread;
  guint watch_id, tick_id;
  guint n_quiet_ticks, n_deaths;
} Link;

static void start_reader (Link *self);

/* ---- What the pads do ---- */

static SwarfJogActions *get_jog (const Link *self) {
  return swarf_controls_get_jog_actions (self->controls);
}

/* Behind another window, the pad may be playing a game. */
static gboolean has_attention (const Link *self) {
  GtkWindow *window = swarf_controls_get_window (self->controls);
  return window != NULL && gtk_window_is_active (window) && !swarf_has_modal_dialog ();
}

static void on_press (guint id, guint code, gboolean is_enabled, gpointer data) {
  Link *self = data;
  const SwarfUiCommand *command = swarf_controls_look_up (self->controls, (SwarfTrigger){ code, .is_pad = TRUE });
  gboolean is_free = !swarf_controls_offer_pad_button (self->controls, code);
  if (command == NULL)
    return;
  gboolean only_modifies = (command->deed == SWARF_DEED_PACE || command->deed == SWARF_DEED_SHIFT) &&
                           code != swarf_controls_get_bindings (self->controls)->gamepad.enable_button;
  if (command->halts || (is_free && (only_modifies || (is_enabled && has_attention (self)))))
    swarf_controls_press_and_tell (self->controls, SWARF_IDS_GAMEPADS + id, command);
}

static void on_push (guint id, SwarfJogWay way, double amount, gpointer data) {
  Link *self = data;
  const SwarfStatus *status = swarf_station_get_status (swarf_controls_get_station (self->controls));
  SwarfJogDirection direction = swarf_jog_layout_get (status->profile, way, 1);
  if (has_attention (self))
    swarf_jog_actions_push (get_jog (self), SWARF_IDS_GAMEPADS + id, direction.axis, direction.sign * amount, FALSE,
                            NULL);
}

static void on_steer (guint id, double amount, gpointer self) {
  swarf_jog_input_steer (swarf_jog_actions_get_input (get_jog (self)), SWARF_IDS_GAMEPADS + id, amount);
}

static void on_release (guint id, gpointer data) {
  swarf_controls_release (((Link *)data)->controls, SWARF_IDS_GAMEPADS + id);
}

static gboolean on_cancel (guint id, gpointer self) {
  gboolean is_live = swarf_jog_input_is_live (swarf_jog_actions_get_input (get_jog (self)), SWARF_IDS_GAMEPADS + id);
  if (is_live)
    swarf_jog_actions_interrupt (get_jog (self));
  return is_live;
}

static void say (SwarfSeverity severity, const char *text, gpointer data) {
  swarf_station_say (swarf_controls_get_station (((Link *)data)->controls), severity, "%s", text);
}

static const SwarfGamepadSink sink = { on_press, on_push, on_steer, on_release, on_cancel, say };

/* ---- The reader ---- */

static void end_reader (Link *self) {
  g_clear_handle_id (&self->watch_id, g_source_remove);
  g_clear_handle_id (&self->tick_id, g_source_remove);
  if (self->reader != NULL)
    g_subprocess_force_exit (self->reader);
  g_clear_object (&self->reader);
  g_string_truncate (self->unread, 0);
}

static void stop_reader (Link *self) {
  end_reader (self);
  swarf_gamepads_disconnect_all (self->pads);
}

/* Returns FALSE once the reader has ended. */
static gboolean read_reports (Link *self) {
  char bytes[4096];
  gssize n_bytes = 0;
  g_autoptr (GError) error = NULL;
  GPollableInputStream *pipe = G_POLLABLE_INPUT_STREAM (g_subprocess_get_stdout_pipe (self->reader));
  while ((n_bytes = g_pollable_input_stream_read_nonblocking (pipe, bytes, sizeof bytes, NULL, &error)) > 0)
    g_string_append_len (self->unread, bytes, n_bytes);
  /* A command may end this reader, so each line is taken out first. */
  for (const char *end; (end = strchr (self->unread->str, '\n')) != NULL;) {
    g_autofree char *line = g_strndup (self->unread->str, end - self->unread->str);
    g_string_erase (self->unread, 0, end + 1 - self->unread->str);
    self->n_quiet_ticks = 0;
    swarf_gamepads_take_report (self->pads, line, g_get_monotonic_time ());
  }
  return g_error_matches (error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK);
}

static gboolean on_tick (gpointer data) {
  Link *self = data;
  g_autoptr (SwarfControls) held = g_object_ref (self->controls);
  read_reports (self);
  swarf_gamepads_tick (self->pads, g_get_monotonic_time ());
  if (swarf_gamepads_count (self->pads) == 0) {
    g_clear_handle_id (&self->tick_id, g_source_remove);
  } else if (++self->n_quiet_ticks > HUNG_AFTER_TICKS) {
    stop_reader (self);
    start_reader (self);
  }
  return G_SOURCE_CONTINUE;
}

static gboolean on_readable (int fd, GIOCondition condition, gpointer data) {
  Link *self = data;
  g_autoptr (SwarfControls) held = g_object_ref (self->controls);
  if (read_reports (self)) {
    if (self->tick_id == 0 && swarf_gamepads_count (self->pads) > 0)
      self->tick_id = g_timeout_add (TICK_PERIOD_MS, on_tick, self);
    return G_SOURCE_CONTINUE;
  }
  stop_reader (self);
  if (self->n_deaths++ < MAX_RESTARTS)
    start_reader (self);
  else
    say (SWARF_SEVERITY_WARNING, _ ("Gamepads cannot be read: the process that reads them keeps ending"), self);
  return G_SOURCE_REMOVE;
}

static void start_reader (Link *self) {
  g_autoptr (GError) error = NULL;
  self->n_quiet_ticks = 0;
  self->reader =
      g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error, self->program, SWARF_GAMEPAD_READER_ARGUMENT, NULL);
  if (self->reader == NULL) {
    swarf_station_say (swarf_controls_get_station (self->controls), SWARF_SEVERITY_WARNING,
                       _ ("Gamepads cannot be read: %s"), error->message);
    return;
  }
  int fd = g_file_descriptor_based_get_fd (G_FILE_DESCRIPTOR_BASED (g_subprocess_get_stdout_pipe (self->reader)));
  self->watch_id = g_unix_fd_add (fd, G_IO_IN | G_IO_HUP, on_readable, self);
}

/* ---- Life ---- */

static void follow_settings (Link *self) {
  const SwarfGamepadSettings *settings = &swarf_controls_get_bindings (self->controls)->gamepad;
  swarf_gamepads_set_settings (self->pads, settings);
  self->n_deaths = 0;
  if (!settings->is_on)
    stop_reader (self);
  else if (self->reader == NULL)
    start_reader (self);
}

static void free_link (gpointer data) {
  Link *self = data;
  end_reader (self);
  swarf_gamepads_free (self->pads);
  g_string_free (self->unread, TRUE);
  g_free (self->program);
  g_free (self);
}

void swarf_gamepad_link_attach (SwarfControls *controls, const char *program) {
  Link *self = g_new (Link, 1);
  *self = (Link){ controls, g_strdup (program), swarf_gamepads_new (&sink, self), .unread = g_string_new (NULL) };
  g_object_set_data_full (G_OBJECT (controls), DATA_KEY, self, free_link);
  g_signal_connect_swapped (controls, "changed", G_CALLBACK (follow_settings), self);
  follow_settings (self);
}

const SwarfGamepads *swarf_gamepad_link_get_pads (SwarfControls *controls) {
  const Link *self = g_object_get_data (G_OBJECT (controls), DATA_KEY);
  return self != NULL ? self->pads : NULL;
}
