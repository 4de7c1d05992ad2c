/* swarf-keyword.h: the table of commands that are a word, such as Msg, and have a line to themselves. Each family has
 * a file with its rows. */
#pragma once

#include "core/gcode/swarf-expression.h"
#include "core/gcode/swarf-message.h"

struct _SwarfKeyword {
  const char *name; /* As the manual writes it; a program may use either case. */
  /* Reads what follows the name from `arguments`, whose error is `error`. Text that it leaves over is an error
   * afterwards, so a command that acts at once, not through the queue, first calls swarf_scanner_expect_end (). */
  gboolean (*run) (SwarfContext *context, const SwarfKeyword *keyword, SwarfScanner *arguments, GError **error);
  int value;                    /* For `run`, where several keywords share it. */
  gboolean is_in_every_dialect; /* Otherwise it shows that a file is for Eding CNC. */
};

/* Each ends in a row of zeros. */
extern const SwarfKeyword swarf_dialog_keywords[];
extern const SwarfKeyword swarf_exec_keywords[];
extern const SwarfKeyword swarf_knife_keywords[];
extern const SwarfKeyword swarf_log_keywords[];
extern const SwarfKeyword swarf_machine_keywords[];
extern const SwarfKeyword swarf_job_keywords[];
extern const SwarfKeyword swarf_map_keywords[];
extern const SwarfKeyword swarf_message_keywords[];
extern const SwarfKeyword swarf_offset_keywords[];
extern const SwarfKeyword swarf_rotary_keywords[];
extern const SwarfKeyword swarf_shop_keywords[];
extern const SwarfKeyword swarf_wizard_keywords[];

/* NULL if the `length` bytes at `name` are none. */
const SwarfKeyword *swarf_keyword_find (const char *name, gsize length);
/* Each in turn from 0, and then NULL. */
const SwarfKeyword *swarf_keyword_get (guint index);
