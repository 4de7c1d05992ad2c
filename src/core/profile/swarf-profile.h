/* swarf-profile.h: everything that describes one machine. swarf-settings.h has a row for each field.
 * A profile is counted and, once shared, never changed: to edit one, change a copy. */
#pragma once

#include "core/base/swarf-diagnostic.h"
#include "core/base/swarf-error.h"
#include "core/base/swarf-point.h"
#include "core/profile/cards/swarf-ace-g3-settings.h"
#include "core/profile/cards/swarf-conqueror-settings.h"
#include "core/profile/cards/swarf-ez4axis-settings.h"
#include "core/profile/cards/swarf-grbl-settings.h"
#include "core/profile/cards/swarf-toad4-settings.h"
#include "core/profile/swarf-correction.h"
#include "core/profile/swarf-drape-settings.h"
#include "core/profile/swarf-hand-settings.h"
#include "core/profile/swarf-knife.h"
#include "core/profile/swarf-light-settings.h"
#include "core/profile/swarf-printer-settings.h"
#include "core/profile/swarf-probe-settings.h"
#include "core/profile/swarf-service-settings.h"
#include "core/profile/swarf-signal-settings.h"
#include "core/profile/swarf-stock-settings.h"
#include "core/profile/swarf-vacuum.h"

/* Beside an axis with a jerk limit, one without takes this long to get to its full acceleration. */
#define SWARF_SHORTEST_RAMP_S 0.0005

typedef enum {
  SWARF_DIALECT_AUTO,
  SWARF_DIALECT_LINUXCNC,
  SWARF_DIALECT_EDING,
  SWARF_DIALECT_MACH3,
} SwarfDialect;

/* How cutter compensation takes the tool past an outside corner. */
typedef enum {
  SWARF_OUTSIDE_ROUND,
  SWARF_OUTSIDE_MITRED,
} SwarfOutsideCorners;

/* The switch's edge is `pull_off` from `position`, on the side that it is searched on. */
typedef struct {
  SwarfSwitchLevel level;
  gboolean goes_up;
  double position, pull_off;
  double speed, slow_speed;
  int order;
} SwarfHoming;

/* In mm or degrees, and seconds. */
typedef struct {
  gboolean enabled;
  gboolean reversed; /* The motor counts down as the axis goes up. */
  double steps_per_unit;
  double min, max;
  double max_velocity;
  double max_acceleration;
  double max_jerk; /* 0: no limit. */
  double backlash;
  SwarfHoming homing;
  int role; /* SwarfRole */
  gboolean jog_inverted;
  double crawl_speed, crawl_length;
  double jog_speed, jog_acceleration; /* 0: as for a job. */

  /* Read these choices through swarf-motors.h. */
  int tandem_motor, cross_axis;
  int port, tandem_port;
  gboolean tandem_reversed;
  char *pitch_file, *cross_file;  /* Empty for none. */
  SwarfCorrection *pitch, *cross; /* As swarf_profile_load_tables () read them, or NULL. */
} SwarfAxisProfile;

/* An A axis that lies along X and turns the work. */
typedef struct {
  gboolean has_tip_feed;
  double centre_y_mm, centre_z_mm; /* The machine position at which a tool with no offset is on its centre line. */
} SwarfRotary;

typedef enum {
  SWARF_PARK_NONE,
  SWARF_PARK_G28,
  SWARF_PARK_G30,
} SwarfPark;

/* What happens around a job. */
typedef struct {
  double lift_mm;
  gboolean stops_spindle, stops_coolant;
  double approach_mm_s;
  SwarfPark park;
} SwarfJobHabits;

/* In machine coordinates. */
typedef struct {
  gboolean enabled;
  double min_mm[SWARF_N_LINEAR_AXES], max_mm[SWARF_N_LINEAR_AXES];
} SwarfToolArea;

typedef enum {
  SWARF_STYLE_AUTO,
  SWARF_STYLE_LIGHT,
  SWARF_STYLE_DARK,
} SwarfStyle;

typedef struct {
  int language; /* Read at the start, by swarf-language.h. */
  gboolean shows_inches;
  int mm_decimals, inch_decimals;
  int updates_per_s;
  SwarfStyle style;
  gboolean is_compact;
  gboolean has_feed_calculator;
  int feed_ink, rapid_ink, cut_ink; /* SwarfInk */
  double line_width_factor;
} SwarfInterface;

