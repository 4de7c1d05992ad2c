#include "core/base/swarf-error.h"
#include "core/base/swarf-text.h"
#include "core/profile/swarf-settings.h"
#include "support/swarf-test-support.h"

typedef struct {
  const char *path, *text;
  const char *place, *cause;
} BadCase;

static const BadCase bad_cases[] = {
  { "/profile/bad/word", "[axis.x]\n\nmax-velocity=fast\n", "p.ini:3: error:", "“fast” is not a number" },
  { "/profile/bad/range", "[axis.y]\nsteps-per-unit=0\n", "p.ini:2: error:", "steps-per-unit" },
  { "/profile/bad/nan", "[axis.y]\nmax=nan\n", "p.ini:2: error:", "“nan”" },
  { "/profile/bad/boolean", "[machine]\nhoming-required=perhaps\n", "p.ini:2: error:", "neither true nor false" },
  { "/profile/bad/travel", "[axis.z]\nmin=5\nmax=-5\n", "p.ini:3: error:", "travel" },
  { "/profile/bad/port", "[axis.z]\nport=x\n", "p.ini:2: error:", "output X cannot drive both axis X and axis Z" },
  { "/profile/bad/port-of-both", "[axis.x]\nport=c\n[axis.y]\nport=c\n", "p.ini:2: error:", "both axis X and axis Y" },
  { "/profile/bad/port-of-tandem", "[axis.y]\ntandem-motor=a\ntandem-port=z\n",
    "p.ini:3: error:", "both axis Z and the second motor of Y" },
  { "/profile/bad/role", "[axis.x]\nrole=rotary\n", "p.ini:2: error:", "X cannot have the role “rotary”" },
  { "/profile/bad/role-with-tip-feed", "[axis.a]\nrole=linear\n[rotary]\ntool-tip-feed=true\n",
    "p.ini:2: error:", "needs A to be a rotary axis" },
  { "/profile/bad/foam-on-b", "[axis.b]\nrole=foam\n", "p.ini:2: error:", "only for A" },
  { "/profile/bad/two-second-zs", "[axis.a]\nrole=second-z\n[axis.b]\nrole=second-z\n",
    "p.ini:4: error:", "A and B cannot both" },
  { "/profile/bad/second-z-alone", "[axis.a]\nrole=second-z\n[axis.z]\nenabled=false\n",
    "p.ini:2: error:", "needs X, Y and Z" },
  { "/profile/bad/syntax", "[machine]\nname=A\nnonsense\n", "p.ini:3: error:", "key=value" },
  { "/profile/bad/no-group", "name=A\n", "p.ini:1: error:", "group" },
  { "/profile/bad/format", "[machine]\nformat=1 ; one\n", "p.ini:2: error:", "“1 ; one”" },
  { "/profile/bad/newer", "[machine]\nformat=2\n", "p.ini:2: error:", "newer" },
};

static void test_bad (gconstpointer data) {
  const BadCase *c = data;
  g_autoptr (GError) error = NULL;
  g_assert_null (swarf_profile_parse (c->text, "p.ini", &error));
  g_assert_error (error, SWARF_ERROR, SWARF_ERROR_SETTING);
  g_assert_true (g_str_has_prefix (error->message, c->place));
  swarf_assert_contains (error->message, c->cause);
}

static void test_fixed_keys (void) {
  g_autoptr (SwarfProfile) profile =
      swarf_profile_parse ("[machine]\nformat=1\nname=Mill\nhoming-required=true\n[motion]\npath-tolerance=0.01\n"
                           "[axis.b]\nsteps-per-unit=1\nmin=2\nmax=3\nmax-velocity=4\nmax-acceleration=5\nmax-jerk=6\n",
                           "p.ini", NULL);
  const SwarfAxisProfile expected = { TRUE, FALSE, 1, 2, 3, 4, 5, 6 };
  g_assert_cmpstr (profile->name, ==, "Mill");
  g_assert_true (profile->homing_required);
  g_assert_cmpfloat (profile->path_tolerance_mm, ==, 0.01);
  g_assert_cmpmem (&profile->axes[SWARF_AXIS_B], offsetof (SwarfAxisProfile, backlash), &expected,
                   offsetof (SwarfAxisProfile, backlash));
  g_assert_false (profile->axes[SWARF_AXIS_A].enabled);
  g_assert_cmpuint (swarf_profile_count_axes (profile), ==, 5);
  g_assert_cmpuint (profile->warnings->len, ==, 0);
}

