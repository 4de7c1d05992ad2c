/* swarf-statement.h: recognises a line that steers the flow: one of LinuxCNC's O words, or of Eding CNC's words. */
#pragma once

#include "core/gcode/swarf-bounds.h"
#include "core/gcode/swarf-scanner.h"

typedef enum {
  SWARF_STATEMENT_FAULTY, /* An O word with nothing known after it. */
  SWARF_STATEMENT_PROGRAM_NUMBER,
  SWARF_STATEMENT_SUB,
  SWARF_STATEMENT_ENDSUB,
  SWARF_STATEMENT_CALL,
  SWARF_STATEMENT_RETURN,
  SWARF_STATEMENT_IF,
  SWARF_STATEMENT_ELSEIF,
  SWARF_STATEMENT_ELSE,
  SWARF_STATEMENT_ENDIF,
  SWARF_STATEMENT_WHILE,
  SWARF_STATEMENT_ENDWHILE,
  SWARF_STATEMENT_DO,
  SWARF_STATEMENT_REPEAT,
  SWARF_STATEMENT_ENDREPEAT,
  SWARF_STATEMENT_BREAK,
  SWARF_STATEMENT_CONTINUE,
} SwarfStatementKind;

/* A name as errors show it. Its form keeps the three kinds of subroutine apart: "o12" or "o<hole>" for an O word,
 * "O12" for the number that M98 calls, and "SUB drill" for Eding CNC's. */
typedef struct {
  char text[SWARF_NAME_SIZE + sizeof "SUB "];
} SwarfLabel;

typedef struct {
  SwarfStatementKind kind;
  gboolean is_o_word;
  SwarfLabel label;     /* Empty for Eding CNC's words, but for SUB and GOSUB. */
  const char *computed; /* Where the O word's number stands, if it is to be worked out; `label` is then its text. */
  const char *rest;     /* Of the line. */
} SwarfStatement;

/* Passes the slash, the line number and the comments with which a line may begin. */
const char *swarf_skip_line_start (const char *line);
/* `at` is after those. FALSE for any other line. */
gboolean swarf_statement_read (SwarfStatement *self, const char *at);
/* "endif" */
const char *swarf_statement_kind_to_string (SwarfStatementKind kind);

SwarfLabel swarf_label_for_o_word (guint number);
SwarfLabel swarf_label_for_program (guint number);
/* The first `length` bytes of `name`, in either case. M03 is the same as M3. */
SwarfLabel swarf_label_for_sub (const char *name, gsize length);
/* The file in which LinuxCNC looks for the subroutine of an O word or of M98: "hole.ngc". */
char *swarf_label_dup_file_name (const SwarfLabel *self);
