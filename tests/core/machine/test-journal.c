/* What the journal holds as jobs run and end, and taking a job up from it. */
#include <glib/gstdio.h>

#include "core/machine/swarf-briefing.h"
#include "core/machine/swarf-shop.h"

/* Lines 4 to 7 each cut 10 mm further along X. */
#define PROGRAM "G21 M61 Q3\nM3 S9000\nG0 Z5\nG1 X10 Z-1 F1200\nX20\nX30\nX40\nG0 Z5\nM2\n"

static SwarfJournal *connect_journal (SwarfShop *shop, const char *path) {
  g_autoptr (GError) problem = NULL;
  shop->journal = swarf_journal_new (path, SWARF_JOURNAL_PERIOD_US, &problem);
  g_assert_no_error (problem);
  swarf_shop_connect (shop, NULL);
  return shop->journal;
}

static SwarfJournal *connect_new_journal (SwarfShop *shop) {
  g_autofree char *path = swarf_test_write_file ("journal.ini", "", -1);
  g_assert_no_errno (g_remove (path));
  return connect_journal (shop, path);
}

/* What another process would find now. */
static SwarfBookmark *read_disk (SwarfJournal *journal) {
  g_autoptr (GError) error = NULL;
  swarf_journal_flush (journal);
  SwarfBookmark *bookmark = swarf_bookmark_load (swarf_journal_get_path (journal), &error);
  g_assert_no_error (error);
  return bookmark;
}

/* A card tells of a move only once it has finished it, so the line may be the one before; never the one after. */
static void assert_disk (SwarfJournal *journal, gboolean was_interrupted, guint line_under_way) {
  g_autoptr (SwarfBookmark) bookmark = read_disk (journal);
  g_assert_nonnull (bookmark);
  g_assert_cmpint (bookmark->was_interrupted, ==, was_interrupted);
  g_assert_cmpuint (bookmark->restart.line, <=, line_under_way);
  g_assert_cmpuint (bookmark->restart.line, >=, line_under_way - 1);
  g_assert_cmpstr (bookmark->program, ==, "job.nc");
  g_assert_cmpuint (bookmark->work->tool_in_spindle, ==, 3);
}

static void test_follows_and_finishes (SwarfShop *shop) {
  g_autoptr (SwarfJournal) journal = connect_new_journal (shop);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, PROGRAM);
  for (guint line = 5; line <= 7; line++) {
    swarf_shop_wait_for_x (shop, 10.0 * (line - 4) + 8.0);
    assert_disk (journal, TRUE, line);
    g_assert_null (swarf_journal_dup_bookmark (journal));
  }
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_null (read_disk (journal));
  g_assert_null (swarf_journal_dup_bookmark (journal));
}

static void stop_at_x (SwarfShop *shop, double x_mm) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, PROGRAM);
  swarf_shop_wait_for_x (shop, x_mm);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static void test_only_a_job_replaces_it (SwarfShop *shop) {
  g_autoptr (SwarfJournal) journal = connect_new_journal (shop);
  stop_at_x (shop, 13.0);
  assert_disk (journal, FALSE, 5);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G0 Z9");
  swarf_shop_fail (shop, "G0 X5000\nM2\n", "travel");
  assert_disk (journal, FALSE, 5);
  swarf_shop_finish (shop, SWARF_REQUEST_RUN, "G0 Z1\nM2\n");
  g_assert_null (read_disk (journal));
}

static void test_discard (SwarfShop *shop) {
  g_autoptr (SwarfJournal) journal = connect_new_journal (shop);
  stop_at_x (shop, 13.0);
  swarf_journal_discard (journal);
  swarf_shop_pass (shop, 0.01);
  g_assert_null (read_disk (journal));
}

static void test_typed_line_in_a_hold (SwarfShop *shop) {
  g_autoptr (SwarfJournal) journal = connect_new_journal (shop);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, PROGRAM);
  swarf_shop_wait_for_x (shop, 22.0);
  swarf_shop_ask (shop, SWARF_REQUEST_HOLD);
  while (!shop->status->is_lent)
    swarf_shop_pass (shop, 0.01);
  swarf_shop_start (shop, SWARF_REQUEST_MDI, "G0 Z20");
  swarf_shop_pass (shop, 0.1);
  g_assert_true (swarf_status_has_job (shop->status));
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  assert_disk (journal, TRUE, 6);
}

static void assert_refused (SwarfShop *shop, const char *text, const SwarfBookmark *bookmark, const char *reason) {
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", text);
  g_autoptr (SwarfBriefing) briefing = swarf_briefing_new_at_bookmark (shop->status, source, bookmark, NULL);
  g_autoptr (GError) error = NULL;
  g_assert_false (swarf_briefing_can_start (briefing, &error));
  swarf_assert_contains (error->message, reason);
}

