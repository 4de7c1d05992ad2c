/* swarf-pages.h: runs the main window's stack of pages. It feeds each SwarfPage, gives the window the stateful action
 * "page", and shows errors and warnings as toasts while the console is out of sight. */
#pragma once

#include "ui/pages/swarf-page.h"

/* The page that holds the console. */
#define SWARF_PAGE_JOB "job"

/* Lasts as long as the stack, which must lie inside an AdwToastOverlay. */
void swarf_pages_attach (GtkStack *stack, GActionMap *window, SwarfStation *station);
