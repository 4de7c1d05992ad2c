#include "cli/swarf-report.h"

#include <math.h>
#include <stdio.h>

SwarfPreview *swarf_report_make_preview (SwarfJob *job, const char *path, SwarfPreviewFlags flags) {
  g_autoptr (GError) error = NULL;
  job->source = swarf_source_load (path, &error);
  if (job->source != NULL)
    return swarf_preview_new (job, flags, NULL);
  job->source = swarf_source_new (path, "");
  SwarfPreview *preview = swarf_preview_new (job, 0, NULL);
  preview->ok = FALSE;
  g_ptr_array_set_size (preview->diagnostics, 0);
  SwarfPlace place = { swarf_source_get_name (job->source), 0 };
  g_ptr_array_add (preview->diagnostics, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, place, error->message));
  return preview;
}

static double tidy (double value) {
  return round (value * 1e6) / 1e6 + 0.0;
}

void swarf_report_set_number (JsonObject *object, const char *name, double value) {
  json_object_set_double_member (object, name, tidy (value));
}

void swarf_report_set_numbers (JsonObject *object, const char *name, const double *values, guint n_values) {
  JsonArray *array = json_array_new ();
  for (guint i = 0; i < n_values; i++)
    json_array_add_double_element (array, tidy (values[i]));
  json_object_set_array_member (object, name, array);
}

void swarf_report_set_message (JsonObject *object, SwarfPlace place, const char *message) {
  g_autofree char *file = g_filename_display_name (place.file);
  json_object_set_string_member (object, "file", file);
  json_object_set_int_member (object, "line", place.line);
  json_object_set_string_member (object, "message", message);
}

void swarf_report_set_diagnostics (JsonObject *object, const char *name, const GPtrArray *diagnostics) {
  JsonArray *array = json_array_new ();
  for (guint i = 0; i < diagnostics->len; i++) {
    const SwarfDiagnostic *diagnostic = diagnostics->pdata[i];
    JsonObject *item = json_object_new ();
    json_object_set_string_member (item, "severity", swarf_severity_to_string (diagnostic->severity));
    swarf_report_set_message (item, diagnostic->place, diagnostic->message);
    json_array_add_object_element (array, item);
  }
  json_object_set_array_member (object, name, array);
}

void swarf_report_print (JsonObject *report) {
  g_autoptr (JsonNode) root = json_node_new (JSON_NODE_OBJECT);
  json_node_take_object (root, report);
  g_autofree char *text = json_to_string (root, TRUE);
  puts (text);
}
