/* The table itself. A row makes an action bindable and puts it on remote. Nothing that starts motion shares a key with
 * something else in the Swarf map, so a key that bounces cannot undo itself. */
#include "ui/input/swarf-catalogue.h"

#include <glib/gi18n-lib.h>

/* clang-format off */
#define ZERO(id, letter) \
  { "zero-" id, N_("Zero %s"), "machine.touch-off", "'" letter "0'", "<Shift><Alt>" id, .detail = (letter) }
#define TOUCH(id, letter) { "touch-" id, N_("Open the touch-off of %s"), "dro.touch-off", "'" letter "'", .detail = (letter) }
#define SYSTEM(number) { "g" number, N_("Make %s active"), "machine.work-system", "'G" number "'", .detail = "G" number }
#define HOME(id, letter) { "home-" id, N_("Home %s"), "machine.home-axis", "'" letter "'", .detail = (letter) }
#define HOME_HERE(id, letter) \
  { "home-" id "-here", N_("Home %s here"), "machine.home-axis-here", "'" letter "'", .detail = (letter) }
#define WHEEL(id, letter) { "handwheel-" id, N_("Handwheel on %s"), "machine.handwheel", "'" letter "'", .detail = (letter) }
#define GEAR(times) \
  { "handwheel-times-" times, N_("Handwheel %s"), "machine.handwheel-multiplier", "'" times "'", .detail = "×" times }
#define SHIFT(id, letter, size) \
  { "shift-" id "-minus-" size, N_("Shift the work offset: %s"), "machine.shift-offset", "'" letter "-" size "'", \
    .detail = letter " −" size }, \
  { "shift-" id "-plus-" size, N_("Shift the work offset: %s"), "machine.shift-offset", "'" letter size "'", \
    .detail = letter " +" size }
#define OUTPUT(number) \
  { "toggle-output-" number, N_("Output %s on or off"), "machine.output", "'" number " toggle'", .detail = (number) }
#define SELECT(id, letter) { "select-" id, N_("Select %s for jogging"), "jog.select", "'" letter "'", .detail = (letter) }
#define STEP(size, value) { "step-" size, N_("Steps of %s"), "jog.step", value, .detail = (size) }
#define SPEED(percent) { "jog-speed-" percent, N_("Jog speed %s"), "jog.speed", percent ".0", .detail = percent "%" }
#define MACRO(number) { "macro-" number, N_("Macro button %s"), "macro.run", (number), .detail = (number) }
#define JOG(id, label, direction, keys) { "jog-" id, label, NULL, direction, keys, .deed = SWARF_DEED_JOG }
#define PACE(id, label, keys) { "jog-" id, label, NULL, id, keys, .deed = SWARF_DEED_PACE }
#define JOG_AXIS(id, letter, minus_keys, plus_keys) \
  { "jog-" id "-minus", N_("Jog %s"), NULL, letter "-", minus_keys, letter "−", SWARF_DEED_JOG }, \
  { "jog-" id "-plus", N_("Jog %s"), NULL, letter "+", plus_keys, letter "+", SWARF_DEED_JOG }

