/* Usage: huge-window --profile FILE --device sim, with the program's path in SWARF_BENCH_PROGRAM.
 * The whole application, worked as an operator would. Prints a line for each stage: its name, its seconds, the same in
 * CPU time of all threads, the longest time that the main loop did not poll in ms, the same in its own CPU time, and
 * the most memory so far in MiB. It changes the program. */
#include <math.h>
#include <sys/resource.h>

#include "core/base/swarf-locale.h"
#include "gl/swarf-renderer.h"
#include "ui/app/swarf-application.h"
#include "ui/input/swarf-gamepad-reader.h"
#include "ui/simulation/swarf-gate.h"
#include "ui/window/swarf-window.h"

#define N_JUMPS 20
#define RUNNING_S 3.0

static struct {
  SwarfWindow *window;
  SwarfDocument *document;
  SwarfEditor *editor;
  guint n_lines;
  double began_s, began_cpu_s, woke_s, woke_cpu_s, stall_s, stall_cpu_s;
  guint n_frames;
  gboolean has_path, is_whole; /* Of the last frame. */
} bench;

static double read_clock_s (clockid_t clock) {
  struct timespec now;
  clock_gettime (clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void note_stall (void) {
  bench.stall_s = fmax (bench.stall_s, read_clock_s (CLOCK_MONOTONIC) - bench.woke_s);
  bench.stall_cpu_s = fmax (bench.stall_cpu_s, read_clock_s (CLOCK_THREAD_CPUTIME_ID) - bench.woke_cpu_s);
}

static void note_waking (void) {
  bench.woke_s = read_clock_s (CLOCK_MONOTONIC);
  bench.woke_cpu_s = read_clock_s (CLOCK_THREAD_CPUTIME_ID);
}

static int poll_and_measure (GPollFD *fds, guint n_fds, int timeout_ms) {
  note_stall ();
  int n_ready = g_poll (fds, n_fds, timeout_ms);
  note_waking ();
  return n_ready;
}

/* The linker sends the view's calls of the renderer through this. */
gboolean draw (SwarfRenderer *renderer, const SwarfScene *scene) __asm__("__real_swarf_renderer_draw");
gboolean draw_and_note (SwarfRenderer *renderer, const SwarfScene *scene) __asm__("__wrap_swarf_renderer_draw");

gboolean draw_and_note (SwarfRenderer *renderer, const SwarfScene *scene) {
  bench.is_whole = draw (renderer, scene);
  bench.has_path = scene->figure != NULL && scene->figure->n_segments > 0;
  bench.n_frames++;
  return bench.is_whole;
}

#define wait_for(condition)                                                                                            \
  while (!(condition))                                                                                                 \
  g_main_context_iteration (NULL, TRUE)

static void pass_time (double time_s) {
  double until_s = read_clock_s (CLOCK_MONOTONIC) + time_s;
  wait_for (read_clock_s (CLOCK_MONOTONIC) > until_s);
}

static void end_stage (const char *name) {
  struct rusage usage;
  getrusage (RUSAGE_SELF, &usage);
  note_stall ();
  double now_s = read_clock_s (CLOCK_MONOTONIC);
  double cpu_s = read_clock_s (CLOCK_PROCESS_CPUTIME_ID);
  g_print ("%s\t%f\t%f\t%f\t%f\t%f\n", name, now_s - bench.began_s, cpu_s - bench.began_cpu_s, 1e3 * bench.stall_s,
           1e3 * bench.stall_cpu_s, (double)usage.ru_maxrss / 1024.0);
  bench.began_s = now_s;
  bench.began_cpu_s = cpu_s;
  bench.stall_s = bench.stall_cpu_s = 0.0;
  note_waking ();
}

static void perform (const char *name, const char *argument) {
  SwarfMachineActions *actions = swarf_window_get_machine_actions (bench.window);
  g_autoptr (GError) error = NULL;
  wait_for (swarf_machine_actions_is_allowed (actions, name));
  if (!swarf_machine_actions_perform (actions, name, argument, &error))
    g_error ("%s: %s", name, error->message);
}

static void wait_for_verdict (guint n_lines) {
  wait_for (swarf_document_get_preview (bench.document) != NULL);
  const SwarfPreview *preview = swarf_document_get_preview (bench.document);
  if (!preview->ok || (n_lines != 0 && preview->n_lines != n_lines))
    g_error ("The program has %u lines, and is %s", preview->n_lines, preview->ok ? "good" : "bad");
  bench.n_lines = preview->n_lines;
}

static void wait_for_findings (void) {
  SwarfInspector *inspector = swarf_machine_actions_get_inspector (swarf_window_get_machine_actions (bench.window));
  wait_for (swarf_inspector_is_settled (inspector));
}

static void open_program (const char *path) {
  swarf_window_open (bench.window, path);
  wait_for_verdict (0);
  wait_for (bench.has_path);
  end_stage ("sketch");
  wait_for (bench.is_whole);
  end_stage ("picture");
  wait_for (!isnan (swarf_document_get_time_s (bench.document)));
  pass_time (0.5);
  end_stage ("estimate");
  wait_for_findings ();
  end_stage ("stock");
}

static void edit_program (const char *path) {
  SwarfSheet *sheet = swarf_document_get_program (bench.document);
  for (guint i = N_JUMPS; i > 0; i--) {
    swarf_editor_show_line (bench.editor, bench.n_lines / N_JUMPS * i);
    pass_time (0.05);
  }
  end_stage ("jump");
  g_signal_emit_by_name (swarf_editor_get_view (bench.editor), "insert-at-cursor", "(edited)\n");
  wait_for_verdict (bench.n_lines + 1);
  end_stage ("edit");
  swarf_sheet_save (sheet, path, NULL, NULL);
  wait_for (!swarf_sheet_is_locked (sheet));
  if (swarf_sheet_is_modified (sheet))
    g_error ("The program was not saved");
  end_stage ("save");
  swarf_sheet_reload (sheet);
  wait_for_verdict (bench.n_lines);
  end_stage ("reload");
}

/* Until the editor marks a line from `first_line` on as the machine's, and for a while from then. */
static void watch_job (guint first_line, const char *start_stage, const char *stage) {
  wait_for (swarf_editor_get_current_line (bench.editor) > first_line);
  end_stage (start_stage);
  pass_time (RUNNING_S);
  perform ("stop", NULL);
  wait_for (!swarf_document_is_locked (bench.document));
  end_stage (stage);
}

static gboolean work (gpointer application) {
  const char *path = g_getenv ("SWARF_BENCH_PROGRAM");
  bench.window = SWARF_WINDOW (gtk_application_get_active_window (application));
  bench.document = swarf_window_get_document (bench.window);
  bench.editor = swarf_sheet_get_editor (swarf_document_get_program (bench.document));
  wait_for (bench.n_frames > 0 &&
            swarf_machine_actions_is_allowed (swarf_window_get_machine_actions (bench.window), "mdi"));
  end_stage ("launch");
  pass_time (1.0);
  end_stage ("idle");
  open_program (path);
  edit_program (path);
  perform ("run", SWARF_START_ANYWAY);
  watch_job (1, "start", "run");
  guint line = bench.n_lines / 10 * 9;
  g_autofree char *place = g_strdup_printf ("%u", line);
  perform ("run-from", place);
  perform ("run-from-start", SWARF_START_ANYWAY);
  end_stage ("briefing");
  watch_job (line - 1, "restart", "rerun");
  g_application_quit (application);
  return G_SOURCE_REMOVE;
}

int main (int argc, char **argv) {
  if (argc == 2 && g_str_equal (argv[1], SWARF_GAMEPAD_READER_ARGUMENT))
    return swarf_gamepad_reader_main ();
  note_waking ();
  bench.began_s = bench.woke_s;
  swarf_locale_init (NULL);
  g_autoptr (SwarfApplication) application = swarf_application_new ();
  g_main_context_set_poll_func (NULL, poll_and_measure);
  g_idle_add (work, application);
  return g_application_run (G_APPLICATION (application), argc, argv);
}
