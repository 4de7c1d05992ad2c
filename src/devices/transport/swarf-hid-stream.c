#include "devices/transport/swarf-hid-stream.h"

#include "devices/transport/swarf-hid-frame.h"

typedef struct {
  SwarfTransport transport;
  SwarfTransport *stream;
  GByteArray *arrived;
} SwarfHidStream;

static SwarfTransportState stream_open (SwarfTransport *transport, gint64 now_us, GError **error) {
  SwarfHidStream *self = (SwarfHidStream *)transport;
  if (self->stream->state == SWARF_TRANSPORT_CLOSED)
    swarf_transport_open (self->stream);
  swarf_transport_receive (self->stream, now_us, self->arrived, error);
  return self->stream->state;
}

static gssize stream_read (SwarfTransport *transport, gint64 now_us, guint8 *bytes, gsize n_bytes, GError **error) {
  SwarfHidStream *self = (SwarfHidStream *)transport;
  /* The flush sends the rest of a frame that the stream took only in part. */
  if (!swarf_transport_flush (self->stream, error) ||
      !swarf_transport_receive (self->stream, now_us, self->arrived, error))
    return -1;
  gsize n_read = 0;
  while (n_read + SWARF_HID_REPORT_BYTES <= n_bytes && swarf_hid_frame_take (self->arrived, bytes + n_read))
    n_read += SWARF_HID_REPORT_BYTES;
  return (gssize)n_read;
}

static gssize stream_write (SwarfTransport *transport, const guint8 *bytes, gsize n_bytes, GError **error) {
  SwarfHidStream *self = (SwarfHidStream *)transport;
  gsize n_taken = self->stream->unsent->len == 0 ? n_bytes - n_bytes % SWARF_HID_REPORT_BYTES : 0;
  for (gsize i = 0; i < n_taken; i += SWARF_HID_REPORT_BYTES)
    swarf_hid_frame_append (self->stream->unsent, bytes + i);
  return swarf_transport_flush (self->stream, error) ? (gssize)n_taken : -1;
}

static void stream_close (SwarfTransport *transport) {
  SwarfHidStream *self = (SwarfHidStream *)transport;
  swarf_transport_close (self->stream);
  g_byte_array_set_size (self->arrived, 0);
}

static void stream_clear (SwarfTransport *transport) {
  SwarfHidStream *self = (SwarfHidStream *)transport;
  swarf_transport_free (self->stream);
  g_byte_array_unref (self->arrived);
}

static const SwarfTransportClass stream_class = { stream_open, stream_read, stream_write, stream_close, stream_clear };

SwarfTransport *swarf_hid_stream_new (SwarfTransport *stream) {
  SwarfHidStream *self = swarf_transport_alloc (&stream_class, sizeof (SwarfHidStream), stream->name);
  self->transport.is_hid = TRUE;
  self->stream = stream;
  self->arrived = g_byte_array_new ();
  return &self->transport;
}