static const SwarfUiCommand job[] = {
  { "run", N_("Run"), "machine.run", NULL, "F5" },
  { "run-confirm", N_("Confirm a start that was kept back"), "machine.run-confirm", NULL, "<Shift>F5" },
  { "run-cancel", N_("Cancel a start that was kept back"), "machine.run-cancel" },
  { "hold", N_("Hold"), "machine.hold", NULL, "F6 pad:south", .halts = TRUE },
  { "resume", N_("Resume"), "machine.resume", NULL, "F7" },
  { "stop", N_("Stop"), "machine.stop", NULL, "pad:east", .halts = TRUE },
  { "start", N_("Run or resume"), "pendant.start" },
  { "start-or-hold", N_("Run, hold or resume"), "pendant.start-or-hold" },
  { "reverse", N_("Go back along the path"), "machine.reverse" },
  { "single-step", N_("Single step on or off"), "machine.single-step" },
  { "optional-stop", N_("Optional stop on or off"), "machine.optional-stop" },
  { "block-delete", N_("Block delete on or off"), "machine.block-delete" },
  { "outline", N_("Trace the outline"), "machine.outline" },
  { "run-from", N_("Run from a line"), "machine.run-from", NULL, "<Control>r" },
  { "run-from-start", N_("Confirm the start from a line"), "machine.run-from-start" },
  { "run-from-change-tool", N_("Change to the tool of that line"), "machine.run-from-change-tool" },
  { "run-from-restore-zeros", N_("Restore the zeros that the job had"), "machine.run-from-restore-zeros" },
  { "run-from-cancel", N_("Cancel the start from a line"), "machine.run-from-cancel" },
  { "recover", N_("Continue the interrupted job"), "machine.recover" },
  { "discard-recovery", N_("Discard the interrupted job"), "machine.discard-recovery" },
  { "answer-ok", N_("Answer OK with the values offered"), "machine.answer", "'ok'" },
  { "answer-cancel", N_("Answer Cancel"), "machine.answer", "'cancel'" },
};

static const SwarfUiCommand jogging[] = {
  JOG ("left", N_("Jog left"), "left", "Left pad:left"),
  JOG ("right", N_("Jog right"), "right", "Right pad:right"),
  JOG ("away", N_("Jog away from you"), "away", "Up pad:up"),
  JOG ("towards", N_("Jog towards you"), "towards", "Down pad:down"),
  JOG ("up", N_("Jog up"), "up", "Page_Up shifted:pad:up"),
  JOG ("down", N_("Jog down"), "down", "Page_Down shifted:pad:down"),
  JOG_AXIS ("x", "X", NULL, NULL),
  JOG_AXIS ("y", "Y", NULL, NULL),
  JOG_AXIS ("z", "Z", NULL, NULL),
  JOG_AXIS ("a", "A", "End shifted:pad:left", "Home shifted:pad:right"),
  JOG_AXIS ("b", "B", "Delete", "Insert"),
  JOG_AXIS ("c", "C", "KP_Divide", "KP_Multiply"),
  JOG ("selected-minus", N_("Jog the selected axis −"), "selected-", NULL),
  JOG ("selected-plus", N_("Jog the selected axis +"), "selected+", NULL),
  SELECT ("x", "X"), SELECT ("y", "Y"), SELECT ("z", "Z"), SELECT ("a", "A"), SELECT ("b", "B"), SELECT ("c", "C"),
  { "jog-end", N_("End the jog"), "jog.end", .halts = TRUE },
};

static const SwarfUiCommand jog_modes[] = {
  PACE ("slow", N_("Crawl while this is down"), "Shift pad:left-trigger"),
  PACE ("half", N_("Half speed while this is down"), NULL),
  PACE ("full", N_("Full speed while this is down"), "pad:right-trigger"),
  { "jog-slower", N_("Jog slower"), "jog.slower", NULL, "<Alt>Down shifted:pad:west" },
  { "jog-faster", N_("Jog faster"), "jog.faster", NULL, "<Alt>Up shifted:pad:north" },
  SPEED ("10"), SPEED ("50"), SPEED ("100"),
  { "crawl-first", N_("Crawl first, on or off"), "jog.crawl-first" },
  { "continuous", N_("Continuous jogs"), "jog.step", "0.0" },
  STEP ("0.001", "0.001"), STEP ("0.01", "0.01"), STEP ("0.1", "0.1"), STEP ("1", "1.0"), STEP ("10", "10.0"),
  { "previous-step", N_("Previous step size"), "jog.previous-step", NULL, "<Alt>Left pad:west" },
  { "next-step", N_("Next step size"), "jog.next-step", NULL, "<Alt>Right pad:north" },
};

