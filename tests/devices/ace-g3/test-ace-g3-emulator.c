/* The emulator against the manual, with no driver. The ratios are 400, and the sections are the manual's. */
#include "devices/ace-g3/swarf-ace-g3-emulator.h"
#include "support/swarf-test-support.h"

#define REPORT_BYTES 64

typedef struct {
  const char *name;
  /* Between bars: a command that gets an OK, COMMAND>REPLY, +MILLISECONDS, or ! for a loss of power. */
  const char *script;
  guint n_violations;
} Case;

static const Case cases[] = {
  { "7.2-any-case", "m401|g1 x2.0 Y3.0 z 2 f100|+100|M204>2.000|M200>2.000,3.000,2.000,800,1200,800" },
  { "7.3-unknown-code", "G18>?49-Unknown G-code number" },
  { "7.5-comments", "M401|N23 G1 (to two) X2 F50 ;Y9|+100|M201>800|M202>0" },
  { "7.6-one-code", "G90 G21>?3-More than one code", 1 },
  { "8-waits-for-run", "G1X1F100|+50|M201>0|M410>2,1,998,0|M401|+50|M201>400|M410>2,2,999,1" },
  { "8.4-stop-finishes-the-move", "G1X1F10|G4P1|G1X2|M401|+20|M400|+300|M201>400|M401|+200|M201>800" },
  { "8.4-abort-keeps-outputs", "G97S100A0|M3|M8|G1X9F1|G4P1|M401|+9|M402|M210>0,0,0|M214>0|M100>2|M408>999" },
  { "9-flash", "M302=50|M300|M303=60|M311=1|!|M302>50|M303>400|M311>0|M312>-1" },
  { "9.9-soft-limit", "M311=1|G1X1.5F9|M401|+5|M409>3|M201>0|M405>Soft limit|M404|M409>0" },
  /* The query takes the last millisecond of the half second. */
  { "10.1-per-second-with-no-ramp", "G1X10F4|M401|+499|M201>800|M211>2" },
  { "10.1-feed-factor", "M160=50|G1X10F4|M401|+499|M201>400" },
  /* 10 mm/s after 0.2 s is 50 mm/s², so 0.25 mm in the first 0.1 s. */
  { "10.1-rapid-ramps", "G0X10F10A200|M401|+99|M201>100|M211>1|+1101|M201>4000|M211>0" },
  { "10.1-relative", "G91|G1Y1F100|X1|Y1|M401|+99|M200>1.000,2.000,0.000,400,800,0|M220>1,2,300,300" },
  { "10.3-dwell-range", "G4P10000|G4P10001>?4-Invalid value|G4P0>?4-Invalid value", 2 },
  { "10.4-inch", "G20|G1X1F50|M401|+50|M201>10160|M221>1" },
  { "10.6-offset-moves", "G0F100A0|G52X1|G0X1|M401|+99|M201>800|M194>1" },
  { "10.7-set-position", "G68X5|M401|M201>2000" },
  { "11.1-end", "M2|G1X1F100|M401|+50|M409>0|M201>0" },
  { "11.2-spindle-twice", "G97S1000A0|M3|M4|M401|+5|M409>3|M214>1000", 1 },
  { "step-rate", "G1X100F2600|M401|+5", 1 },
};

static gint64 now_us;

static void pass (SwarfEmulator *emulator, gint64 ms) {
  swarf_emulator_advance (emulator, now_us += ms * 1000);
}

static void exchange (SwarfEmulator *emulator, const char *command, const char *expected) {
  char report[REPORT_BYTES + 1] = "";
  g_strlcpy (report, command, sizeof report);
  swarf_emulator_write (emulator, report, REPORT_BYTES);
  pass (emulator, 1);
  g_assert_cmpuint (swarf_emulator_read (emulator, (guint8 *)report, REPORT_BYTES), ==, REPORT_BYTES);
  if (!g_str_equal (report, expected))
    g_error ("%s gave %s, not %s", command, report, expected);
}

static SwarfEmulator *new_emulator (void) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (NULL);
  SwarfEmulator *emulator = swarf_ace_g3_emulator_new (profile);
  pass (emulator, 0);
  return emulator;
}

static void test_script (gconstpointer data) {
  const Case *c = data;
  g_autoptr (SwarfEmulator) emulator = new_emulator ();
  g_auto (GStrv) steps = g_strsplit (c->script, "|", -1);
  for (char **step = steps; *step != NULL; step++) {
    g_auto (GStrv) parts = g_strsplit (*step, ">", 2);
    if (**step == '+')
      pass (emulator, g_ascii_strtoll (*step, NULL, 10));
    else if (**step == '!')
      swarf_emulator_inject (emulator, SWARF_EMULATOR_RESET);
    else
      exchange (emulator, parts[0], parts[1] != NULL ? parts[1] : "OK");
  }
  g_assert_cmpuint (emulator->violations->len, ==, c->n_violations);
}

static void test_full_buffer (void) {
  g_autoptr (SwarfEmulator) emulator = new_emulator ();
  for (int i = 0; i < 999; i++)
    exchange (emulator, "G4P1", "OK");
  exchange (emulator, "M410", "1000,1,0,0");
  exchange (emulator, "G4P1", "?Buffer Full");
  g_assert_cmpuint (emulator->violations->len, ==, 1);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = g_strconcat ("/ace-g3/emulator/", cases[i].name, NULL);
    g_test_add_data_func (path, &cases[i], test_script);
  }
  g_test_add_func ("/ace-g3/emulator/8.2-full-buffer", test_full_buffer);
  return g_test_run ();
}
