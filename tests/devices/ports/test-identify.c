/* Identifying each card's emulator in simulated time, with every other card's greeting in the way. */
#include "devices/ports/swarf-identify.h"
#include "devices/swarf-devices.h"
#include "devices/transport/swarf-emulator-link.h"
#include "support/swarf-test-support.h"

#define LONGEST_US (30 * G_TIME_SPAN_SECOND)

static SwarfEmulator *create_emulator (const char *id) {
  g_autoptr (SwarfProfile) profile = swarf_test_profile_new (NULL);
  SwarfEmulator *emulator = swarf_devices_create_emulator (id, profile, NULL);
  /* It was switched on a while ago, so nobody hears its banner. */
  swarf_emulator_advance (emulator, -G_TIME_SPAN_SECOND);
  swarf_emulator_advance (emulator, 0);
  return emulator;
}

static SwarfFinding identify (SwarfEmulator *emulator, const SwarfCard *owner, GError **error) {
  g_autoptr (SwarfIdentify) identifier = swarf_identify_new (swarf_emulator_link_new (emulator), owner);
  SwarfFinding finding;
  for (gint64 now_us = 0; !swarf_identify_poll (identifier, now_us, &finding, error); now_us += 5000)
    g_assert_cmpint (now_us, <, LONGEST_US);
  g_assert_cmpmem (&emulator->motors, sizeof (SwarfSteps), &(SwarfSteps){ 0 }, sizeof (SwarfSteps));
  g_assert_cmpint (emulator->outputs.spindle.direction, ==, SWARF_SPINDLE_OFF);
  return finding;
}

static void test_card (gconstpointer data) {
  const SwarfCard *card = data;
  g_autoptr (SwarfEmulator) emulator = create_emulator (card->id);
  g_autoptr (GError) error = NULL;
  SwarfFinding finding = identify (emulator, card->greeting->needs_usb_id ? card : NULL, &error);
  g_assert_no_error (error);
  g_assert_true (finding.card == card);
  g_assert_true (finding.has_answered);
  g_assert_cmpuint (finding.baud, ==, emulator->baud);
}

/* Its ids may stand for a card that is silent, but nothing else does. */
static void test_silence (gconstpointer data) {
  const SwarfCard *card = data;
  g_autoptr (SwarfEmulator) emulator = create_emulator (card->id), other = create_emulator (card->id);
  g_autoptr (GError) error = NULL;
  swarf_emulator_inject (emulator, SWARF_EMULATOR_SILENCE);
  g_assert_null (identify (emulator, NULL, &error).card);
  swarf_assert_contains (error->message, "No card answers");
  swarf_emulator_inject (other, SWARF_EMULATOR_SILENCE);
  SwarfFinding finding = identify (other, card, NULL);
  g_assert_true (finding.card == card);
  g_assert_false (finding.has_answered);
}

static void spoil_replies (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  if (direction == SWARF_WIRE_TO_HOST)
    memset (bytes->data, '#', bytes->len);
}

static void test_stranger (gconstpointer data) {
  g_autoptr (SwarfEmulator) emulator = create_emulator (((const SwarfCard *)data)->id);
  g_autoptr (GError) error = NULL;
  emulator->tap = spoil_replies;
  g_assert_null (identify (emulator, NULL, &error).card);
  swarf_assert_contains (error->message, "Something answers");
}

static void refuse_bytes (SwarfWireDirection direction, GByteArray *bytes, gpointer data) {
  g_assert_cmpint (direction, !=, SWARF_WIRE_TO_CARD);
}

/* It could be a keyboard. */
static void test_unknown_hid_is_sent_nothing (void) {
  g_autoptr (SwarfEmulator) emulator = create_emulator ("ace-g3");
  g_autoptr (GError) error = NULL;
  emulator->tap = refuse_bytes;
  g_assert_null (identify (emulator, NULL, &error).card);
  swarf_assert_contains (error->message, "USB ids");
}

static void add_test (const SwarfCard *card, const char *name, GTestDataFunc run) {
  g_autofree char *path = g_strdup_printf ("/identify/%s/%s", card->id, name);
  g_test_add_data_func (path, card, run);
}

int main (int argc, char **argv) {
  swarf_test_init_isolated (&argc, &argv);
  for (guint i = 0; swarf_devices_get_card (i) != NULL; i++) {
    const SwarfCard *card = swarf_devices_get_card (i);
    if (card->greeting == NULL)
      continue;
    add_test (card, "answers", test_card);
    add_test (card, "is-silent", test_silence);
    if (!card->greeting->needs_usb_id)
      add_test (card, "is-a-stranger", test_stranger);
  }
  g_test_add_func ("/identify/unknown-hid-is-sent-nothing", test_unknown_hid_is_sent_nothing);
  return g_test_run ();
}