static const SwarfUiCommand machine[] = {
  { "switch-on", N_("Switch the machine on"), "machine.switch-on" },
  { "switch-off", N_("Switch the machine off"), "machine.switch-off" },
  { "free-motors", N_("Free the motors"), "machine.drives", "'off'" },
  { "reset", N_("Reset the alarm"), "machine.reset", NULL, "<Shift><Alt>r" },
  { "apply-card-profile", N_("Save the settings that were read from the card"), "machine.apply-card-profile" },
  { "oil", N_("Oil now"), "machine.oil" },
  { "serviced", N_("The machine has been serviced"), "machine.serviced" },
  { "vacuum-job", N_("Vacuum under the job"), "machine.vacuum", "'job'" },
  { "vacuum-off", N_("Vacuum off"), "machine.vacuum", "'off'" },
  { "height-map-start", N_("Go to the height map’s first point"), "machine.height-map-start" },
  { "wrap-centre", N_("Take the tip’s place as the centre of A"), "machine.wrap-centre" },
  { "reconnect", N_("Reconnect"), "machine.reconnect" },
  { "home", N_("Home to the switches"), "machine.home", NULL, "<Alt>h" },
  HOME ("x", "X"), HOME ("y", "Y"), HOME ("z", "Z"), HOME ("a", "A"), HOME ("b", "B"), HOME ("c", "C"),
  { "home-here", N_("Home here"), "machine.home-here" },
  HOME_HERE ("x", "X"), HOME_HERE ("y", "Y"), HOME_HERE ("z", "Z"),
  HOME_HERE ("a", "A"), HOME_HERE ("b", "B"), HOME_HERE ("c", "C"),
  { "confirm-position", N_("Confirm the position"), "machine.confirm-position" },
  ZERO ("x", "X"), ZERO ("y", "Y"), ZERO ("z", "Z"), ZERO ("a", "A"), ZERO ("b", "B"), ZERO ("c", "C"),
  { "park-g28", N_("Park at %s"), "machine.park", "'g28'", .detail = "G28" },
  { "park-g30", N_("Park at %s"), "machine.park", "'g30'", .detail = "G30" },
  { "guard-tool-area", N_("Keep out of the tool-change area"), "machine.tool-area-guard", "'on'" },
  { "allow-tool-area", N_("Allow into the tool-change area"), "machine.tool-area-guard", "'off'" },
};

static const SwarfUiCommand handwheel[] = {
  WHEEL ("x", "X"), WHEEL ("y", "Y"), WHEEL ("z", "Z"), WHEEL ("a", "A"), WHEEL ("b", "B"), WHEEL ("c", "C"),
  { "handwheel-next", N_("Handwheel on the next axis"), "machine.handwheel", "'next'" },
  { "handwheel-feed", N_("Handwheel as feed override"), "machine.handwheel", "'feed'" },
  { "handwheel-off", N_("Handwheel off"), "machine.handwheel", "'off'", .halts = TRUE },
  GEAR ("0.1"), GEAR ("1"), GEAR ("10"), GEAR ("100"),
  { "handwheel-position", N_("Handwheel in position mode"), "machine.handwheel-mode", "'position'" },
  { "handwheel-velocity", N_("Handwheel in velocity mode"), "machine.handwheel-mode", "'velocity'" },
  SHIFT ("x", "X", "0.01"), SHIFT ("y", "Y", "0.01"), SHIFT ("z", "Z", "0.01"),
  SHIFT ("x", "X", "0.1"), SHIFT ("y", "Y", "0.1"), SHIFT ("z", "Z", "0.1"),
  { "clear-shift", N_("Clear the sums of the shifts"), "machine.clear-shift" },
};

static const SwarfUiCommand setup[] = {
  TOUCH ("x", "X"), TOUCH ("y", "Y"), TOUCH ("z", "Z"), TOUCH ("a", "A"), TOUCH ("b", "B"), TOUCH ("c", "C"),
  SYSTEM ("54"), SYSTEM ("55"), SYSTEM ("56"), SYSTEM ("57"), SYSTEM ("58"), SYSTEM ("59"),
  { "clear-g92", N_("Clear %s"), "machine.clear-offset", "'G92'", .detail = "G92" },
  { "g28-here", N_("Make this the position that %s goes to"), "machine.offset-here", "'G28'", .detail = "G28" },
  { "g30-here", N_("Make this the position that %s goes to"), "machine.offset-here", "'G30'", .detail = "G30" },
  { "tool-length-on", N_("Apply the tool’s offset"), "machine.tool-length", "'on'" },
  { "tool-length-off", N_("Apply no tool offset"), "machine.tool-length", "'off'" },
  { "undo-setup", N_("Undo a change of offsets, tools or parameters"), "machine.undo-setup" },
};