static void test_card_vanishes_and_comes_back (SwarfShop *shop) {
  g_autoptr (SwarfJournal) journal = connect_new_journal (shop);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, PROGRAM);
  swarf_shop_wait_for_x (shop, 28.0);
  swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  assert_disk (journal, TRUE, 6);

  if (shop->emulator != NULL)
    swarf_emulator_mend (shop->emulator);
  swarf_shop_connect (shop, NULL);
  swarf_shop_assert_still (shop);
  g_assert_false (shop->status->position_trusted);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  g_autoptr (SwarfBookmark) bookmark = read_disk (journal);
  assert_refused (shop, PROGRAM, bookmark, "Home the machine");
  swarf_shop_ask (shop, SWARF_REQUEST_CONFIRM_POSITION);
  assert_refused (shop, PROGRAM, bookmark, "Home the machine");

  SwarfPoint motors = swarf_shop_get_motors (shop), shown = shop->status->machine_position;
  g_autofree char *to_zero =
      g_strdup_printf ("G0 X%f Z%f", shown.axis[0] - motors.axis[0], shown.axis[2] - motors.axis[2]);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, to_zero);
  swarf_shop_ask (shop, SWARF_REQUEST_HOME_HERE);
  assert_refused (shop, PROGRAM "(edited)\n", bookmark, "not the text that ran");
  swarf_shop_assert_still (shop);

  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", PROGRAM);
  g_autoptr (SwarfBriefing) briefing = swarf_briefing_new_at_bookmark (shop->status, source, bookmark, NULL);
  g_assert_true (swarf_briefing_can_start (briefing, NULL));
  g_array_set_size (shop->motors, 0);
  swarf_shop_request (shop, swarf_briefing_make_start (briefing, source));
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 40, 0, 5);
  /* It is in the material from no later than the start of the line that was cut short, and not on line 4 again. */
  guint first = 0;
  while (g_array_index (shop->motors, SwarfPoint, first).axis[SWARF_AXIS_Z] > -0.99)
    first++;
  g_assert_cmpfloat (g_array_index (shop->motors, SwarfPoint, first).axis[SWARF_AXIS_X], <=, 20.01);
  g_assert_cmpfloat (g_array_index (shop->motors, SwarfPoint, first).axis[SWARF_AXIS_X], >=, 9.99);
  g_assert_null (read_disk (journal));
}

/* Each lap cuts 10 mm and then calls that place X0. The journal is of the first lap, and the work state of the second.
 */
static void test_crash_between_two_saves (SwarfShop *shop) {
  static const char laps[] = "G21 F1200\no1 repeat [3]\nG1 X10\nG92 X0\no1 endrepeat\nG92.1\nM2\n";
  g_autoptr (SwarfJournal) before = connect_new_journal (shop);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, laps);
  swarf_shop_wait_for_x (shop, 8.0);
  swarf_journal_flush (before);
  g_autofree char *text = swarf_text_load (swarf_journal_get_path (before), NULL, NULL, NULL);
  g_autofree char *path = swarf_test_write_file ("crashed.ini", text, -1);
  swarf_shop_wait_for_x (shop, 18.0);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_finish (shop, SWARF_REQUEST_MDI, "G53 G0 X0");

  g_autoptr (SwarfJournal) after = connect_journal (shop, path);
  swarf_journal_reconcile (after, shop->status->work);
  swarf_shop_ask (shop, SWARF_REQUEST_HOME_HERE);
  g_autoptr (SwarfBookmark) bookmark = read_disk (after);
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", laps);
  g_autoptr (SwarfBriefing) briefing = swarf_briefing_new_at_bookmark (shop->status, source, bookmark, NULL);
  swarf_shop_request (shop, swarf_briefing_make_start (briefing, source));
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 30, 0, 0);
}

static void test_bad_file_is_left (SwarfShop *shop) {
  static const char newer[] = "[journal]\nformat=2\n";
  g_autofree char *path = swarf_test_write_file ("journal.ini", newer, -1);
  g_autoptr (GError) problem = NULL;
  g_autoptr (SwarfJournal) journal = shop->journal = swarf_journal_new (path, 0, &problem);
  swarf_assert_contains (problem->message, "journal.ini:2: error: [journal] format: A newer Swarf");
  swarf_shop_connect (shop, NULL);
  stop_at_x (shop, 13.0);
  g_autoptr (SwarfBookmark) in_memory = swarf_journal_dup_bookmark (journal);
  g_assert_nonnull (in_memory);
  swarf_journal_discard (journal);
  swarf_journal_flush (journal);
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, newer);
}

static void test_failing_disk_warns_once (SwarfShop *shop) {
  g_autoptr (SwarfJournal) journal = connect_new_journal (shop);
  g_assert_no_errno (g_mkdir (swarf_journal_get_path (journal), 0700));
  swarf_shop_start (shop, SWARF_REQUEST_RUN, PROGRAM);
  for (int x_mm = 5; x_mm < 40; x_mm += 10) {
    swarf_shop_wait_for_x (shop, x_mm);
    swarf_journal_flush (journal);
  }
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_cmpint (shop->status->outcome, ==, SWARF_OUTCOME_FINISHED);
  g_auto (GStrv) parts = g_strsplit (shop->log->str, "The journal cannot be kept", -1);
  g_assert_cmpuint (g_strv_length (parts), ==, 2);
  swarf_journal_flush (journal);
  g_assert_no_errno (g_rmdir (swarf_journal_get_path (journal)));
}

static const SwarfShopCase cases[] = {
  { "follows-and-finishes", test_follows_and_finishes },
  { "only-a-job-replaces-it", test_only_a_job_replaces_it },
  { "discard", test_discard },
  { "typed-line-in-a-hold", test_typed_line_in_a_hold },
  { "card-vanishes-and-comes-back", test_card_vanishes_and_comes_back },
  { "crash-between-two-saves", test_crash_between_two_saves },
  { "bad-file-is-left", test_bad_file_is_left },
  { "failing-disk-warns-once", test_failing_disk_warns_once },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
