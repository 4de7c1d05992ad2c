#include "ui/notice/swarf-notice-bar.h"

#include <glib/gi18n-lib.h>

#include "core/probing/swarf-tool-length.h"
#include "ui/widgets/swarf-widgets.h"

#define N_ANSWERS 3

typedef struct {
  const char *tone, *icon;
  const char *title;
  const char *text; /* NULL: it is made up from the state of things. */
  struct {
    const char *label, *action;
  } answers[N_ANSWERS];
} Notice;

struct _SwarfNoticeBar {
  AdwBin parent_instance;
  GtkImage *icon;
  GtkLabel *title, *text;
  GtkWidget *answer_box;
  const Notice *notice;
};

G_DEFINE_FINAL_TYPE (SwarfNoticeBar, swarf_notice_bar, ADW_TYPE_BIN)

/* clang-format off */
static const Notice quitting = {
  "waiting", "dialog-question-symbolic", N_("Quit in the middle of a job?"),
  N_("The machine will brake, and the spindle and coolant go off. The journal keeps the job’s line."),
  { { N_("Stay"), "win.stay" }, { N_("Stop and Quit"), "win.stop-and-quit" } } };
static const Notice not_connected = {
  "danger", "dialog-error-symbolic", N_("Not connected"), NULL,
  { { N_("Try Again"), "machine.reconnect" } } };
static const Notice alarmed = {
  "danger", "dialog-warning-symbolic", N_("Alarm"), NULL,
  { { N_("Reset"), "machine.reset" } } };
static const Notice switched_off = {
  "calm", "system-shutdown-symbolic", N_("The machine is switched off"),
  N_("Nothing moves or starts until it is on again."),
  { { N_("Switch On"), "machine.switch-on" } } };
static const Notice drives_off = {
  "waiting", "system-shutdown-symbolic", N_("The drives are off"),
  N_("The motors are free, and the readout does not follow them."),
  { { N_("Switch On"), "machine.switch-on" } } };
static const Notice door_barring = {
  "waiting", "dialog-warning-symbolic", N_("The door is open"),
  N_("Close it to run a job or the spindle. Jogs keep to the safe speed.") };
static const Notice door_slowing = {
  "waiting", "dialog-warning-symbolic", N_("The door is open"),
  N_("The axes and the spindle keep to their safe speeds.") };
static const Notice tool_change = {
  "waiting", "emblem-system-symbolic", N_("Tool change"), NULL };
static const Notice paused = {
  "waiting", "media-playback-pause-symbolic", N_("The program has paused"), NULL };
static const Notice held = {
  "waiting", "media-playback-pause-symbolic", N_("The job is on hold"), NULL,
  { { N_("Reverse"), "machine.reverse" } } };
static const Notice stepping = {
  "calm", "media-skip-forward-symbolic", N_("Single step"), NULL,
  { { N_("Reverse"), "machine.reverse" }, { N_("End Steps"), "machine.single-step" } } };
static const Notice returning = {
  "waiting", "media-playback-start-symbolic", N_("Returning to the job"),
  N_("The job goes on as soon as the tool is there. Hold breaks the return off.") };
static const Notice reversing = {
  "waiting", "media-seek-backward-symbolic", N_("Going back along the path"),
  N_("Hold stops it there, and Resume then cuts forward again.") };
static const Notice interrupted = {
  "waiting", "document-open-recent-symbolic", N_("A job was interrupted"), NULL,
  { { N_("Continue…"), "machine.recover" }, { N_("Discard"), "machine.discard-recovery" } } };
static const Notice interrupted_unhomed = {
  "waiting", "document-open-recent-symbolic", N_("A job was interrupted"), NULL,
  { { N_("Home"), "machine.home" }, { N_("Home Here"), "machine.home-here" },
    { N_("Discard"), "machine.discard-recovery" } } };
static const Notice interrupted_switchless = {
  "waiting", "document-open-recent-symbolic", N_("A job was interrupted"), NULL,
  { { N_("Home Here"), "machine.home-here" }, { N_("Discard"), "machine.discard-recovery" } } };
static const Notice offsets_lost = {
  "danger", "dialog-error-symbolic", N_("The work offsets could not be read, and will not be saved"), NULL,
  { { N_("Try Again"), "machine.reconnect" }, { N_("Go On Without"), "win.accept-lost-offsets" } } };
static const Notice untrusted = {
  "waiting", "dialog-question-symbolic", N_("The position is not trusted"),
  N_("Confirm it if the readout is right. If not, jog to machine zero and home there."),
  { { N_("Confirm"), "machine.confirm-position" }, { N_("Home Here"), "machine.home-here" } } };
