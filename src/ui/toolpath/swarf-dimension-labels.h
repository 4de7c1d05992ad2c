/* swarf-dimension-labels.h: the figures on the dimension lines. It lies over the picture and is of the same size. */
#pragma once

#include <gtk/gtk.h>

#include "gl/swarf-scene.h"

#define SWARF_TYPE_DIMENSION_LABELS (swarf_dimension_labels_get_type ())
G_DECLARE_FINAL_TYPE (SwarfDimensionLabels, swarf_dimension_labels, SWARF, DIMENSION_LABELS, GtkWidget)

void swarf_dimension_labels_show (SwarfDimensionLabels *self, const SwarfScene *scene, const SwarfProfile *profile);
