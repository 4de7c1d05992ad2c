/* swarf-desk.h: a fixture: the whole window on the simulator, a folder of programs, and the clock of the file watch. */
#pragma once

#include "support/swarf-test-support.h"
#include "ui/swarf-widget-test.h"
#include "ui/window/swarf-window.h"

#define wait_for swarf_widget_test_wait_for

typedef struct {
  char *folder;
  SwarfStation *station;
  SwarfWindow *window;
  SwarfDocument *document;
  SwarfMachineActions *actions;
  GString *messages; /* All that the operator has been told. */
} SwarfDesk;

typedef void (*SwarfDeskTest) (SwarfDesk *desk, gconstpointer data);
/* The window is not on the screen until the test shows it, which is the costly part. */
void swarf_desk_add_test (const char *path, SwarfDeskTest test, gconstpointer data);
void swarf_desk_show (SwarfDesk *self);
/* As when Swarf is quit and started again. */
void swarf_desk_restart (SwarfDesk *self);

/* Names are those of files in the folder. */
char *swarf_desk_dup_path (SwarfDesk *self, const char *name);
void swarf_desk_write (SwarfDesk *self, const char *name, const char *text);
void swarf_desk_assert_file (SwarfDesk *self, const char *name, const char *expected);
/* Writes it, opens it and waits for the verdict. */
void swarf_desk_open (SwarfDesk *self, const char *name, const char *text);
void swarf_desk_wait_for_verdict (SwarfDesk *self);
/* Until Run need not wait for them, or the machine is not idle. */
void swarf_desk_wait_for_findings (SwarfDesk *self);

/* Until the machine has taken all requests and the window has shown two snapshots since. */
void swarf_desk_refresh (SwarfDesk *self);
/* Moves the clock on, in the steps by which files are looked at. */
void swarf_desk_pass_time (SwarfDesk *self, double time_s);
/* As a button does: nothing happens if the action is disabled. */
void swarf_desk_activate (SwarfDesk *self, const char *action);
void swarf_desk_perform (SwarfDesk *self, const char *name, const char *argument);
const SwarfStatus *swarf_desk_get_status (SwarfDesk *self);
/* The child with that id in the template of the window's first widget of that type. */
gpointer swarf_desk_get_part (SwarfDesk *self, GType type, const char *id);
const char *swarf_desk_get_verdict (SwarfDesk *self);

/* Of the tab that is shown. */
SwarfEditor *swarf_desk_get_editor (SwarfDesk *self);
void swarf_desk_type (SwarfDesk *self, const char *text);
void swarf_desk_assert_text (SwarfDesk *self, const char *expected);

/* On the screen, by its label or its tooltip; or NULL. */
GtkWidget *swarf_desk_find_button (GtkWidget *root, const char *name);
void swarf_desk_press_in (SwarfDesk *self, gpointer root, const char *name);
void swarf_desk_press (SwarfDesk *self, const char *name);
GtkWidget *swarf_desk_get_focus (SwarfDesk *self);
/* The one that has the focus. */
GtkWidget *swarf_desk_get_popover (SwarfDesk *self);
/* Replaces the text of that popover's focused entry, and presses Enter. */
void swarf_desk_enter (SwarfDesk *self, const char *text);
/* Shows the window at that page. */
void swarf_desk_turn_to (SwarfDesk *self, const char *page);
