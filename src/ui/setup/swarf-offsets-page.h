/* swarf-offsets-page.h: the page of work offsets and parameters. Its actions: "offsets.section" ("offsets",
 * "parameters" or "system"), which also brings the page up; "offsets.watch" and "offsets.unwatch", of a parameter. */
#pragma once

#include <adwaita.h>

#define SWARF_TYPE_OFFSETS_PAGE (swarf_offsets_page_get_type ())
G_DECLARE_FINAL_TYPE (SwarfOffsetsPage, swarf_offsets_page, SWARF, OFFSETS_PAGE, AdwBin)
