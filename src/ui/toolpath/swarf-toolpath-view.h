/* swarf-toolpath-view.h: the 3D view of the machine's travel, the job and the tool, with its own view buttons.
 * Actions: toolpath.look ("top", "front", "side" or "isometric"), toolpath.fit ("job" or "machine"), toolpath.steer
 * (such as "turn-left", "move-up" or "zoom-in"), toolpath.options, and those of swarf-view-choices.h.
 * Signal "move-picked" (guint vertex): the operator clicked the segment that ends at that vertex of the preview. */
#pragma once

#include <adwaita.h>

#include "core/machine/swarf-status.h"
#include "core/preview/swarf-preview.h"
#include "core/stock/swarf-surface.h"
#include "gl/swarf-scene.h"

#define SWARF_TYPE_TOOLPATH_VIEW (swarf_toolpath_view_get_type ())
G_DECLARE_FINAL_TYPE (SwarfToolpathView, swarf_toolpath_view, SWARF, TOOLPATH_VIEW, AdwBin)

/* Takes a reference; NULL shows the empty machine. `fit` also zooms to it, as for a newly opened program. */
void swarf_toolpath_view_set_preview (SwarfToolpathView *self, SwarfPreview *preview, gboolean fit);
/* The same job at other zeros: the speeds and the playhead stay. */
void swarf_toolpath_view_move_preview (SwarfToolpathView *self, SwarfPreview *preview);
/* The travel, the work origin and the tool. Draws again only if something that it shows has changed. */
void swarf_toolpath_view_show_status (SwarfToolpathView *self, const SwarfStatus *status);
/* Blocks before this one are drawn as cut, this one as under way, and the rest as remaining. 0: nothing is cut. */
void swarf_toolpath_view_set_block (SwarfToolpathView *self, guint64 block);
/* Draws the tool and the cut part of the path at a place of the path: 2.5 is half way from the third vertex to the
 * fourth. Negative: they follow the machine again. */
void swarf_toolpath_view_set_playhead (SwarfToolpathView *self, double vertex);
/* Takes a reference. The planned speed at each vertex of the preview, as float mm/s; or NULL. A new preview drops it.
 */
void swarf_toolpath_view_set_speeds (SwarfToolpathView *self, GArray *speeds);
/* Marks the moves of that line, or none if it has none. */
void swarf_toolpath_view_select_line (SwarfToolpathView *self, SwarfPlace place);
/* Takes a reference; NULL shows no stock. */
void swarf_toolpath_view_set_surface (SwarfToolpathView *self, SwarfSurface *surface);
/* Takes a reference to the SwarfFinding, or NULL. `selected` is the index of the one that stands out, or -1. */
void swarf_toolpath_view_set_findings (SwarfToolpathView *self, GArray *findings, int selected);
/* The line of the segment that ends at a vertex of the preview; all zeros if there is none. */
SwarfPlace swarf_toolpath_view_get_place (SwarfToolpathView *self, guint vertex);
/* Valid until the view is next changed or steered. */
const SwarfCamera *swarf_toolpath_view_get_camera (SwarfToolpathView *self);
const SwarfScene *swarf_toolpath_view_get_scene (SwarfToolpathView *self);
