/* swarf-picture.h: the picture of `swarf-cli simulate --png`, and its options. */
#pragma once

#include "core/stock/swarf-stock.h"

/* For the command's table of options. */
typedef struct {
  char *path, *size, *view;
  gboolean is_dark;
} SwarfPictureOptions;

/* Call it before the work starts. Fails with SWARF_ERROR_USAGE. */
gboolean swarf_picture_check_options (const SwarfPictureOptions *options, GError **error);
/* `findings` are SwarfFinding. Only this loads GL. */
gboolean swarf_picture_save (const SwarfPictureOptions *options, SwarfSurface *surface, const SwarfPreview *preview,
                             const SwarfProfile *profile, GArray *findings, GError **error);
