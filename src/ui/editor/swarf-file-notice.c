#include "ui/editor/swarf-file-notice.h"

#include <glib/gi18n-lib.h>

#include "ui/widgets/swarf-widgets.h"

#define N_BUTTONS 2

typedef struct {
  const char *text;
  gboolean is_urgent;
  struct {
    const char *label, *action;
  } buttons[N_BUTTONS];
} Notice;

static const Notice changing = { N_ ("The file is being written…"), TRUE };
static const Notice changed = {
  N_ ("The file has changed on disk"),
  TRUE,
  { { N_ ("Reload"), "file.reload" }, { N_ ("Keep Mine"), "file.keep" } },
};
static const Notice gone = { N_ ("The file is gone from the disk"), TRUE, { { N_ ("Keep Mine"), "file.keep" } } };
static const Notice browsing = { N_ ("Not following the job"), FALSE, { { N_ ("Follow"), "edit.follow" } } };
static const Notice called = { N_ ("A called file"), FALSE, { { N_ ("Close"), "file.close" } } };
static const Notice draft = {
  N_ ("A job reads this file from the disk"),
  FALSE,
  { { N_ ("Save"), "file.save" }, { N_ ("Close"), "file.close" } },
};

struct _SwarfFileNotice {
  GtkBox parent_instance;
  GtkLabel *label;
  GtkButton *buttons[N_BUTTONS];
  const Notice *shown;
};

G_DEFINE_FINAL_TYPE (SwarfFileNotice, swarf_file_notice, GTK_TYPE_BOX)

static const Notice *choose (SwarfDocument *document, gboolean is_browsing) {
  static const Notice *const of_disk[] = {
    [SWARF_DISK_CHANGING] = &changing,
    [SWARF_DISK_CHANGED] = &changed,
    [SWARF_DISK_GONE] = &gone,
  };
  SwarfSheet *sheet = swarf_document_get_shown (document);
  SwarfDisk disk = swarf_sheet_get_watch (sheet)->disk;
  if (is_browsing)
    return &browsing;
  if (disk != SWARF_DISK_SAME || sheet == swarf_document_get_program (document))
    return of_disk[disk];
  return swarf_sheet_is_modified (sheet) ? &draft : &called;
}

void swarf_file_notice_show (SwarfFileNotice *self, SwarfDocument *document, gboolean is_browsing) {
  const Notice *notice = choose (document, is_browsing);
  if (notice == self->shown)
    return;
  self->shown = notice;
  gtk_widget_set_visible (GTK_WIDGET (self), notice != NULL);
  if (notice == NULL)
    return;
  gtk_label_set_text (self->label, _ (notice->text));
  swarf_widget_set_class (self, "urgent", notice->is_urgent);
  swarf_widget_shield (self);
  for (guint i = 0; i < N_BUTTONS; i++) {
    const char *label = notice->buttons[i].label;
    gtk_widget_set_visible (GTK_WIDGET (self->buttons[i]), label != NULL);
    gtk_button_set_label (self->buttons[i], label != NULL ? _ (label) : "");
    gtk_actionable_set_action_name (GTK_ACTIONABLE (self->buttons[i]), notice->buttons[i].action);
  }
}

static void swarf_file_notice_class_init (SwarfFileNoticeClass *klass) {
}

static void swarf_file_notice_init (SwarfFileNotice *self) {
  self->label = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "xalign", 0.0, "hexpand", TRUE, "max-width-chars", 1, NULL);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->label));
  for (guint i = 0; i < N_BUTTONS; i++) {
    self->buttons[i] = g_object_new (GTK_TYPE_BUTTON, "focus-on-click", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->buttons[i]));
  }
  gtk_widget_add_css_class (GTK_WIDGET (self), "file-notice");
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
}
