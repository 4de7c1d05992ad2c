#include "ui/toolpath/swarf-view-link.h"

#define DATA_KEY "swarf-view-link"

typedef struct {
  SwarfToolpathView *view;
  SwarfDocument *document; /* Weak. */
  SwarfPlace cursor;
  SwarfWorkState *held_work;  /* The machine's, as last seen in a hold. NULL outside one. */
  SwarfWorkState *moved_work; /* That of the job's outset, with the zeros moved as they were in its holds. Or NULL. */
  GCancellable *cancellable;  /* Of the preview with those. */
} Link;

static Link *get_link (SwarfToolpathView *view) {
  return g_object_get_data (G_OBJECT (view), DATA_KEY);
}

static void follow_cursor (Link *self) {
  SwarfPlace cursor = swarf_document_get_cursor (self->document);

  if (cursor.file == self->cursor.file && cursor.line == self->cursor.line)
    return;
  self->cursor = cursor;
  swarf_toolpath_view_select_line (self->view, cursor);
}

static void on_move_picked (SwarfToolpathView *view, guint vertex) {
  Link *self = get_link (view);

  if (self->document != NULL)
    swarf_document_show_place (self->document, swarf_toolpath_view_get_place (view, vertex));
}

/* ---- Zeros that are set in a hold ---- */

static void abandon_preview (Link *self) {
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
}

static void forget_moves (Link *self) {
  abandon_preview (self);
  g_clear_pointer (&self->moved_work, swarf_work_state_unref);
}

static void on_document_previewed (SwarfToolpathView *view) {
  forget_moves (get_link (view));
}

static void on_previewed (GObject *object, GAsyncResult *result, gpointer data) {
  g_autoptr (SwarfPreview) preview = swarf_preview_new_finish (result, NULL);

  /* Otherwise it was cancelled, and the link may be gone. */
  if (preview != NULL)
    swarf_toolpath_view_move_preview (((Link *)data)->view, preview);
}

/* Each returns whether there was a change to add. */
static gboolean add_change (double *value, double before, double after) {
  *value += after - before;
  return after != before;
}

static gboolean add_point_change (SwarfPoint *point, const SwarfPoint *before, const SwarfPoint *after) {
  gboolean has_moved = FALSE;

  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    has_moved |= add_change (&point->axis[axis], before->axis[axis], after->axis[axis]);
  return has_moved;
}

/* The state in the hold will not do as it is: it has the job's own changes, which the preview would make again. */
static gboolean add_zero_changes (SwarfWorkState *work, const SwarfWorkState *before, const SwarfWorkState *after) {
  gboolean has_moved = add_point_change (&work->g92_offset, &before->g92_offset, &after->g92_offset);

  work->g92_applied |= has_moved && after->g92_applied;
  for (guint i = 0; i < SWARF_N_WORK_SYSTEMS; i++) {
    const SwarfWorkSystem *from = &before->systems[i], *to = &after->systems[i];
    has_moved |= add_point_change (&work->systems[i].origin, &from->origin, &to->origin);
    has_moved |= add_change (&work->systems[i].rotation_deg, from->rotation_deg, to->rotation_deg);
  }
  return has_moved;
}

static void move_picture (Link *self, const SwarfJob *outset, const SwarfWorkState *work) {
  if (self->moved_work == NULL)
    self->moved_work = swarf_work_state_ref (outset->work);
  if (!add_zero_changes (swarf_work_state_edit (&self->moved_work), self->held_work, work))
    return;

  SwarfJob job = *outset;
  job.work = self->moved_work;
  abandon_preview (self);
  self->cancellable = g_cancellable_new ();
  swarf_preview_new_async (&job, SWARF_PREVIEW_GEOMETRY, NULL, self->cancellable, on_previewed, self);
}

static void follow_hold (Link *self, const SwarfStatus *status) {
  const SwarfJob *outset = swarf_document_get_job (self->document);
  gboolean is_held = (status->is_lent || status->has_held_job) && outset != NULL;

  if (is_held && self->held_work != NULL && self->held_work != status->work)
    move_picture (self, outset, status->work);
  g_clear_pointer (&self->held_work, swarf_work_state_unref);
  self->held_work = is_held ? swarf_work_state_ref (status->work) : NULL;
}

/* ---- Life ---- */

static void on_station_changed (SwarfToolpathView *view, SwarfStation *station) {
  Link *self = get_link (view);

  if (self->document == NULL)
    return;
  follow_cursor (self);
  follow_hold (self, swarf_station_get_status (station));
}

static void free_link (gpointer data) {
  Link *self = data;

  forget_moves (self);
  g_clear_pointer (&self->held_work, swarf_work_state_unref);
  g_clear_weak_pointer (&self->document);
  g_free (self);
}

void swarf_view_link_attach (SwarfToolpathView *view, SwarfStation *station, SwarfDocument *document) {
  Link *self = g_new0 (Link, 1);

  self->view = view;
  g_set_weak_pointer (&self->document, document);
  g_object_set_data_full (G_OBJECT (view), DATA_KEY, self, free_link);
  g_signal_connect (view, "move-picked", G_CALLBACK (on_move_picked), NULL);
  g_signal_connect_object (station, "changed", G_CALLBACK (on_station_changed), view, G_CONNECT_SWAPPED);
  g_signal_connect_object (document, "previewed", G_CALLBACK (on_document_previewed), view, G_CONNECT_SWAPPED);
}