static const SwarfUiCommand probing[] = {
  { "probe-plate", N_("Zero Z on the plate"), "machine.probe", "'plate'" },
  { "probe-edge", N_("Zero on an edge"), "machine.probe", "'edge'" },
  { "probe-corner", N_("Zero on a corner"), "machine.probe", "'corner'" },
  { "probe-inside-corner", N_("Zero in an inside corner"), "machine.probe", "'inside-corner'" },
  { "probe-hole", N_("Zero in a hole"), "machine.probe", "'hole'" },
  { "probe-boss", N_("Zero on a boss"), "machine.probe", "'boss'" },
  { "probe-rotation", N_("Probe the work’s rotation"), "machine.probe", "'rotation'" },
  { "set-rotation", N_("Set the rotation, by the macro if there is one"), "machine.zero-rotation" },
  { "probe-tool", N_("Measure the tool"), "machine.probe", "'tool'" },
  { "default-macros", N_("Use the default macros"), "machine.adopt-macros" },
};

static const SwarfUiCommand outputs[] = {
  { "feed-down", N_("Lower the feed override"), "machine.feed-override", "'down'" },
  { "feed-up", N_("Raise the feed override"), "machine.feed-override", "'up'" },
  { "feed-100", N_("Feed override %s"), "machine.feed-override", "'100'", .detail = "100%" },
  { "rapid-5", N_("Rapids at %s"), "machine.rapid-override", "'5'", .detail = "5%" },
  { "rapid-25", N_("Rapids at %s"), "machine.rapid-override", "'25'", .detail = "25%" },
  { "rapid-50", N_("Rapids at %s"), "machine.rapid-override", "'50'", .detail = "50%" },
  { "rapid-100", N_("Rapids at %s"), "machine.rapid-override", "'100'", .detail = "100%" },
  { "speed-down", N_("Lower the spindle override"), "machine.spindle-override", "'down'" },
  { "speed-up", N_("Raise the spindle override"), "machine.spindle-override", "'up'" },
  { "speed-100", N_("Spindle override %s"), "machine.spindle-override", "'100'", .detail = "100%" },
  { "spindle-cw", N_("Spindle clockwise"), "pendant.spindle", "'cw'" },
  { "spindle-ccw", N_("Spindle anticlockwise"), "pendant.spindle", "'ccw'" },
  { "spindle-off", N_("Spindle off"), "machine.spindle", "'off'" },
  { "toggle-spindle", N_("Spindle on or off"), "pendant.toggle-spindle" },
  { "toggle-flood", N_("Flood on or off"), "pendant.toggle-flood" },
  { "toggle-mist", N_("Mist on or off"), "pendant.toggle-mist" },
  OUTPUT ("0"), OUTPUT ("1"), OUTPUT ("2"), OUTPUT ("3"), OUTPUT ("4"),
  OUTPUT ("5"), OUTPUT ("6"), OUTPUT ("7"), OUTPUT ("8"), OUTPUT ("9"),
};

static const SwarfUiCommand macros[] = {
  { "macros", N_("Show the macro buttons"), "macro.show", NULL, "F4" },
  { "edit-macros", N_("Edit the macro buttons"), "macro.edit" },
  MACRO ("1"), MACRO ("2"), MACRO ("3"), MACRO ("4"), MACRO ("5"), MACRO ("6"), MACRO ("7"),
  MACRO ("8"), MACRO ("9"), MACRO ("10"), MACRO ("11"), MACRO ("12"), MACRO ("13"), MACRO ("14"),
  MACRO ("15"), MACRO ("16"), MACRO ("17"), MACRO ("18"), MACRO ("19"), MACRO ("20"),
};

