/* swarf-bounds.h: the limits of the language. Each is far above real use, and keeps the time and the memory that any
 * program can take bounded. docs/gcode-macros.md lists them. */
#pragma once

#define SWARF_MAX_LINE_BYTES 10000
#define SWARF_MAX_BRACKET_DEPTH 100
/* Of a word. No sum or square of such values overflows. */
#define SWARF_MAX_VALUE 1e12
#define SWARF_NAME_SIZE 128
#define SWARF_MAX_NAMED_PARAMETERS 100000
#define SWARF_MAX_NESTING 200
#define SWARF_MAX_CALL_DEPTH 200
#define SWARF_MAX_LIBRARY_FILES 1000
#define SWARF_MAX_LIBRARY_MB 100
#define SWARF_MAX_MILLION_IDLE_BLOCKS 10
/* These two hold in a preview, and so in the check of each job. */
#define SWARF_MAX_MILLION_BLOCKS 20
#define SWARF_MAX_MILLION_OPS 5
/* How much of a program's own text an error quotes. */
#define SWARF_MAX_QUOTED_LETTERS 24
