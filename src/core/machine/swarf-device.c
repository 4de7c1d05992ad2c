#include "core/machine/swarf-device.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "core/base/swarf-number.h"
#include "core/machine/swarf-signal-map.h"

/* A card that chatters must not fill the memory. */
#define MAX_NOTICES 32

void swarf_device_free (SwarfDevice *self) {
  g_clear_pointer (&self->status.fault, g_free);
  g_clear_pointer (&self->status.answer, g_free);
  g_clear_pointer (&self->status.identity, g_free);
  g_queue_clear_full (&self->status.notices, g_free);
  self->class->free (self);
}

gboolean swarf_device_read_period (const SwarfProfile *profile, const char *name, gint64 min_us, gint64 max_us,
                                   gint64 *period_us, GError **error) {
  gint64 wanted_us = llround (profile->update_period_s * G_USEC_PER_SEC);
  if (profile->update_period_s == 0.0)
    return TRUE;
  if (wanted_us < min_us || wanted_us > max_us)
    /* Translators: the first %s is a card. */
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%s: the update period must be from %s to %s s, or 0 for its own"),
                       name, swarf_number_short ((double)min_us / G_USEC_PER_SEC, 6).text,
                       swarf_number_short ((double)max_us / G_USEC_PER_SEC, 6).text);
  *period_us = wanted_us;
  return TRUE;
}

char swarf_device_get_letter (const SwarfDevice *self, int motor) {
  return (self->letters != NULL ? self->letters : SWARF_AXIS_LETTERS)[motor];
}

void swarf_device_unsettle (SwarfDevice *self) {
  self->status.at_rest = self->status.outputs_done = FALSE;
}

static char *G_GNUC_PRINTF (1, 0) dup_valid_text (const char *format, va_list arguments) {
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  return g_utf8_make_valid (text, -1);
}

gboolean swarf_device_fail (SwarfDevice *self, const char *format, ...) {
  if (self->status.link == SWARF_LINK_FAULT)
    return FALSE;
  va_list arguments;
  va_start (arguments, format);
  self->status.fault = dup_valid_text (format, arguments);
  va_end (arguments);
  self->status.link = SWARF_LINK_FAULT;
  return TRUE;
}

void swarf_device_reconnect (SwarfDevice *self) {
  g_clear_pointer (&self->status.fault, g_free);
  self->status.link = SWARF_LINK_CONNECTING;
  swarf_device_unsettle (self);
}

void swarf_device_warn (SwarfDevice *self, const char *format, ...) {
  if (self->status.notices.length >= MAX_NOTICES)
    return;
  va_list arguments;
  va_start (arguments, format);
  g_queue_push_tail (&self->status.notices, dup_valid_text (format, arguments));
  va_end (arguments);
}

static void replace_text (char **field, const char *text) {
  char *before = *field;
  *field = g_utf8_make_valid (text, -1);
  g_free (before);
}

void swarf_device_set_identity (SwarfDevice *self, const char *text) {
  replace_text (&self->status.identity, text);
}

void swarf_device_set_answer (SwarfDevice *self, gboolean is_ok, const char *text) {
  replace_text (&self->status.answer, text);
  self->status.task_has_failed = !is_ok;
}

void swarf_device_log (SwarfDevice *self, SwarfTrafficFlags flags, gconstpointer bytes, gsize n_bytes) {
  if (self->traffic != NULL && n_bytes > 0)
    swarf_traffic_add (self->traffic, flags, bytes, n_bytes);
}

const SwarfCardTask *swarf_device_info_find_task (const SwarfDeviceInfo *self, const char *id) {
  for (const SwarfCardTask *task = self->tasks; task != NULL && task->id != NULL; task++)
    if (g_str_equal (task->id, id))
      return task;
  return NULL;
}

void swarf_device_info_limit_job (const SwarfDeviceInfo *self, SwarfJob *job) {
  SwarfDeviceInfo mapped = swarf_signal_map_extend (job->profile, self);
  job->missing_abilities = ~mapped.abilities;
  job->missing_pins = mapped.missing_pins;
  job->model = self->model;
}