static const Notice unhomed = {
  "waiting", "go-home-symbolic", N_("The position is not trusted"),
  N_("Home to the switches, or confirm it if the readout is right."),
  { { N_("Home"), "machine.home" }, { N_("Confirm"), "machine.confirm-position" },
    { N_("Home Here"), "machine.home-here" } } };
static const Notice must_home = {
  "waiting", "go-home-symbolic", N_("The machine must be homed"), N_("Until then it only jogs, and slowly."),
  { { N_("Home"), "machine.home" } } };
static const Notice first_start = {
  "calm", "dialog-information-symbolic", N_("Software is no emergency stop"),
  N_("Keep a wired one within reach. The card drivers have been tried only in emulation."),
  { { N_("Set Up My Machine"), "win.set-up" }, { N_("Understood"), "win.accept-first-start" } } };
static const Notice kept_starts[] = {
  [SWARF_GATE_WAITING] = {
    "waiting", "system-search-symbolic", N_("Looking for crashes before the start"), NULL,
    { { N_("Cancel"), "machine.run-cancel" } } },
  [SWARF_GATE_FINDINGS] = {
    "danger", "dialog-warning-symbolic", N_("Run a job that may crash?"), NULL,
    { { N_("Run Anyway"), "machine.run-confirm" }, { N_("Show"), "simulation.show-findings" },
      { N_("Cancel"), "machine.run-cancel" } } },
  [SWARF_GATE_UNFINISHED] = {
    "waiting", "dialog-question-symbolic", N_("The search for crashes is not finished"), NULL,
    { { N_("Run Anyway"), "machine.run-confirm" }, { N_("Cancel"), "machine.run-cancel" } } },
  [SWARF_GATE_CLEAR] = {
    "calm", "emblem-ok-symbolic", N_("No crash was found"), NULL,
    { { N_("Run the Machine"), "machine.run-confirm" }, { N_("Cancel"), "machine.run-cancel" } } },
  [SWARF_GATE_SIMULATING] = {
    "waiting", "dialog-question-symbolic", N_("Start the real job?"), NULL,
    { { N_("Run the Machine"), "machine.run-confirm" }, { N_("Cancel"), "machine.run-cancel" } } },
};
/* clang-format on */

static gboolean can_home (const SwarfStatus *status, guint axes) {
  return (status->device.abilities & SWARF_CAN_HOME) != 0 &&
         (axes & swarf_profile_get_switched_axes (status->profile)) != 0;
}

/* The line of a macro or of MDI would only mislead. */
static char *dup_change_text (const SwarfStatus *status) {
  g_autofree char *tool = swarf_tool_dup_name (status->profile, &status->work->tools, status->wanted_tool);
  g_autofree char *text =
      swarf_status_has_job (status) && !swarf_profile_is_macro_file (status->profile, status->place.file)
          ? g_strdup_printf (_ ("Line %u: fit %s, then press Resume."), status->place.line, tool)
          : g_strdup_printf (_ ("Fit %s, then press Resume."), tool);
  gboolean measures = status->profile->tool_change.measures && status->wanted_tool != 0;
  return g_strjoin (
      " ", text, measures ? _ ("It then goes to the tool setter.") : _ ("You may jog, zero and use MDI first."), NULL);
}

/* It stays the same through jogs, typed lines and single steps, so that the page below it does not jump. */
static const Notice *choose_hold (const SwarfStatus *status, char **text) {
  gboolean has_job = swarf_status_has_job (status),
           is_held = status->state == SWARF_STATE_HOLDING || status->has_held_job;
  const char *way_back =
      status->profile->is_lathe
          ? _ ("You may jog, zero and use MDI. Resume feeds straight back, so leave that way clear.")
          : _ ("You may jog, zero and use MDI. Resume lifts clear, restores the spindle and feeds back down.");
  if (status->is_stopping || status->dialog != NULL)
    return NULL;
  if (status->aside == SWARF_ASIDE_REVERSE)
    return &reversing;
  gboolean is_stepping = has_job && status->options[SWARF_OPTION_SINGLE_STEP];
  if (status->aside == SWARF_ASIDE_RETURN && !is_stepping)
    return &returning;
  if (is_held && status->pause == SWARF_PAUSE_TOOL_CHANGE) {
    *text = dup_change_text (status);
    return &tool_change;
  }
  if (is_held && status->pause == SWARF_PAUSE_PROGRAM) {
    *text = g_strdup_printf (_ ("Line %u: press Resume to go on. %s"), status->place.line, way_back);
    return &paused;
  }
  if (is_stepping) {
    *text = g_strdup (_ ("Each Resume runs one line. In between you may jog, zero and use MDI."));
    return &stepping;
  }
  if (!is_held || !has_job)
    return NULL;
  *text = g_strdup (way_back);
  return &held;
}