static const SwarfUiCommand program[] = {
  { "new", N_("New program"), "file.new", NULL, "<Control>n" },
  { "choose-file", N_("Open a program"), "file.open", NULL, "<Control>o" },
  { "save", N_("Save"), "file.save", NULL, "<Control>s" },
  { "save-as", N_("Save as"), "file.save-as", NULL, "<Control><Shift>s" },
  { "check", N_("Check the program"), "file.check", NULL, "F9" },
  { "cancel-check", N_("Cancel loading or checking"), "file.cancel", NULL, "<Shift>F9" },
  { "show-finding", N_("Show the error or the next warning"), "edit.show-finding", NULL, "F8" },
};

static const SwarfUiCommand editor[] = {
  { "editor", N_("Go to the program’s text"), "edit.focus", NULL, "<Control>e" },
  { "undo", N_("Undo in the editor"), "edit.undo", NULL, "<Control>z" },
  { "redo", N_("Redo in the editor"), "edit.redo", NULL, "<Control><Shift>z" },
  { "find", N_("Find"), "edit.find", NULL, "<Control>f" },
  { "find-replace", N_("Find and replace"), "edit.find-replace", NULL, "<Control>h" },
  { "go-to-line", N_("Go to a line"), "edit.go-to-line", NULL, "<Control>g" },
  { "find-next", N_("Next match"), "edit.find-next", NULL, "F3" },
  { "find-previous", N_("Previous match"), "edit.find-previous", NULL, "<Shift>F3" },
  { "replace", N_("Replace the match"), "edit.replace", NULL, "<Alt>r" },
  { "replace-all", N_("Replace all matches"), "edit.replace-all", NULL, "<Alt>a" },
  { "explain", N_("Explain the code at the cursor"), "edit.help", NULL, "F1" },
  { "open-call", N_("Go to the subroutine"), "edit.open-call", NULL, "F12" },
  { "follow-job", N_("Follow the job in the editor"), "edit.follow", NULL, "<Control>j" },
  { "next-tab", N_("Next file"), "edit.next-tab", NULL, "<Control>Page_Down" },
  { "previous-tab", N_("Previous file"), "edit.previous-tab", NULL, "<Control>Page_Up" },
  { "close-tab", N_("Close the called file"), "file.close", NULL, "<Control>w" },
  { "next-text-page", N_("Next page of a large program"), "edit.next-page", NULL, "<Alt>Page_Down" },
  { "previous-text-page", N_("Previous page of a large program"), "edit.previous-page", NULL, "<Alt>Page_Up" },
  { "reload-file", N_("Reload the file"), "file.reload", NULL, "<Control><Shift>r" },
  { "keep-text", N_("Keep the text, though the file has changed"), "file.keep", NULL, "<Control><Shift>k" },
  { "auto-reload", N_("Reload a changed file unasked, on or off"), "auto.reload" },
  { "disarm-auto-run", N_("Stop running changed files unasked"), "auto.disarm" },
  { "close-find", N_("Close the search bar"), "edit.close-find" },
  { "choose-external-editor", N_("Choose the external editor"), "edit.choose-external" },
  { "external-editor", N_("Open in the external editor"), "edit.external", NULL, "<Control><Shift>e" },
  { "widen-editor", N_("Widen the editor"), "edit.wide", NULL, "<Control>b" },
  { "editor-menu", N_("Editor menu"), "edit.menu", NULL, "<Control>m" },
};

