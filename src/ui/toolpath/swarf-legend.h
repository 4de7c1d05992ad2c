/* swarf-legend.h: says what the colours of the path mean. */
#pragma once

#include "gl/swarf-scene.h"

/* Pango markup; empty if there is nothing to explain. */
char *swarf_legend_dup_markup (const SwarfScene *scene, const SwarfProfile *profile);