static const Notice *choose_recovery (const SwarfStatus *status, const SwarfBookmark *bookmark, char **text) {
  g_autofree char *name = g_filename_display_basename (bookmark->program);
  guint line = bookmark->restart.line;
  if (swarf_status_is_homed (status)) {
    *text = g_strdup_printf (_ ("%s, at line %u. Continue shows the way back before anything moves."), name, line);
    return &interrupted;
  }
  if (can_home (status, ~status->homed_axes)) {
    *text = g_strdup_printf (_ ("%s, at line %u. To continue, jog the tool clear and home."), name, line);
    return &interrupted_unhomed;
  }
  *text = g_strdup_printf (
      _ ("%s, at line %u. To continue, jog to the true machine zero and home there. The readout may be wrong."), name,
      line);
  return &interrupted_switchless;
}

/* The most urgent first. */
static const Notice *choose (SwarfStation *station, SwarfGate *gate, SwarfAsk ask, char **text) {
  const SwarfStatus *status = swarf_station_get_status (station);
  const SwarfBookmark *interruption = swarf_station_get_interruption (station);
  if (ask & SWARF_ASK_QUIT)
    return &quitting;
  if ((*text = swarf_gate_dup_text (gate)) != NULL)
    return &kept_starts[swarf_gate_get_state (gate)];
  if ((*text = g_strdup (swarf_station_get_problem (station))) != NULL)
    return &not_connected;
  if (status->state == SWARF_STATE_ALARM) {
    *text = g_strdup (status->alarm);
    return &alarmed;
  }
  if (status->state == SWARF_STATE_OFF && status->is_switched_off)
    return &switched_off;
  if (status->state == SWARF_STATE_IDLE && status->switches.drives_are_off)
    return &drives_off;
  if (status->safety.door_bars) {
    if (status->state == SWARF_STATE_HOLDING && status->pause == SWARF_PAUSE_TOOL_CHANGE)
      *text = g_strdup_printf (_ ("Fit tool %u, close the door, then press Resume."), status->wanted_tool);
    return &door_barring;
  }
  const Notice *hold = choose_hold (status, text);
  if (hold != NULL)
    return hold;
  if ((*text = g_strdup (swarf_station_get_work_problem (station))) != NULL)
    return &offsets_lost;
  if (status->state != SWARF_STATE_OFF && interruption != NULL)
    return choose_recovery (status, interruption, text);
  if (status->state != SWARF_STATE_OFF && !status->position_trusted)
    return can_home (status, status->doubted_axes) ? (status->profile->homing_required ? &must_home : &unhomed)
                                                   : &untrusted;
  if (status->safety.door_is_open)
    return &door_slowing;
  return ask & SWARF_ASK_FIRST_START ? &first_start : NULL;
}

static void set_notice (SwarfNoticeBar *self, const Notice *notice) {
  swarf_widget_choose_class (self, (const char *const[]){ "calm", "waiting", "danger", NULL }, notice->tone);
  gtk_image_set_from_icon_name (self->icon, notice->icon);
  gtk_label_set_text (self->title, _ (notice->title));
  for (GtkWidget *old; (old = gtk_widget_get_first_child (self->answer_box)) != NULL;)
    gtk_box_remove (GTK_BOX (self->answer_box), old);
  for (guint i = 0; i < N_ANSWERS && notice->answers[i].label != NULL; i++)
    gtk_box_append (GTK_BOX (self->answer_box),
                    g_object_new (GTK_TYPE_BUTTON, "label", _ (notice->answers[i].label), "action-name",
                                  notice->answers[i].action, "focus-on-click", FALSE, NULL));
  swarf_widget_shield (self->answer_box);
}

void swarf_notice_bar_show (SwarfNoticeBar *self, SwarfStation *station, SwarfGate *gate, SwarfAsk ask) {
  g_autofree char *text = NULL;
  const Notice *notice = choose (station, gate, ask, &text);
  gtk_widget_set_visible (GTK_WIDGET (self), notice != NULL);
  if (notice != NULL && notice != self->notice)
    set_notice (self, notice);
  if (notice != NULL)
    gtk_label_set_text (self->text, text != NULL ? text : _ (notice->text));
  self->notice = notice;
}

static void swarf_notice_bar_class_init (SwarfNoticeBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);
  gtk_widget_class_set_template_from_resource (widget_class, SWARF_RESOURCE ("notice/swarf-notice-bar.ui"));
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
  gtk_widget_class_bind_template_child (widget_class, SwarfNoticeBar, icon);
  gtk_widget_class_bind_template_child (widget_class, SwarfNoticeBar, title);
  gtk_widget_class_bind_template_child (widget_class, SwarfNoticeBar, text);
  gtk_widget_class_bind_template_child (widget_class, SwarfNoticeBar, answer_box);
}

static void swarf_notice_bar_init (SwarfNoticeBar *self) {
  gtk_widget_init_template (GTK_WIDGET (self));
}
