/* swarf-cli simulate: cuts the stock, and reports what was removed and the crashes on the way. */
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>

#include "cli/swarf-picture.h"
#include "cli/swarf-report.h"
#include "core/base/swarf-number.h"
#include "core/stock/swarf-stock.h"
#include "devices/swarf-devices.h"

#define N_STOCK_NUMBERS 6

static gboolean as_json;
static char *stock_text, *cell_text, *stl_path;
static SwarfPictureOptions picture;

static const GOptionEntry options[] = {
  { "stock", 0, 0, G_OPTION_ARG_STRING, &stock_text, N_ ("Two corners, in mm; by default from the program"),
    "X0,Y0,Z0,X1,Y1,Z1" },
  { "cell", 0, 0, G_OPTION_ARG_STRING, &cell_text, N_ ("The size of a cell; by default from the stock and the tools"),
    N_ ("MM") },
  { "json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_ ("Write the report as JSON"), NULL },
  { "stl", 0, 0, G_OPTION_ARG_FILENAME, &stl_path, N_ ("Save the finished part"), N_ ("FILE") },
  { "png", 0, 0, G_OPTION_ARG_FILENAME, &picture.path, N_ ("Save a picture of it; needs no display"), N_ ("FILE") },
  { "size", 0, 0, G_OPTION_ARG_STRING, &picture.size, N_ ("Of the picture, in pixels"), "1280x800" },
  { "view", 0, 0, G_OPTION_ARG_STRING, &picture.view, N_ ("A view by name, or a turn and a tilt in degrees"),
    "top|20,50" },
  { "dark", 0, 0, G_OPTION_ARG_NONE, &picture.is_dark, N_ ("Draw the picture in the dark style"), NULL },
  G_OPTION_ENTRY_NULL,
};

typedef struct {
  SwarfPreview *preview;
  SwarfBlank blank;
  double cell_mm;
  /* These three are NULL if there is no stock to cut. */
  SwarfSurface *surface;
  GArray *findings;
  GPtrArray *assumptions;
} Simulation;

static void clear_simulation (Simulation *self) {
  g_clear_pointer (&self->preview, swarf_preview_unref);
  g_clear_pointer (&self->surface, swarf_surface_unref);
  g_clear_pointer (&self->findings, g_array_unref);
  g_clear_pointer (&self->assumptions, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Simulation, clear_simulation)

static gboolean parse_stock (SwarfBlank *blank, const SwarfProfile *profile, GError **error) {
  g_auto (GStrv) words = g_strsplit (stock_text, ",", -1);
  double numbers[N_STOCK_NUMBERS] = { 0 };
  gboolean is_read = g_strv_length (words) == N_STOCK_NUMBERS;
  for (int i = 0; i < N_STOCK_NUMBERS && is_read; i++)
    is_read = swarf_number_parse (words[i], &numbers[i]);
  if (!is_read)
    return swarf_fail (error, SWARF_ERROR_USAGE,
                       _ ("Cannot read “%s”. --stock needs six numbers with decimal points, such as 0,0,-12.5,80,50,0"),
                       stock_text);
  *blank = (SwarfBlank){ profile->is_lathe ? SWARF_BLANK_BAR : SWARF_BLANK_BOX, SWARF_BLANK_FROM_OPERATOR };
  for (int i = 0; i < 3; i++) {
    blank->min_mm[i] = MIN (numbers[i], numbers[i + 3]);
    blank->max_mm[i] = MAX (numbers[i], numbers[i + 3]);
  }
  /* A bar's X may be given from its centre line, and its Y says only where that is. */
  if (profile->is_lathe) {
    blank->min_mm[0] = blank->min_mm[0] == 0.0 ? -blank->max_mm[0] : blank->min_mm[0];
    double radius_mm = (blank->max_mm[0] - blank->min_mm[0]) / 2.0, y_mm = (blank->min_mm[1] + blank->max_mm[1]) / 2.0;
    blank->min_mm[1] = y_mm - radius_mm;
    blank->max_mm[1] = y_mm + radius_mm;
  }
  return swarf_blank_validate (blank, error);
}

static gboolean parse_options (Simulation *self, const SwarfProfile *profile, GError **error) {
  if (cell_text != NULL && !(swarf_number_parse (cell_text, &self->cell_mm) && self->cell_mm > 0.0))
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("Cannot read “%s”. --cell needs a length above 0, such as 0.1"),
                       cell_text);
  return swarf_picture_check_options (&picture, error) &&
         (stock_text == NULL || parse_stock (&self->blank, profile, error));
}

static gboolean is_same_file (const char *path, const char *other_path) {
  GStatBuf a, b;
  if (other_path == NULL)
    return FALSE;
  if (g_stat (path, &a) == 0 && g_stat (other_path, &b) == 0)
    return S_ISREG (a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
  g_autofree char *whole = g_canonicalize_filename (path, NULL);
  g_autofree char *other_whole = g_canonicalize_filename (other_path, NULL);
  return g_str_equal (whole, other_whole);
}

/* A slip of the shell's completion must not cost the program. */
static gboolean check_output (const char *option, const char *path, const char *other_output,
                              const SwarfInvocation *invocation, GError **error) {
  const char *others[] = { invocation->arguments[0], invocation->profile_path, invocation->tools_path, other_output };
  if (path != NULL && *path == '\0')
    return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%s needs the name of a file"), option);
  for (gsize i = 0; i < G_N_ELEMENTS (others) && path != NULL; i++)
    if (is_same_file (path, others[i]))
      return swarf_fail (error, SWARF_ERROR_USAGE, _ ("%s would overwrite “%s”. Choose another name"), option,
                         others[i]);
  return TRUE;
}

/* A job with an error is cut as far as that. */
static void simulate (Simulation *self, const SwarfJob *job) {
  SwarfPreview *preview = self->preview;
  g_autoptr (GError) error = NULL;
  if (preview->vertices->len == 0)
    return;
  if (stock_text != NULL ? !swarf_blank_check_job (preview, job->profile, &error)
                         : !swarf_blank_find (&self->blank, job, preview, &error)) {
    SwarfPlace place = { swarf_source_get_name (job->source), 0 };
    if (preview->ok)
      g_ptr_array_add (preview->diagnostics, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, place, error->message));
    preview->ok = FALSE;
    return;
  }
  g_autoptr (SwarfStock) stock = swarf_stock_new (&self->blank, preview, job->profile, self->cell_mm);
  swarf_stock_seek (stock, INFINITY, NULL);
  self->cell_mm = swarf_stock_get_cell_mm (stock);
  self->surface = swarf_stock_dup_surface (stock);
  self->findings = swarf_stock_dup_findings (stock);
  self->assumptions = swarf_stock_dup_assumptions (stock);
}

static void print_messages (const Simulation *self, const SwarfProfile *profile) {
  for (guint i = 0; self->assumptions != NULL && i < self->assumptions->len; i++)
    swarf_command_print_diagnostic (self->assumptions->pdata[i]);
  for (guint i = 0; self->findings != NULL && i < self->findings->len; i++) {
    const SwarfFinding *finding = &g_array_index (self->findings, SwarfFinding, i);
    g_autofree char *message = swarf_finding_dup_message (finding, profile);
    swarf_command_print_diagnostic (&(SwarfDiagnostic){ SWARF_SEVERITY_WARNING, finding->place, message });
  }
  swarf_command_print_diagnostics (self->preview);
}

static JsonObject *describe_finding (const SwarfFinding *finding, const SwarfProfile *profile) {
  g_autofree char *message = swarf_finding_dup_message (finding, profile);
  JsonObject *object = json_object_new ();
  json_object_set_string_member (object, "kind", swarf_finding_kind_to_string (finding->kind));
  swarf_report_set_message (object, finding->place, message);
  swarf_report_set_number (object, "depth", finding->depth_mm);
  swarf_report_set_numbers (object, "at", (double[]){ finding->tip_mm[0], finding->tip_mm[1], finding->tip_mm[2] }, 3);
  return object;
}

static void print_json (const Simulation *self, const SwarfProfile *profile) {
  JsonObject *report = json_object_new ();
  JsonArray *findings = json_array_new ();
  json_object_set_boolean_member (report, "ok", self->preview->ok);
  swarf_report_set_number (report, "removed_mm3",
                           self->surface != NULL ? swarf_surface_measure_removed_mm3 (self->surface) : 0.0);
  json_object_set_array_member (report, "findings", findings);
  if (self->findings != NULL) {
    for (guint i = 0; i < self->findings->len; i++)
      json_array_add_object_element (findings,
                                     describe_finding (&g_array_index (self->findings, SwarfFinding, i), profile));
    JsonObject *stock = json_object_new ();
    json_object_set_string_member (stock, "shape", self->blank.shape == SWARF_BLANK_BAR ? "bar" : "box");
    json_object_set_string_member (stock, "source", swarf_blank_source_to_string (self->blank.source));
    swarf_report_set_numbers (stock, "min", self->blank.min_mm, 3);
    swarf_report_set_numbers (stock, "max", self->blank.max_mm, 3);
    swarf_report_set_number (stock, "cell", self->cell_mm);
    json_object_set_object_member (report, "stock", stock);
    swarf_report_set_diagnostics (report, "assumptions", self->assumptions);
  }
  swarf_report_set_diagnostics (report, "diagnostics", self->preview->diagnostics);
  swarf_report_print (report);
}

static void print_summary (const Simulation *self) {
  for (int i = 0; i < 3; i++)
    g_print (_ ("Stock: %c from %s to %s\n"), SWARF_AXIS_LETTERS[i], swarf_number_fixed (self->blank.min_mm[i], 3).text,
             swarf_number_fixed (self->blank.max_mm[i], 3).text);
  g_print (g_dngettext (GETTEXT_PACKAGE, "%s mm³ removed, with %u finding\n", "%s mm³ removed, with %u findings\n",
                        self->findings->len),
           swarf_number_fixed (swarf_surface_measure_removed_mm3 (self->surface), 1).text, self->findings->len);
}

/* Only of a job that ran to its end: half a part must not pass for the whole. */
static gboolean save_files (const Simulation *self, const SwarfProfile *profile, GError **error) {
  if (stl_path != NULL && !swarf_surface_save_stl (self->surface, &(SwarfPoint){ 0 }, stl_path, NULL, error))
    return FALSE;
  return picture.path == NULL ||
         swarf_picture_save (&picture, self->surface, self->preview, profile, self->findings, error);
}

static SwarfExit run (SwarfInvocation *invocation) {
  SwarfJob *job = &invocation->job;
  g_autoptr (GError) error = NULL;
  g_auto (Simulation) self = { 0 };
  if (!parse_options (&self, job->profile, &error) || !check_output ("--stl", stl_path, NULL, invocation, &error) ||
      !check_output ("--png", picture.path, stl_path, invocation, &error))
    return swarf_command_fail (error);
  /* No port is opened. */
  g_autoptr (SwarfDevice) device = swarf_devices_create (job->profile->device, job->profile, &error);
  if (device == NULL)
    return swarf_command_fail (error);
  swarf_device_info_limit_job (&device->info, job);
  self.preview = swarf_report_make_preview (job, invocation->arguments[0], SWARF_PREVIEW_GEOMETRY);
  simulate (&self, job);
  gboolean is_finished = self.preview->ok && self.findings != NULL;
  print_messages (&self, job->profile);
  if (as_json)
    print_json (&self, job->profile);
  else if (is_finished)
    print_summary (&self);
  if (is_finished && !save_files (&self, job->profile, &error))
    return swarf_command_fail (error);
  return swarf_command_finish_output (is_finished && self.findings->len == 0 ? SWARF_EXIT_DONE : SWARF_EXIT_FAULT);
}

const SwarfCommand swarf_simulate_command = {
  "simulate", "PROGRAM", N_ ("Cut the stock, and report the crashes on the way"), 1, 1, options, run,
};
