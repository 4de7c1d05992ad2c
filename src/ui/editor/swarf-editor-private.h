/* swarf-editor-private.h: what swarf-editor.c shares with swarf-editor-list.c. */
#pragma once

#include "core/gcode/swarf-revisions.h"
#include "ui/editor/swarf-editor.h"
#include "ui/editor/swarf-line-marks.h"

/* How far down the view a line lands when it is scrolled to: what comes next matters more than what is done. */
#define SWARF_LANDING_SHARE 0.25

/* A large program is a virtual list: the buffer holds a window of its lines, which moves with the view. */
typedef struct {
  SwarfRevisions *revisions; /* NULL if the buffer holds all of the program. */
  guint n_lines;             /* Of the source, in the window. */
  gboolean reaches_end;
  const char *obstacle; /* Why this window cannot be edited, or NULL. */
  guint edited_line;    /* Typing on in it is one step of undo. */
  gboolean is_scrolling;
  double drag_start;
  GCancellable *replacing;
} SwarfEditorList;

struct _SwarfEditor {
  AdwBin parent_instance;
  GtkTextView *view;
  GtkScrolledWindow *scroller;
  GtkAdjustment *scroll; /* Of the buffer, in pixels. */
  GtkWidget *list_box, *list_scrollbar;
  GtkAdjustment *list_scroll; /* Of a large program: how many lines are above the view. */
  GtkLabel *notice;

  GtkTextBuffer *buffer;
  SwarfLineMarks *marks;
  SwarfSource *source;
  gboolean is_ahead; /* The buffer has edits that the source lacks. */
  SwarfEditorList list;
  guint first_line, current_line;
  gboolean is_read_only, is_filling, is_modified, follows;
  gboolean is_new_input; /* Typed or pasted, as against put back by an undo, which must never be refused. */

  int wanted_row; /* Of the buffer, until it has been scrolled to. */
  int landed_row; /* That was last scrolled to. */
  GtkTextMark *target;
  double view_height_px;
  guint scroll_source;
};

/* Replaces the buffer's text, which is no edit. */
void swarf_editor_fill (SwarfEditor *self, const char *text, guint first_line);
/* NULL goes back to what there is to say of the list, if anything. */
void swarf_editor_show_notice (SwarfEditor *self, const char *text);
void swarf_editor_show_lock (SwarfEditor *self);
void swarf_editor_report_edit (SwarfEditor *self);

void swarf_editor_list_attach (SwarfEditor *self);
/* Shows the editor's source from its start. */
void swarf_editor_list_open (SwarfEditor *self);
void swarf_editor_list_clear (SwarfEditorList *list);
/* Brings a line into the window, and into view if the view has a size. */
void swarf_editor_list_reveal (SwarfEditor *self, guint line);
/* Puts the window's edits into the source. */
void swarf_editor_list_take_edit (SwarfEditor *self);
void swarf_editor_list_undo (SwarfEditor *self, gboolean backward);
