/* Gets strings run by a board, once and undamaged. */
#include <glib/gi18n-lib.h>

#include "devices/ez4axis/swarf-ez4axis-private.h"

#define MAX_MISFIRES 4
/* A wait of no time. If damage turns a string's last byte into R, it is this that loses a digit. */
#define DT_GUARD "M0"

void swarf_ez4axis_load (SwarfEz4axis *self, guint board, const char *text, gboolean is_verbatim) {
  g_free (self->loaded);
  self->loaded = g_strconcat (text, self->bus.framing == SWARF_EZ4AXIS_DT && !is_verbatim ? DT_GUARD : "", NULL);
  SwarfEz4axisRequest request = { swarf_ez4axis_get_address (self, board), SWARF_EZ4AXIS_EMPTY, .acts_once = TRUE };
  swarf_ez4axis_bus_queue (&self->bus, request, self->loaded);
}

static void take_start (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  if (reply != NULL)
    self->n_misfires = 0;
  if (reply == NULL && ++self->n_misfires > MAX_MISFIRES)
    swarf_ez4axis_fail (self, "%s", _ ("Commands keep getting lost or damaged. Check the cable, then reset"));
  else
    self->run.handler (self, self->run.index, reply);
}

/* A DT frame has no number, so an R that goes unanswered cannot be sent again. Nor can one to a bank. */
static void send_run (SwarfEz4axis *self) {
  SwarfEz4axisRequest request = self->run;
  request.acts_once = request.shapes != 0;
  request.is_optional = self->bus.framing == SWARF_EZ4AXIS_DT;
  request.handler = take_start;
  swarf_ez4axis_bus_queue (&self->bus, request, "R");
}

static void take_read_back (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  if (reply != NULL && reply->is_ready && g_str_equal (reply->text, self->loaded))
    send_run (self);
  else
    take_start (self, index, NULL);
}

void swarf_ez4axis_run (SwarfEz4axis *self, SwarfEz4axisRequest run) {
  self->run = run;
  SwarfEz4axisRequest query = { run.address, SWARF_EZ4AXIS_TEXT, .is_optional = TRUE, .handler = take_read_back };
  if (self->reads_back)
    swarf_ez4axis_bus_queue (&self->bus, query, "$");
  else
    send_run (self);
}

static void free_order (gpointer data) {
  SwarfEz4axisOrder *order = data;
  g_free (order->text);
  g_free (order);
}

void swarf_ez4axis_order (SwarfEz4axis *self, SwarfEz4axisOrder order, const char *format, ...) {
  va_list arguments;
  va_start (arguments, format);
  order.text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_queue_push_tail (&self->orders, g_memdup2 (&order, sizeof order));
}

void swarf_ez4axis_order_check (SwarfEz4axis *self, SwarfEz4axisHandler check, guint index) {
  SwarfEz4axisOrder order = { .then = check, .index = index };
  g_queue_push_tail (&self->orders, g_memdup2 (&order, sizeof order));
}

void swarf_ez4axis_drop_orders (SwarfEz4axis *self) {
  g_queue_clear_full (&self->orders, free_order);
}

static void finish_order (SwarfEz4axis *self) {
  SwarfEz4axisOrder *order = g_queue_pop_head (&self->orders);
  self->is_still = FALSE;
  if (order->then != NULL)
    order->then (self, order->index, NULL);
  free_order (order);
}

/* The driver's own orders do no harm if they run twice, so one that may not have run stays first in line. In DT
 * framing a frame that has lost its R is answered too, so a blind order is always run twice. */
static void take_order_reply (SwarfEz4axis *self, guint index, const SwarfEz4axisReply *reply) {
  SwarfEz4axisOrder *order = g_queue_peek_head (&self->orders);
  if (reply != NULL && order->is_blind && self->bus.framing == SWARF_EZ4AXIS_DT)
    order->is_blind = FALSE;
  else if (reply != NULL)
    finish_order (self);
  else if (order->is_verbatim)
    swarf_ez4axis_fail_task (self, "%s", _ ("The command or its reply was damaged, so it may not have acted"));
}

void swarf_ez4axis_send_order (SwarfEz4axis *self) {
  const SwarfEz4axisOrder *order = g_queue_peek_head (&self->orders);
  SwarfEz4axisRequest run = { swarf_ez4axis_get_address (self, order->board), SWARF_EZ4AXIS_EMPTY, .acts_once = TRUE,
                              .deaf_us = order->deaf_us, .handler = take_order_reply };
  if (order->text == NULL) {
    if (self->is_still && self->has_sensed_all)
      finish_order (self);
  } else if (self->bus.framing == SWARF_EZ4AXIS_OEM) {
    g_autofree char *text = g_strconcat (order->text, "R", NULL);
    swarf_ez4axis_bus_queue (&self->bus, run, text);
  } else {
    swarf_ez4axis_load (self, order->board, order->text, order->is_verbatim);
    swarf_ez4axis_run (self, run);
  }
}