typedef struct {
  char *name;
  gboolean homing_required, home_is_estop, holds_without_drives;
  char *device; /* A device SPEC: "sim" or "CARD:PORT". */

  int usual_dialect; /* Counts from SWARF_DIALECT_LINUXCNC. */
  gboolean block_delete;
  char *macro_file, *user_macro_file; /* Empty for none. */
  char *macro_path;                   /* Folders, between semicolons. */

  double path_tolerance_mm;
  SwarfOutsideCorners outside_corners;
  double mitre_limit;       /* In tool radii. */
  double safe_speed_factor; /* The share of an axis's speed that a jog may use while the position is untrusted. */
  gboolean crawls_first;
  double rapid_speed_factor, rapid_acceleration_factor;
  double arc_feed_factor, large_arc_radius_mm;
  double update_period_s; /* 0: the device's own. */
  SwarfRotary rotary;
  SwarfKnifeSettings knife;
  SwarfDrapeSettings drape;
  SwarfAxisProfile axes[SWARF_N_AXES];

  double spindle_max_rpm;
  double spindle_ramp_s; /* From rest to spindle_max_rpm. */
  SwarfSpindleSettings spindle;
  SwarfSafetySettings safety;
  SwarfSignalMap signal_map;
  SwarfLightSettings light;
  SwarfServiceSettings service;
  SwarfVacuum vacuum;

  /* How programs are read, until they say otherwise. */
  gboolean is_lathe;
  gboolean starts_incremental, starts_with_absolute_centres, starts_in_diameter;
  gboolean dwell_is_in_ms;

  SwarfInterface interface;
  SwarfJobHabits job;
  SwarfToolArea tool_area;
  SwarfHandwheelSettings handwheel;
  SwarfPanelSettings panel;
  SwarfProbeSettings probe;
  SwarfSetterSettings setter;
  SwarfToolChangeSettings tool_change;
  SwarfStockSettings simulation;
  SwarfPrinterSettings printer;
  gboolean keeps_outputs_on_stop;
  char *allowed_programs; /* Full paths, between semicolons. */
  gboolean has_simulated_surface;
  double simulated_surface_mm;
  double stall_speed; /* Of the simulator's motors; 0 for none. */

  SwarfConquerorSettings conqueror;
  SwarfEz4axisSettings ez4axis;
  SwarfAceG3Settings ace_g3;
  SwarfToad4Settings toad4;
  SwarfGrblSettings grbl;

  GPtrArray *warnings; /* SwarfDiagnostic: keys in the file that mean nothing here, and so may be misspelt. */

  /* Private: the file as it was read, so that unknown keys and comments survive a save. */
  const char *folder; /* Of the file. Interned; NULL if there is none. */
  char *stored_text;
  const char *folder_name; /* Interned; NULL if it came from no file. */
} SwarfProfile;

/* A small three-axis router on the simulator: every setting at its default. */
SwarfProfile *swarf_profile_new (void);
SwarfProfile *swarf_profile_load (const char *path, GError **error);
/* `file` names the text in errors. */
SwarfProfile *swarf_profile_parse (const char *text, const char *file, GError **error);
SwarfProfile *swarf_profile_copy (const SwarfProfile *self);
SwarfProfile *swarf_profile_ref (SwarfProfile *self);
void swarf_profile_unref (SwarfProfile *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfProfile, swarf_profile_unref)

/* Checks the rules that span several settings, such as min below max. Loading and saving do this too. */
gboolean swarf_profile_validate (const SwarfProfile *self, GError **error);
/* Reads the tables that the settings name. Loading does this too; after an edit it is the caller's to do. */
gboolean swarf_profile_load_tables (SwarfProfile *self, GError **error);
/* Creates the folder, keeps the file that is there as the previous one, and replaces it atomically. */
gboolean swarf_profile_save (const SwarfProfile *self, const char *path, GError **error);
char *swarf_profile_dup_previous_path (const char *path);
/* Gives it every setting of another, and keeps what ties it to its file. */
void swarf_profile_take_settings (SwarfProfile *self, const SwarfProfile *other);
/* The profile that the window uses unless told otherwise. It need not exist. */
char *swarf_profile_dup_default_path (void);
/* The name of the folders that hold what belongs to the profile at that path. */
char *swarf_profile_dup_folder_name (const char *path);
const char *swarf_profile_get_folder_name (const SwarfProfile *self);
/* The only place where a program may write. It need not exist. */
char *swarf_profile_dup_data_folder (const SwarfProfile *self);
/* Fails, with that code, if the machine lacks the axis. */
gboolean swarf_profile_check_axis (const SwarfProfile *self, SwarfAxis axis, SwarfError code, GError **error);
/* How many axes there are up to the last that is enabled, and at least three: the length of a position in reports. */
guint swarf_profile_count_axes (const SwarfProfile *self);

/* A bit for each axis that is in use; and for each of those that has a home switch. */
guint swarf_profile_get_axes (const SwarfProfile *self);
guint swarf_profile_get_switched_axes (const SwarfProfile *self);
/* Which of some axes, a bit for each, is homed first. -1 if there are none. */
int swarf_profile_find_first_homed (const SwarfProfile *self, guint axes);

/* For a program that does not show its own. Never SWARF_DIALECT_AUTO. */
SwarfDialect swarf_profile_get_dialect (const SwarfProfile *self);
/* A path in a setting, which may be relative to the profile's own file, as an absolute one. */
char *swarf_profile_resolve_path (const SwarfProfile *self, const char *path);

/* Whether that absolute path is the macro file or the user's. */
gboolean swarf_profile_is_macro_file (const SwarfProfile *self, const char *path);

/* "auto", "linuxcnc", "eding", "mach3". */
const char *swarf_dialect_to_string (SwarfDialect dialect);
gboolean swarf_dialect_from_string (const char *name, SwarfDialect *dialect);
