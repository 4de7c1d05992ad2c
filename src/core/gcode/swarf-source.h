/* swarf-source.h: the text of one program. Immutable and counted, so any thread may read it, and what was checked is
 * what runs even if the file changes. An edited source shares all other lines with the one that it came from, so an
 * edit costs the same in a program of any size. */
#pragma once

#include "core/base/swarf-text.h"

typedef struct _SwarfSource SwarfSource;

SwarfSource *swarf_source_load (const char *path, GError **error);
SwarfSource *swarf_source_load_watched (const char *path, const SwarfLoadWatch *watch, GError **error);
/* `name` stands for it in messages, and is its path if it has one. `text` is UTF-8 with any line ends. */
SwarfSource *swarf_source_new (const char *name, const char *text);
/* The source with `text` in place of `n_lines` lines from `first` on; or another reference to it if that changes
 * nothing. `text` is UTF-8 with any line ends, and has one at its end unless it ends the source. */
SwarfSource *swarf_source_revise (SwarfSource *self, guint first, guint n_lines, const char *text);
/* Likewise under another name. */
SwarfSource *swarf_source_rename (SwarfSource *self, const char *name);
/* As swarf_text_save (). Each line that has not been edited goes back byte for byte. */
gboolean swarf_source_save (const SwarfSource *self, const char *path, GError **error);
SwarfSource *swarf_source_ref (SwarfSource *self);
void swarf_source_unref (SwarfSource *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfSource, swarf_source_unref)

const char *swarf_source_get_name (const SwarfSource *self); /* Interned. */
guint swarf_source_get_n_lines (const SwarfSource *self);
const SwarfTextForm *swarf_source_get_form (const SwarfSource *self);
/* Lends a line, from 1 to the number of lines. It ends at the first LF or NUL. */
const char *swarf_source_get_line (const SwarfSource *self, guint line);
/* In bytes. That of a line includes its end. */
gsize swarf_source_measure (const SwarfSource *self);
gsize swarf_source_measure_line (const SwarfSource *self, guint line);
/* As g_str_hash () of the text. Only the first call reads the text. */
guint swarf_source_hash (const SwarfSource *self);
/* SHA-256 of the text as UTF-8 with LF line ends, in hexadecimal. */
char *swarf_source_dup_checksum (const SwarfSource *self);
/* Lines `first` (from 1) to `first + n_lines - 1` or the end, as UTF-8 with LF line ends. */
char *swarf_source_dup_lines (const SwarfSource *self, guint first, guint n_lines);
