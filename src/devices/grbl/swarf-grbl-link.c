#include "devices/grbl/swarf-grbl-link.h"

#include "core/motion/swarf-vector.h"

#define MAX_LINE_BYTES 1024
#define MAX_TEXT_BYTES 65536

void swarf_grbl_link_init (SwarfGrblLink *self, SwarfDevice *device, SwarfTransport *transport) {
  *self = (SwarfGrblLink){ device, transport, swarf_grbl_board_parse (""), .text = g_string_new (NULL),
                           .received = g_byte_array_new () };
}

void swarf_grbl_link_clear (SwarfGrblLink *self) {
  swarf_grbl_link_forget (self);
  swarf_transport_free (self->transport);
  g_free (self->answered);
  g_free (self->report_line);
  g_string_free (self->text, TRUE);
  g_byte_array_unref (self->received);
}

void swarf_grbl_link_open (SwarfGrblLink *self) {
  swarf_transport_open (self->transport);
  g_byte_array_set_size (self->received, 0);
  swarf_grbl_link_start_over (self);
}

void swarf_grbl_link_forget (SwarfGrblLink *self) {
  g_queue_clear_full (&self->unanswered, g_free);
  self->n_unanswered_bytes = 0;
  self->n_alike = 0;
}

void swarf_grbl_link_start_over (SwarfGrblLink *self) {
  swarf_grbl_link_forget (self);
  self->has_offset = self->has_position = FALSE;
  self->n_silent_polls = 0;
}

gboolean swarf_grbl_link_receive (SwarfGrblLink *self, gint64 now_us, GError **error) {
  self->now_us = now_us;
  return self->transport->state == SWARF_TRANSPORT_CLOSED ||
         swarf_transport_receive (self->transport, now_us, self->received, error);
}

/* $13 leaves the angles alone, except in Grbl's forks, which are not told apart. */
SwarfPoint swarf_grbl_link_to_mm (const SwarfGrblLink *self, SwarfPoint reported) {
  for (int axis = 0; axis < SWARF_N_LINEAR_AXES && self->board.reports_inches; axis++)
    reported.axis[axis] *= SWARF_MM_PER_INCH;
  return reported;
}

static void take_report (SwarfGrblLink *self, const SwarfGrblReport *report) {
  gboolean is_alike =
      report->state == self->report.state && swarf_point_equal (&report->position, &self->report.position);
  /* A report that was late may be older than what was last sent. */
  self->n_alike = MIN (is_alike ? self->n_alike + 1 : 1, self->n_polls);
  self->n_silent_polls = 0;
  self->report = *report;
  if (report->has_offset) {
    self->offset = report->offset;
    self->has_offset = TRUE;
  }
  self->has_position = self->has_offset || !report->is_work_position;
  self->position_mm = swarf_grbl_link_to_mm (
      self, swarf_vector_add (&report->position, report->is_work_position ? 1.0 : 0.0, &self->offset));
}

static void take_answer (SwarfGrblLink *self) {
  g_free (self->answered);
  self->answered = g_queue_pop_head (&self->unanswered);
  if (self->answered != NULL)
    self->n_unanswered_bytes -= strlen (self->answered) + 1;
  self->n_alike = self->n_silent_polls = 0;
}

/* A byte that is not text becomes one that is in no number or name. */
static char *cut_line (SwarfGrblLink *self) {
  GByteArray *bytes = self->received;
  guint start = 0, end = 0;
  for (; end < bytes->len && end - start < MAX_LINE_BYTES; end++) {
    if (bytes->data[end] == '\r' || bytes->data[end] == '\n') {
      if (end > start)
        break;
      start++;
    } else if (bytes->data[end] == '\0') {
      bytes->data[end] = 0xFF;
    }
  }
  char *line = end < bytes->len ? g_strndup ((char *)bytes->data + start, end - start) : NULL;
  guint n_used = line != NULL ? end : start;
  if (n_used > 0)
    g_byte_array_remove_range (bytes, 0, n_used);
  return line;
}

gboolean swarf_grbl_link_next (SwarfGrblLink *self, SwarfGrblMessage *message) {
  g_autofree char *line = cut_line (self);
  if (line == NULL)
    return FALSE;
  *message = swarf_grbl_decode (line);
  gboolean is_report = message->kind == SWARF_GRBL_REPORT;
  swarf_device_log (self->device, SWARF_TRAFFIC_FROM_CARD | (is_report ? SWARF_TRAFFIC_ROUTINE : 0), line,
                    strlen (line));
  if (is_report) {
    take_report (self, &message->report);
    g_free (self->report_line);
    self->report_line = g_steal_pointer (&line);
  } else if (message->kind == SWARF_GRBL_OK || message->kind == SWARF_GRBL_ERROR) {
    take_answer (self);
  } else if (self->text->len < MAX_TEXT_BYTES) {
    g_string_append_printf (self->text, "%s\n", line);
  }
  return TRUE;
}

gboolean swarf_grbl_link_has_room (const SwarfGrblLink *self, const char *line) {
  return swarf_grbl_link_is_answered (self) || self->n_unanswered_bytes + strlen (line) < self->board.n_buffer_bytes;
}

void swarf_grbl_link_send (SwarfGrblLink *self, const char *line) {
  gsize length = strlen (line);
  swarf_device_log (self->device, SWARF_TRAFFIC_TO_CARD, line, length);
  swarf_transport_send (self->transport, line, length);
  swarf_transport_send (self->transport, "\n", 1);
  g_queue_push_tail (&self->unanswered, g_strdup (line));
  self->n_unanswered_bytes += length + 1;
  self->n_alike = self->n_polls = 0;
}

static void send_byte (SwarfGrblLink *self, guint8 byte, SwarfTrafficFlags flags) {
  swarf_device_log (self->device, flags | (g_ascii_isprint (byte) ? 0 : SWARF_TRAFFIC_BINARY), &byte, 1);
  swarf_transport_send (self->transport, &byte, 1);
}

void swarf_grbl_link_send_realtime (SwarfGrblLink *self, SwarfGrblRealtime byte) {
  send_byte (self, byte, SWARF_TRAFFIC_TO_CARD);
  self->n_alike = self->n_polls = 0;
}

void swarf_grbl_link_poll_if_due (SwarfGrblLink *self) {
  if (self->now_us < self->poll_due_us || self->transport->state != SWARF_TRANSPORT_OPEN)
    return;
  send_byte (self, SWARF_GRBL_POLL, SWARF_TRAFFIC_ROUTINE);
  self->poll_due_us = self->now_us + SWARF_GRBL_POLL_US;
  self->n_polls = MIN (self->n_polls + 1, G_MAXINT);
  self->n_silent_polls++;
}

void swarf_grbl_link_hurry (SwarfGrblLink *self) {
  self->poll_due_us = self->now_us;
}
