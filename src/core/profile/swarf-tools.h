/* swarf-tools.h: the tool table, a plain value, and its file in the format of LinuxCNC's tool.tbl, in mm. */
#pragma once

#include "core/base/swarf-point.h"

#define SWARF_MAX_TOOLS 256

typedef struct {
  guint number; /* From 1; tool 0 is the empty spindle. */
  guint pocket;
  double diameter_mm;
  SwarfPoint offset; /* Z is the length. */
  double front_angle_deg, back_angle_deg;
  guint orientation;       /* A lathe tool's tip, 0 to 9. */
  const char *description; /* Interned, or NULL. */
} SwarfTool;

typedef struct {
  guint n_tools;
  SwarfTool tools[SWARF_MAX_TOOLS];
} SwarfToolTable;

/* NULL if the table lacks it. */
const SwarfTool *swarf_tool_table_find (const SwarfToolTable *self, guint number);
/* Finds the tool or adds one of no size. NULL if the table is full. */
SwarfTool *swarf_tool_table_ensure (SwarfToolTable *self, guint number);
/* Both replace the table, or on an error leave it as it was. `file` names the text in errors. */
gboolean swarf_tool_table_parse (SwarfToolTable *self, const char *text, const char *file, GError **error);
gboolean swarf_tool_table_load (SwarfToolTable *self, const char *path, GError **error);
/* One tool as a line of that format, with no line end. */
char *swarf_tool_to_string (const SwarfTool *tool);
