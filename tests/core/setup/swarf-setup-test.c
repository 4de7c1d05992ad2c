#include "core/setup/swarf-setup-test.h"

static void try_edit (SwarfShop *self, SwarfEditReader *read, const char *text) {
  g_autoptr (GError) error = NULL;
  SwarfRequest request = { 0 };
  g_string_truncate (self->log, 0);
  if (read (&request, self->status, text, &error))
    swarf_shop_request (self, request);
  else
    g_string_append_printf (self->log, "error: %s", error->message);
  swarf_shop_pass (self, 0.001);
}

void swarf_shop_edit (SwarfShop *self, SwarfEditReader *read, const char *text) {
  try_edit (self, read, text);
  if (strstr (self->log->str, "error:") != NULL)
    g_error ("%s: %s", text, self->log->str);
}

void swarf_shop_refuse_edit (SwarfShop *self, SwarfEditReader *read, const char *text, const char *cause) {
  g_autoptr (SwarfWorkState) before = swarf_work_state_ref (self->status->work);
  try_edit (self, read, text);
  swarf_assert_contains (self->log->str, "error:");
  swarf_assert_contains (self->log->str, cause);
  g_assert_true (self->status->work == before);
}

void swarf_shop_undo (SwarfShop *self) {
  g_string_truncate (self->log, 0);
  swarf_shop_ask (self, SWARF_REQUEST_UNDO);
  swarf_shop_pass (self, 0.001);
}

void swarf_shop_wait_until_lent (SwarfShop *self) {
  for (guint i = 0; i < 10000 && !self->status->is_lent; i++)
    swarf_shop_pass (self, 0.001);
  g_assert_true (self->status->is_lent);
}
