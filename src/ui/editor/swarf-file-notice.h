/* swarf-file-notice.h: says how the file that is shown stands to the disk and to the job, and offers what to do. */
#pragma once

#include "ui/control/swarf-document.h"

#define SWARF_TYPE_FILE_NOTICE (swarf_file_notice_get_type ())
G_DECLARE_FINAL_TYPE (SwarfFileNotice, swarf_file_notice, SWARF, FILE_NOTICE, GtkBox)

/* `is_browsing`: a job is under way, and the editor does not follow it. */
void swarf_file_notice_show (SwarfFileNotice *self, SwarfDocument *document, gboolean is_browsing);
