#include "core/commission/swarf-presets.h"

#include <glib/gi18n-lib.h>

#define AXIS(letter, steps, min, max, speed, acceleration)                                                             \
  "[axis." #letter "]\nsteps-per-unit=" #steps "\nmin=" #min "\nmax=" #max "\nmax-velocity=" #speed                    \
  "\nmax-acceleration=" #acceleration "\n"

/* With no home switches machine zero is wherever the machine was switched on, so each travel reaches both ways. */
/* clang-format off */
const SwarfPreset swarf_presets[SWARF_N_PRESETS] = {
  { N_("Router"), N_("A light gantry for wood and plastics, with a fast spindle"),
    "[spindle]\nmax-speed=24000\nramp-time=5\n[job]\napproach-speed=5\n"
    AXIS (x, 320, -600, 600, 50, 300) AXIS (y, 320, -400, 400, 50, 300) AXIS (z, 400, -100, 100, 25, 200) },
  { N_("Mill"), N_("Slow and stiff, for metal"),
    "[spindle]\nmax-speed=5000\nramp-time=3\n[motion]\npath-tolerance=0.005\n[job]\napproach-speed=2\n"
    AXIS (x, 400, -300, 300, 25, 200) AXIS (y, 400, -150, 150, 25, 200) AXIS (z, 400, -200, 200, 20, 150) },
  { N_("Lathe"), N_("X and Z, with X programmed as a diameter"),
    "[gcode]\nlathe=true\ndiameter=true\n[spindle]\nmax-speed=2500\nramp-time=3\n[motion]\npath-tolerance=0.005\n"
    "[job]\napproach-speed=2\n[axis.y]\nenabled=false\n"
    AXIS (x, 800, -100, 100, 15, 150) AXIS (z, 400, -400, 400, 25, 200) },
  { N_("Plasma table"), N_("Large and quick. The spindle output fires the torch, and a hold puts it out"),
    "[spindle]\nmax-speed=1000\n[motion]\npath-tolerance=0.1\n[job]\nhold-stops-spindle=true\napproach-speed=15\n"
    AXIS (x, 50, -1250, 1250, 150, 700) AXIS (y, 50, -2500, 2500, 150, 700) AXIS (z, 200, -80, 80, 40, 400) },
  { N_("Laser"), N_("X and Y on belts. S up to 1000 sets the power, and a hold puts the beam out"),
    "[spindle]\nmax-speed=1000\n[job]\nhold-stops-spindle=true\n[axis.z]\nenabled=false\n"
    AXIS (x, 80, -400, 400, 100, 1000) AXIS (y, 80, -400, 400, 100, 700) },
  { N_("3D printer"), N_("An extruder on A, with a heated nozzle and bed, and a fan"),
    "[motion]\npath-tolerance=0.02\n[nozzle]\nsensor=thermistor\nanalog-output=0\n"
    "[bed]\nsensor=thermistor\nswitch-level=high\nswitch-output=1\n[fan]\nanalog-output=2\n"
    AXIS (x, 80, -220, 220, 150, 1000) AXIS (y, 80, -220, 220, 150, 1000) AXIS (z, 400, -200, 200, 10, 200)
    "home-order=3\n" AXIS (a, 400, -100, 100, 60, 2000) "enabled=true\nrole=extruder\n" },
};
/* clang-format on */

SwarfProfile *swarf_preset_dup_profile (const SwarfPreset *self) {
  g_autofree char *text = g_strdup_printf ("[machine]\nformat=1\nname=%s\n%s", _ (self->label), self->text);
  g_autofree char *path = swarf_profile_dup_default_path ();
  return swarf_profile_parse (text, path, NULL);
}
