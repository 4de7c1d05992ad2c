/* swarf-view-private.h: what the files of the toolpath view share. swarf-toolpath-view.c is the widget and its frames,
 * swarf-view-steering.c moves its camera, and swarf-view-contents.c keeps its scene. */
#pragma once

#include "gl/swarf-renderer.h"
#include "ui/toolpath/swarf-dimension-labels.h"
#include "ui/toolpath/swarf-toolpath-view.h"

struct _SwarfToolpathView {
  AdwBin parent_instance;
  GtkStack *stack;
  GtkGLArea *area;
  GtkLabel *grid_label, *legend;
  SwarfDimensionLabels *dimension_labels;
  GtkPopover *options;
  GtkWidget *first_option, *wrap_option;
  GtkWidget *no_gl_page;
  GtkLabel *no_gl_label;

  SwarfRenderer *renderer; /* NULL without GL. */
  SwarfScene scene;        /* It holds a reference to all that is counted. */
  SwarfPalette palette;
  GActionGroup *choices;
  SwarfProfile *profile; /* That the look follows; NULL until the first status. */
  SwarfPreview *preview; /* The scene's figure is of an earlier one until its own has been made. */
  GCancellable *making, *picking;
  SwarfPlace selected;
  struct {
    vec3 tip_mm;
    float turn_deg;
    SwarfTool tool;
  } machine;
  vec3 drawn_tool_mm;
  gboolean is_frame_due;
  guint rest_source;

  gboolean fits_job;  /* Or else the machine. */
  gboolean keeps_fit; /* Until the operator steers. */
};

void swarf_view_draw_now (SwarfToolpathView *self);
/* For what nobody is waiting for. */
void swarf_view_draw_after_rest (SwarfToolpathView *self);
/* Sets the labels that lie over the picture. */
void swarf_view_show_notes (SwarfToolpathView *self);
void swarf_view_follow_style (SwarfToolpathView *self);

void swarf_view_install_steering (GtkWidgetClass *widget_class);
void swarf_view_attach_steering (SwarfToolpathView *self);
void swarf_view_apply_fit (SwarfToolpathView *self);
/* Fits, and draws. */
void swarf_view_show_camera (SwarfToolpathView *self);
void swarf_view_set_posture (SwarfToolpathView *self, SwarfPosture posture);
/* If the operator wants that. Returns whether the camera moved. */
gboolean swarf_view_keep_tool_in_sight (SwarfToolpathView *self);

void swarf_view_follow_choices (SwarfToolpathView *self, const char *name);
void swarf_view_clear_contents (SwarfToolpathView *self);