/* No key here does anything else in another map: in Eding's, Ctrl+1 sets a zero and Alt+1 runs a macro. */
static const SwarfUiCommand view[] = {
  { "view-top", N_("View from the top"), "toolpath.look", "'top'", "<Control>7" },
  { "view-front", N_("View from the front"), "toolpath.look", "'front'", "<Control>8" },
  { "view-side", N_("View from the side"), "toolpath.look", "'side'", "<Control>9" },
  { "view-isometric", N_("View from a corner"), "toolpath.look", "'isometric'", "<Control>0" },
  { "fit-job", N_("Fit the job in the view"), "toolpath.fit", "'job'", "<Alt>f" },
  { "fit-machine", N_("Fit the machine in the view"), "toolpath.fit", "'machine'", "<Alt>g" },
  { "view-zoom-in", N_("Zoom in"), "toolpath.steer", "'zoom-in'", "<Control>plus <Control>equal" },
  { "view-zoom-out", N_("Zoom out"), "toolpath.steer", "'zoom-out'", "<Control>minus" },
  { "view-turn-left", N_("Turn the view left"), "toolpath.steer", "'turn-left'", "<Alt>q" },
  { "view-turn-right", N_("Turn the view right"), "toolpath.steer", "'turn-right'", "<Alt>e" },
  { "view-turn-up", N_("Turn the view up"), "toolpath.steer", "'turn-up'", "<Alt>w" },
  { "view-turn-down", N_("Turn the view down"), "toolpath.steer", "'turn-down'", "<Alt>s" },
  { "view-move-left", N_("Move the view left"), "toolpath.steer", "'move-left'", "<Control><Alt>j" },
  { "view-move-right", N_("Move the view right"), "toolpath.steer", "'move-right'", "<Control><Alt>k" },
  { "view-move-up", N_("Move the view up"), "toolpath.steer", "'move-up'", "<Control><Alt>u" },
  { "view-move-down", N_("Move the view down"), "toolpath.steer", "'move-down'", "<Control><Alt>m" },
  { "view-options", N_("View options"), "toolpath.options", NULL, "<Alt>v" },
  { "view-show-path", N_("Show or hide the path"), "toolpath.show-path" },
  { "view-show-rapids", N_("Show or hide rapids"), "toolpath.show-rapids" },
  { "view-show-stock", N_("Show or hide the stock"), "toolpath.show-stock" },
  { "view-show-width", N_("Show or hide the cut width"), "toolpath.show-width" },
  { "view-show-dimensions", N_("Show or hide dimensions"), "toolpath.show-dimensions" },
  { "view-follow", N_("Follow the tool, or do not"), "toolpath.follow" },
  { "view-wrap", N_("Wrap rotary work, or do not"), "toolpath.wrap" },
  { "view-colour-plain", N_("Plain colours"), "toolpath.colour", "'plain'" },
  { "view-colour-tool", N_("Colour by tool"), "toolpath.colour", "'tool'" },
  { "view-colour-depth", N_("Colour by depth"), "toolpath.colour", "'depth'" },
  { "view-colour-speed", N_("Colour by speed"), "toolpath.colour", "'speed'" },
};

#define SIMULATE(name, label, keys) { "simulation-" name, label, "simulation." name, NULL, keys }
#define DETAILS(page, label, keys) { "simulation-" page, label, "simulation-panel.details", "'" page "'", keys }
static const SwarfUiCommand simulation[] = {
  SIMULATE ("toggle", N_("Open or close the simulation"), "F11"),
  SIMULATE ("play", N_("Play or pause the simulation"), "<Control>p"),
  SIMULATE ("slower", N_("Simulate more slowly"), "<Alt>minus"),
  SIMULATE ("faster", N_("Simulate faster"), "<Alt>plus <Alt>equal"),
  SIMULATE ("previous-line", N_("Simulation back by one line"), "<Alt>comma"),
  SIMULATE ("next-line", N_("Simulation on by one line"), "<Alt>period"),
  SIMULATE ("back", N_("Wind the simulation back"), "<Alt>k"),
  SIMULATE ("forward", N_("Wind the simulation on"), "<Alt>l"),
  SIMULATE ("previous", N_("Back to a tool change or finding"), "<Alt>u"),
  SIMULATE ("next", N_("On to a tool change or finding"), "<Alt>i"),
  SIMULATE ("start", N_("Simulation to the start"), "<Alt>9"),
  SIMULATE ("end", N_("Simulation to the end"), "<Alt>0"),
  SIMULATE ("previous-tool", N_("Back to a tool change"), NULL),
  SIMULATE ("next-tool", N_("On to a tool change"), NULL),
  SIMULATE ("previous-finding", N_("Back to a finding"), NULL),
  SIMULATE ("next-finding", N_("On to a finding"), "<Shift>F8"),
  SIMULATE ("show-findings", N_("See the first finding in the simulation"), NULL),
  DETAILS ("findings", N_("List of findings"), "<Control>i"),
  DETAILS ("stock", N_("Size of the stock"), NULL),
  DETAILS ("tools", N_("Time and length for each tool"), NULL),
  SIMULATE ("show-stock", N_("Show the stock outside the simulation, on or off"), "<Shift>F11"),
  SIMULATE ("cancel-stock", N_("Cancel the search for crashes"), NULL),
  SIMULATE ("cut-stock", N_("Take up the search for crashes again"), NULL),
  SIMULATE ("export-stock", N_("Export the finished part"), NULL),
};

