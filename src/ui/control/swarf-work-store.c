#include "ui/control/swarf-work-store.h"

struct _SwarfWorkStore {
  char *path;
  SwarfWorkState *work;
  GThreadPool *writer; /* Of one thread, so saves keep their order. NULL: the file must be left alone. */
  GAsyncQueue *errors;
  int n_waiting; /* Atomic. */
};

static void write_state (gpointer data, gpointer user_data) {
  SwarfWorkStore *self = user_data;
  g_autoptr (SwarfWorkState) work = data;
  GError *error = NULL;
  gboolean is_newest = g_atomic_int_dec_and_test (&self->n_waiting);
  if (is_newest && !swarf_work_state_save (work, self->path, &error))
    g_async_queue_push (self->errors, error);
}

SwarfWorkStore *swarf_work_store_new (const char *path, GError **problem) {
  SwarfWorkStore *self = g_new0 (SwarfWorkStore, 1);
  self->path = g_strdup (path);
  self->errors = g_async_queue_new ();
  self->work = swarf_work_state_load (path, problem);
  if (self->work != NULL)
    self->writer = g_thread_pool_new (write_state, self, 1, FALSE, NULL);
  else
    self->work = swarf_work_state_new ();
  return self;
}

void swarf_work_store_free (SwarfWorkStore *self) {
  if (self->writer != NULL)
    g_thread_pool_free (self->writer, FALSE, TRUE);
  for (GError *error; (error = swarf_work_store_pop_error (self)) != NULL; g_error_free (error))
    g_printerr ("%s\n", error->message);
  g_async_queue_unref (self->errors);
  swarf_work_state_unref (self->work);
  g_free (self->path);
  g_free (self);
}

const char *swarf_work_store_get_path (const SwarfWorkStore *self) {
  return self->path;
}

SwarfWorkState *swarf_work_store_get (const SwarfWorkStore *self) {
  return self->work;
}

void swarf_work_store_put (SwarfWorkStore *self, SwarfWorkState *work) {
  if (work == self->work)
    return;
  swarf_work_state_unref (self->work);
  self->work = swarf_work_state_ref (work);
  if (self->writer == NULL)
    return;
  g_atomic_int_inc (&self->n_waiting);
  g_thread_pool_push (self->writer, swarf_work_state_ref (work), NULL);
}

GError *swarf_work_store_pop_error (SwarfWorkStore *self) {
  return g_async_queue_try_pop (self->errors);
}
