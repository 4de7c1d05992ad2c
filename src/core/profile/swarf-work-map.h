/* swarf-work-map.h: the height map of a work state: laying it on the work, measuring it, and storing it. */
#pragma once

#include "core/profile/swarf-profile.h"
#include "core/profile/swarf-work-state.h"

/* Fails, with that code, if Z alone does not set the depth of the machine's cut. */
gboolean swarf_work_map_check_machine (const SwarfProfile *profile, SwarfError code, GError **error);
/* Where a map in the present work coordinates lies. It borrows the map. */
SwarfLaidMap swarf_work_map_find_place (const SwarfWorkState *work, SwarfHeightMap *map);
/* Takes a completed map in the present work coordinates, or NULL to have none. Ends a survey. */
void swarf_work_map_lay (SwarfWorkState *work, SwarfHeightMap *map);
/* The same for a job that has yet to set its zero. It is followed at once. */
void swarf_work_map_lay_loosely (SwarfWorkState *work, SwarfHeightMap *map);
/* Fails if there is none, or only a part of one. */
gboolean swarf_work_map_check (const SwarfWorkState *work, GError **error);
/* Fails too if it was made for another wrap. */
gboolean swarf_work_map_check_fit (const SwarfWorkState *work, GError **error);
/* A survey, if there is one, which brings the map before it back; or else the map. */
void swarf_work_map_forget (SwarfWorkState *work);
gboolean swarf_work_map_follow (SwarfWorkState *work, gboolean follows, GError **error);
/* The file of the map, in the present work coordinates. */
char *swarf_work_map_dup_csv (const SwarfWorkState *work, GError **error);

/* Starts to measure a map whose first point is the first that is added. The present one stays until it is complete. */
void swarf_work_map_begin_survey (SwarfWorkState *work, const guint n_lines[2], const double step_mm[2]);
/* Takes a contact in machine coordinates. The last makes the survey the map, which is 0 at its first point and off. */
gboolean swarf_work_map_add_point (SwarfWorkState *work, const SwarfPoint *contact, GError **error);
/* The X and Y on a laid map of the tool's tip, at a machine position. */
void swarf_work_map_project (const SwarfWorkState *work, const SwarfLaidMap *laid, const SwarfPoint *machine,
                             double at_mm[2]);
/* The machine position above a point of a laid map, which otherwise is as `from`. */
SwarfPoint swarf_work_map_find_above (const SwarfWorkState *work, const SwarfLaidMap *laid, const SwarfPoint *from,
                                      const double at_mm[2]);

/* The map and the wrap, as groups of a stored file. */
gboolean swarf_work_map_read (SwarfWorkState *work, const SwarfStoredFile *file, GError **error);
void swarf_work_map_write (const SwarfWorkState *work, SwarfStoredFile *file);
