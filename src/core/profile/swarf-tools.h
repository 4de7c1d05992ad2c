/* swarf-tools.h: the tool table, a plain value, and its file in the format of LinuxCNC's tool.tbl, in mm. */
#pragma once

#include "core/base/swarf-point.h"

#define SWARF_MAX_TOOLS 256
/* What the file can hold. */
#define SWARF_MAX_TOOL_NUMBER 99999
#define SWARF_MAX_TOOL_SIZE_MM 1e6
#define SWARF_MAX_TOOL_ORIENTATION 9

typedef enum {
  SWARF_TOOL_FLAT,
  SWARF_TOOL_BALL,
  SWARF_TOOL_BULL, /* Flat, with corners of `corner_radius_mm`. */
  SWARF_TOOL_CONE, /* A V-bit or a drill, with a point of `tip_angle_deg`. */
} SwarfToolShape;

typedef struct {
  guint number; /* From 1; tool 0 is the empty spindle. */
  guint pocket;
  double diameter_mm;
  SwarfPoint offset; /* Z is the length. */
  SwarfPoint wear;   /* Added to the offset. Only X and Z have any. */
  double diameter_wear_mm;
  SwarfToolShape shape;
  double corner_radius_mm, tip_angle_deg;
  double front_angle_deg, back_angle_deg;
  guint orientation;       /* A lathe tool's tip, 0 to 9. */
  const char *description; /* Interned, or NULL. */
  /* For the simulation; 0 if not known. Both lengths are from the tip. */
  double flute_length_mm, stick_out_mm, holder_diameter_mm;
} SwarfTool;

typedef struct {
  guint n_tools;
  SwarfTool tools[SWARF_MAX_TOOLS];
} SwarfToolTable;

/* Both with the wear. */
SwarfPoint swarf_tool_get_offset (const SwarfTool *self);
double swarf_tool_get_radius_mm (const SwarfTool *self);

/* Either may be NULL. */
gboolean swarf_tool_equal (const SwarfTool *a, const SwarfTool *b);
/* By its name in the file: "Z", "D" or "z-wear". Getting needs a name that exists. */
double swarf_tool_get_value (const SwarfTool *self, const char *name);
gboolean swarf_tool_set_value (SwarfTool *self, const char *name, double value, GError **error);
/* "flat", "ball", "bull" or "cone". */
const char *swarf_tool_shape_to_string (SwarfToolShape shape);
gboolean swarf_tool_shape_from_string (const char *name, SwarfToolShape *shape);

/* NULL if the table lacks it. */
const SwarfTool *swarf_tool_table_find (const SwarfToolTable *self, guint number);
/* Finds the tool or adds one of no size. NULL if the table is full. */
SwarfTool *swarf_tool_table_ensure (SwarfToolTable *self, guint number);
/* Does nothing if the table lacks it. */
void swarf_tool_table_remove (SwarfToolTable *self, guint number);
/* By number. */
void swarf_tool_table_sort (SwarfToolTable *self);
/* Fails if the tool has a value that the file could not hold. */
gboolean swarf_tool_validate (const SwarfTool *self, GError **error);
/* Both replace the table, or on an error leave it as it was. `file` names the text in errors. */
gboolean swarf_tool_table_parse (SwarfToolTable *self, const char *text, const char *file, GError **error);
gboolean swarf_tool_table_load (SwarfToolTable *self, const char *path, GError **error);
/* One tool as a line of that format, with no line end. */
char *swarf_tool_to_string (const SwarfTool *tool);