static const SwarfUiCommand window[] = {
  { "shift", N_("Shift layer while this is down"), .keys = "pad:right-shoulder", .deed = SWARF_DEED_SHIFT },
  { "shift-lock", N_("Shift layer on or off"), "keys.shift-lock" },
  { "page-job", N_("Job page"), "win.page", "'job'", "<Alt>j" },
  { "page-offsets", N_("Offsets page"), "offsets.section", "'offsets'", "<Alt>o" },
  { "page-parameters", N_("Parameters and watches"), "offsets.section", "'parameters'" },
  { "page-tools", N_("Tools page"), "win.page", "'tools'", "<Alt>t" },
  { "page-machine", N_("Machine page"), "win.page", "'machine'", "<Alt>m" },
  { "page-probing", N_("Probing page"), "win.page", "'probing'", "<Alt>p" },
  { "workshop", N_("Simulated workshop"), "win.workshop" },
  { "type-line", N_("Go to the MDI line"), "win.type-line", NULL, "<Control>l" },
  { "settings", N_("Settings"), "win.settings", "'connection'", "<Control>comma" },
  { "machines", N_("Machines"), "win.machines" },
  { "motors", N_("Motor settings"), "win.settings", "'motors'" },
  { "keys", N_("Keys and gamepad"), "win.keys" },
  { "card-console", N_("Card console"), "win.card-console", NULL, "<Control>k" },
  { "about", N_("About Swarf"), "win.about" },
  { "quit", N_("Quit"), "window.close", NULL, "<Control>q" },
};

#define GROUP(title, commands) { title, commands, G_N_ELEMENTS (commands) }
static const SwarfCommandGroup groups[] = {
  GROUP (N_("Job"), job),
  GROUP (N_("Jogging"), jogging),
  GROUP (N_("Jog speed and steps"), jog_modes),
  GROUP (N_("Machine"), machine),
  GROUP (N_("Setting up"), setup),
  GROUP (N_("Probing"), probing),
  GROUP (N_("Handwheel and offset steps"), handwheel),
  GROUP (N_("Overrides and outputs"), outputs),
  GROUP (N_("Macro buttons"), macros),
  GROUP (N_("Program"), program),
  GROUP (N_("Editor"), editor),
  GROUP (N_("Toolpath"), view),
  GROUP (N_("Simulation"), simulation),
  GROUP (N_("Window"), window),
};

/* Actions that belong to a widget inside the window. */
static const struct { const char *prefix, *type_name; } owners[] = {
  { "dro.", "SwarfDro" },
  { "offsets.", "SwarfOffsetsPage" },
  { "macro.", "SwarfMacroMenu" },
  { "simulation-panel.", "SwarfSimulationPanel" },
  { "toolpath.", "SwarfToolpathView" },
};
/* clang-format on */

const SwarfCommandGroup *swarf_catalogue_get_groups (gsize *n_groups) {
  *n_groups = G_N_ELEMENTS (groups);
  return groups;
}

const char *swarf_catalogue_get_owner (const char *action) {
  for (gsize i = 0; i < G_N_ELEMENTS (owners); i++)
    if (g_str_has_prefix (action, owners[i].prefix))
      return owners[i].type_name;
  return NULL;
}