static void test_defaults_are_valid (void) {
  g_autoptr (SwarfProfile) profile = swarf_profile_new ();
  gsize n_settings = 0;
  const SwarfSetting *settings = swarf_settings_get_all (&n_settings);
  for (const SwarfSetting *setting = settings; setting < settings + n_settings; setting++)
    for (int axis = 0; axis < SWARF_N_AXES; axis++)
      g_assert_true (swarf_setting_set_value (setting, profile, axis, swarf_setting_get_default (setting, axis), NULL));
  g_assert_true (swarf_profile_validate (profile, NULL));
}

static void test_misspelt_key (void) {
  g_autoptr (SwarfProfile) profile = swarf_profile_parse ("[axis.x]\nmin=0\nmax-velocty=5\n", "p.ini", NULL);
  g_assert_cmpuint (profile->warnings->len, ==, 1);
  const SwarfDiagnostic *warning = profile->warnings->pdata[0];
  g_assert_cmpuint (warning->place.line, ==, 3);
  swarf_assert_contains (warning->message, "max-velocty");
}

static void test_empty_file (void) {
  g_autofree char *path = swarf_test_write_file ("p.ini", "", -1);
  g_autoptr (SwarfProfile) profile = swarf_profile_load (path, NULL);
  g_assert_cmpuint (profile->warnings->len, ==, 1);
}

static void test_save_keeps_the_rest (void) {
  g_autofree char *path = swarf_test_write_file (
      "p.ini", "[axis.x]\n# Measured in May\nsteps-per-unit=266.666666666667\nmax=10\n[future]\nkey=value\n", -1);
  g_autoptr (SwarfProfile) profile = swarf_profile_load (path, NULL);
  g_autoptr (SwarfProfile) changed = swarf_profile_copy (profile);
  g_assert_true (swarf_setting_set_value (swarf_settings_find ("axis", "max"), changed, SWARF_AXIS_X, "12,5", NULL));
  g_assert_true (swarf_setting_set_value (swarf_settings_find ("machine", "name"), changed, 0, "A\\n [b] #ü", NULL));
  g_assert_true (swarf_profile_save (changed, path, NULL));
  g_assert_cmpfloat (profile->axes[SWARF_AXIS_X].max, ==, 10.0);

  g_autofree char *text = swarf_text_load (path, NULL, NULL, NULL);
  swarf_assert_contains (text, "# Measured in May\nsteps-per-unit=266.666666666667\nmax=12.5\n");
  swarf_assert_contains (text, "[future]\nkey=value\n");
  swarf_assert_contains (text, "format=1\n");
  g_autoptr (SwarfProfile) again = swarf_profile_load (path, NULL);
  g_assert_cmpstr (again->name, ==, "A\\n [b] #ü");
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    g_assert_cmpmem (&again->axes[axis], offsetof (SwarfAxisProfile, tandem_motor), &changed->axes[axis],
                     offsetof (SwarfAxisProfile, tandem_motor));
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (bad_cases); i++)
    g_test_add_data_func (bad_cases[i].path, &bad_cases[i], test_bad);
  g_test_add_func ("/profile/fixed-keys", test_fixed_keys);
  g_test_add_func ("/profile/defaults-are-valid", test_defaults_are_valid);
  g_test_add_func ("/profile/misspelt-key", test_misspelt_key);
  g_test_add_func ("/profile/empty-file-warns", test_empty_file);
  g_test_add_func ("/profile/save-keeps-the-rest", test_save_keeps_the_rest);
  return g_test_run ();
}
