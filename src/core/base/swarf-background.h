/* swarf-background.h: long work that gives way to the machine's thread and to the window. */
#pragma once

#include <gio/gio.h>

/* Lowers the priority of this thread, and of those that it starts, for good. */
void swarf_background_give_way (void);
/* As g_task_run_in_thread (), but in a thread that gives way. Those of GTask's pool could not take that back. */
void swarf_background_run (GTask *task, GTaskThreadFunc work);
