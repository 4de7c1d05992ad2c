/* Dialogs, files and other programs, on each device: a program is untrusted. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/machine/swarf-reply.h"
#include "core/machine/swarf-shop.h"
#include "core/preview/swarf-preview.h"

#define ALLOWED "[programs]\nexec=/bin/sh; /usr/bin/touch;/no/such/program;false\n"

static char *dup_data_path (const SwarfShop *shop, const char *name) {
  g_autofree char *folder = swarf_profile_dup_data_folder (shop->status->profile);
  g_assert_cmpint (g_mkdir_with_parents (folder, 0700), ==, 0);
  return g_build_filename (folder, name, NULL);
}

static gboolean take_file (const SwarfShop *shop, const char *name) {
  g_autofree char *path = dup_data_path (shop, name);
  return g_remove (path) == 0;
}

static void reply (SwarfShop *shop, const char *text) {
  SwarfRequest request;
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  g_assert_true (swarf_reply_parse (&request, shop->status, text, NULL));
  swarf_shop_request (shop, request);
}

static void test_dialog (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN,
                    "#100=[1/3] #101=2\nG0 X1\nDlgMsg \"Sizes <b>\" width 100 \"How deep\"101 \"X\" 5001\n"
                    "G0 X[#100 * 9] Y#101 Z#5398\nDlgMsg \"Again\" \"Y\" 101\nG0 Y[#101 + #5398]\nM30");
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  swarf_shop_assert_at (shop, 1.0, 0.0, 0.0);
  const SwarfQuestion *dialog = shop->status->dialog;
  g_assert_cmpstr (dialog->text, ==, "Sizes <b>");
  g_assert_cmpstrv (dialog->words, ((const char *[]){ "width", "How deep", "X", NULL }));
  swarf_shop_ask (shop, SWARF_REQUEST_RESUME);
  swarf_shop_assert_still (shop);
  SwarfRequest late = swarf_reply_make (shop->status);
  reply (shop, "ok 1=0.333333 2=4,5");
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  swarf_shop_request (shop, late);
  g_assert_nonnull (shop->status->dialog);
  reply (shop, "cancel");
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  swarf_shop_assert_at (shop, 3.0, 3.5, 1.0);
  g_assert_cmpfloat (swarf_shop_get_parameter (shop, 100), ==, 1.0 / 3.0);
}

static void test_dialog_is_left (SwarfShop *shop) {
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "M3 S1000\nDlgMsg \"Go?\"\nG0 X5\nM30");
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  swarf_shop_ask (shop, SWARF_REQUEST_STOP);
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
  g_assert_null (shop->status->dialog);
  g_assert_cmpint (swarf_shop_get_outputs (shop).spindle.direction, ==, SWARF_SPINDLE_OFF);
  swarf_shop_start (shop, SWARF_REQUEST_RUN, "DlgMsg \"Go?\"\nG0 X5\nM30");
  swarf_shop_wait (shop, SWARF_STATE_HOLDING);
  swarf_shop_break_link (shop);
  swarf_shop_wait (shop, SWARF_STATE_ALARM);
  g_assert_null (shop->status->dialog);
  swarf_shop_assert_at (shop, 0.0, 0.0, 0.0);
}

static void test_logs (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN,
                     "G10 L2 P1 X1\nG0 X2.5\nLogFile \"a b.txt\" 0\nLogMsg \"X is \"#5001\nLogFile \"a b.txt\" 1\n"
                     "LogMsg \"100%s\"\nSP at.txt 0\nG0 Y1\nSP at.txt\nG10 L2 P1 X0\nM30");
  swarf_shop_assert_file (shop, "a b.txt", "X is 2.5\n100%s\n");
  swarf_shop_assert_file (shop, "at.txt", "2.500000 0.000000 0.000000\n2.500000 1.000000 0.000000\n");
  swarf_shop_finish (shop, SWARF_REQUEST_RUN,
                     "#1=7\n(LOGOPEN,at.txt)\n(LOG,a #1)\n(LOGCLOSE)\n(LOG,b)\n(LOGAPPEND,at.txt)\n(log,c)\nM2");
  swarf_shop_assert_file (shop, "at.txt", "a 7\nc\n");
}

static void test_preview_does_nothing (SwarfShop *shop) {
  const char *program = "LogFile never.txt 0\nLogMsg \"x\"\nSP never.txt\n(PROBEOPEN never.txt)\n"
                        "Exec touch never.txt 1000\nDlgMsg \"Go?\"\nG0 X#5398\nM30";
  g_autoptr (SwarfSource) source = swarf_source_new ("job.nc", program);
  SwarfJob job = swarf_status_make_job (shop->status, source, SWARF_DIALECT_EDING);
  g_autoptr (SwarfPreview) preview = swarf_preview_new (&job, SWARF_PREVIEW_TIME, NULL);
  g_assert_true (preview->ok);
  g_assert_cmpfloat (preview->end.axis[SWARF_AXIS_X], ==, 1.0);
  swarf_shop_fail (shop, "LogFile never.txt 0\nExec touch never.txt 1000\nG0 X9999\nM30", "job.nc:3: error:");
  g_assert_false (take_file (shop, "never.txt"));
}

static void test_links_lead_nowhere (SwarfShop *shop) {
  g_autofree char *outside = swarf_test_write_file ("outside.txt", "precious", -1);
  g_autofree char *path = dup_data_path (shop, "way-out");
  for (int kind = 0; kind < 3; kind++) {
    g_assert_cmpint (kind == 0   ? symlink (outside, path)
                     : kind == 1 ? link (outside, path)
                                 : mkfifo (path, 0600),
                     ==, 0);
    swarf_shop_fail (shop, "\nLogFile way-out 0\nLogMsg \"x\"\nM3 S100\nG0 X9\nM30", "job.nc:2: error: ");
    swarf_assert_contains (shop->log->str, "way-out could not be written: It is a link, or not a plain file");
    g_assert_true (take_file (shop, "way-out"));
  }
  g_autofree char *text = NULL;
  g_assert_true (g_file_get_contents (outside, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "precious");
  swarf_shop_assert_at (shop, 0.0, 0.0, 0.0);
}

static void test_exec (SwarfShop *shop) {
  swarf_shop_finish (shop, SWARF_REQUEST_RUN,
                     "LogFile in.txt 0\nLogMsg \"3\"\nExec sh \"-c 'read n < in.txt; exit $n'\" 600000\nG0 X#5399\n"
                     "Exec \"/usr/bin/touch\" \"$HOME;b * 'c d'\" 600000\nM30");
  swarf_shop_assert_at (shop, 3.0, 0.0, 0.0);
  g_assert_true (take_file (shop, "$HOME;b") && take_file (shop, "*") && take_file (shop, "c d"));
  swarf_shop_fail (shop, "Exec program \"\" 600000\nM30", "job.nc:1: error: ");
  swarf_assert_contains (shop->log->str, "/no/such/program");
  swarf_shop_fail (shop, "Exec sh \"-c 'kill -9 $$'\" 600000\nM30", "job.nc:1: error: /bin/sh was ended by a signal");
  swarf_shop_fail (shop, "Exec false \"\" 1000\nM30", "job.nc:1: error: Exec may not run “false”");
  swarf_shop_fail (shop, "Exec /tmp/sh \"\" 1000\nM30", "job.nc:1: error: Exec may not run");
}

/* The child of the child holds a pipe open, which shows that it has started and, later, that it is gone. */
static void test_exec_is_ended (SwarfShop *shop) {
  g_autofree char *path = dup_data_path (shop, "pipe");
  g_assert_cmpint (mkfifo (path, 0600), ==, 0);
  for (int stops = 0; stops < 2; stops++) {
    swarf_shop_start (shop, SWARF_REQUEST_RUN, "Exec sh \"-c 'sleep 999 > pipe & wait'\" 500\nG0 X9\nM30");
    while (!shop->status->waits_outside)
      swarf_shop_pass (shop, 0.001);
    int pipe_end = open (path, O_RDONLY | O_CLOEXEC);
    if (stops)
      swarf_shop_ask (shop, SWARF_REQUEST_STOP);
    swarf_shop_wait (shop, SWARF_STATE_IDLE);
    g_assert_cmpint (shop->status->outcome, ==, stops ? SWARF_OUTCOME_STOPPED : SWARF_OUTCOME_FAILED);
    char byte = 0;
    g_assert_cmpint (read (pipe_end, &byte, 1), ==, 0);
    close (pipe_end);
  }
  swarf_assert_contains (shop->log->str, "job.nc:1: error: /bin/sh did not finish within 0.5 s");
  swarf_shop_assert_at (shop, 0.0, 0.0, 0.0);
  g_assert_true (take_file (shop, "pipe"));
}

