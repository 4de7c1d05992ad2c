/* swarf-likeness.h: tells when a stock need not be cut again. Each jog makes a new preview, but mostly changes only the
 * way to the first cut. */
#pragma once

#include "core/stock/swarf-blank.h"

/* For two previews of one program and profile: whether the blanks are the same, and the paths differ only in rapids
 * that stay clear of them. Their vertices then have the same numbers. */
gboolean swarf_stock_is_cut_alike (const SwarfBlank *blank, const SwarfPreview *preview, const SwarfBlank *other_blank,
                                   const SwarfPreview *other_preview);
