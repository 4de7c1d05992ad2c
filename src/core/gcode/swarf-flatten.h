/* swarf-flatten.h: a sink that writes operations as plain G-code: machine coordinates in G21 G90. */
#pragma once

#include <stdio.h>

#include "core/path/swarf-op.h"
#include "core/profile/swarf-profile.h"

typedef struct _SwarfFlattener SwarfFlattener;

/* Borrows the stream. What it writes means the same when read with `profile`, whatever its options. */
SwarfFlattener *swarf_flattener_new (FILE *stream, const SwarfProfile *profile);
void swarf_flattener_free (SwarfFlattener *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfFlattener, swarf_flattener_free)

SwarfSink *swarf_flattener_get_sink (SwarfFlattener *self);
/* Writes the program's end and flushes. Fails if any write did. */
gboolean swarf_flattener_finish (SwarfFlattener *self, GError **error);