static void test_needs_abilities (SwarfShop *shop) {
  static const char *const lines[] = { "G38.3 Z-1 F600", "M62 P4",      "M54 E1 Q5",      "M66 P0", "M56 P61", "M11",
                                       "home y",         "SetAcc X 10", "HomeIsEstop on", "M7" };
  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++) {
    g_autofree char *program = g_strdup_printf ("G91 G0 X1\n%s\nM30", lines[i]);
    if (shop->emulator != NULL)
      swarf_shop_fail (shop, program, "job.nc:2: error: This device");
    else
      swarf_shop_finish (shop, SWARF_REQUEST_RUN, program);
  }
  g_assert_cmpfloat (swarf_shop_get_motors (shop).axis[SWARF_AXIS_X], ==, shop->emulator != NULL ? 0.0 : 10.0);
}

static const SwarfShopCase cases[] = {
  { "dialog/answered", test_dialog },
  { "dialog/is-left", test_dialog_is_left },
  { "files/logs", test_logs },
  { "files/preview-does-nothing", test_preview_does_nothing, ALLOWED },
  { "files/links-lead-nowhere", test_links_lead_nowhere },
  { "exec/runs", test_exec, ALLOWED },
  { "exec/is-ended", test_exec_is_ended, ALLOWED },
  { "needs-abilities", test_needs_abilities },
};

int main (int argc, char **argv) {
  return swarf_shop_main (argc, argv, cases, G_N_ELEMENTS (cases));
}
