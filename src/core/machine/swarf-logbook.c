#include "core/machine/swarf-logbook.h"

#include "core/profile/swarf-stored-file.h"

#define FORMAT 1
#define GROUP "service"
#define AT(field) G_STRUCT_OFFSET (SwarfService, field)

static const struct {
  const char *key;
  gsize offset;
} fields[] = {
  { "seconds", AT (total.time_s) },
  { "millimetres", AT (total.distance_mm) },
  { "jobs", AT (total.n_finished) },
  { "seconds-at-service", AT (at_service.time_s) },
  { "millimetres-at-service", AT (at_service.distance_mm) },
  { "jobs-at-service", AT (at_service.n_finished) },
  { "seconds-unoiled", AT (unoiled_s) },
};

struct _SwarfLogbook {
  char *path, *text; /* As it was read. */
  SwarfService service;
  GThreadPool *writer; /* Of one thread, so saves keep their order. NULL: the file must be left alone. */
  GAsyncQueue *errors;
};

char *swarf_logbook_dup_path (const SwarfProfile *profile, gboolean for_simulator) {
  return g_build_filename (g_get_user_state_dir (), "swarf", swarf_profile_get_folder_name (profile),
                           for_simulator ? "simulator-service.ini" : "card-service.ini", NULL);
}

static gboolean read_file (SwarfLogbook *self, GError **error) {
  g_auto (SwarfStoredFile) file = { 0 };
  self->text = swarf_stored_file_load_optional (self->path, error);
  gboolean is_good =
      self->text != NULL && swarf_stored_file_parse (&file, self->text, self->path, GROUP, FORMAT, error);
  for (gsize i = 0; is_good && i < G_N_ELEMENTS (fields); i++)
    is_good = swarf_stored_file_read_numbers (&file, GROUP, fields[i].key,
                                              G_STRUCT_MEMBER_P (&self->service, fields[i].offset), 1, error);
  return is_good;
}

static void write_file (gpointer data, gpointer user_data) {
  SwarfLogbook *self = user_data;
  g_autofree SwarfService *service = data;
  g_auto (SwarfStoredFile) file = { 0 };
  GError *error = NULL;
  swarf_stored_file_parse (&file, self->text, self->path, GROUP, FORMAT, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    swarf_stored_file_write_numbers (&file, GROUP, fields[i].key, G_STRUCT_MEMBER_P (service, fields[i].offset), 1);
  if (!swarf_stored_file_save (&file, self->path, &error))
    g_async_queue_push (self->errors, error);
}

SwarfLogbook *swarf_logbook_new (const char *path) {
  SwarfLogbook *self = g_atomic_rc_box_new0 (SwarfLogbook);
  GError *error = NULL;
  self->path = g_strdup (path);
  self->errors = g_async_queue_new_full ((GDestroyNotify)g_error_free);
  if (read_file (self, &error)) {
    self->writer = g_thread_pool_new (write_file, self, 1, FALSE, NULL);
  } else {
    self->service = (SwarfService){ 0 };
    g_async_queue_push (self->errors, error);
  }
  return self;
}

SwarfLogbook *swarf_logbook_ref (SwarfLogbook *self) {
  return g_atomic_rc_box_acquire (self);
}

static void clear_logbook (gpointer data) {
  SwarfLogbook *self = data;
  if (self->writer != NULL)
    g_thread_pool_free (self->writer, FALSE, TRUE);
  g_async_queue_unref (self->errors);
  g_free (self->path);
  g_free (self->text);
}

void swarf_logbook_unref (SwarfLogbook *self) {
  g_atomic_rc_box_release_full (self, clear_logbook);
}

const char *swarf_logbook_get_path (const SwarfLogbook *self) {
  return self->path;
}

SwarfService swarf_logbook_get (const SwarfLogbook *self) {
  return self->service;
}

void swarf_logbook_put (SwarfLogbook *self, const SwarfService *service) {
  gboolean is_new = FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++) {
    double *kept = G_STRUCT_MEMBER_P (&self->service, fields[i].offset);
    is_new |= *kept != G_STRUCT_MEMBER (double, service, fields[i].offset);
    *kept = G_STRUCT_MEMBER (double, service, fields[i].offset);
  }
  if (is_new && self->writer != NULL)
    g_thread_pool_push (self->writer, g_memdup2 (service, sizeof *service), NULL);
}

GError *swarf_logbook_pop_error (SwarfLogbook *self) {
  return g_async_queue_try_pop (self->errors);
}
