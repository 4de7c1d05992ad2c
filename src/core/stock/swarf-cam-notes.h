/* swarf-cam-notes.h: what the comments and directives of a program say of its stock and its tools. */
#pragma once

#include "core/gcode/swarf-source.h"
#include "core/profile/swarf-tools.h"

typedef struct {
  guint line;
  gboolean has_number; /* Without one, it describes the tool that cuts next. */
  SwarfTool tool;
} SwarfToolNote;

/* In work coordinates. What the program does not say is NAN. */
typedef struct {
  double min_mm[3], max_mm[3];
  double size_mm[3];
  double zero_height; /* Of Z0 in the material: 0 at its bottom and 1 at its top. */
  double bar_diameter_mm, bar_length_mm;
  double bar_is_at_work_zero;
  gboolean names_laser, names_torch; /* Anywhere in a comment. */
  gboolean is_for_beam;              /* The CAM program or its post is one for a laser or a torch. */
  gboolean sets_speed;               /* It has an S word. */
  GArray *tools;                     /* SwarfToolNote, by line. */
} SwarfCamNotes;

SwarfCamNotes *swarf_cam_notes_new (const SwarfSource *source, gboolean is_in_inches);
void swarf_cam_notes_free (SwarfCamNotes *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfCamNotes, swarf_cam_notes_free)

/* Gives a tool the shape that its description names, such as "6 mm ball nose". FALSE if that names none but flat. */
gboolean swarf_cam_notes_read_description (SwarfTool *tool);
