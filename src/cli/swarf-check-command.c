/* swarf-cli check: the preview's verdict, extents and time. */
#include <glib/gi18n-lib.h>
#include <json-glib/json-glib.h>
#include <math.h>
#include <stdio.h>

#include "cli/swarf-command.h"
#include "core/base/swarf-number.h"
#include "devices/swarf-devices.h"

static gboolean as_json;
static char *device_spec;

static const GOptionEntry options[] = {
  { "json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_ ("Write the report as JSON"), NULL },
  { "device", 0, 0, G_OPTION_ARG_STRING, &device_spec, N_ ("Check and time it for this device, not the profile’s"),
    "SPEC" },
  G_OPTION_ENTRY_NULL,
};

/* Drops the noise of arithmetic, and the sign of a zero. */
static double tidy (double value) {
  return round (value * 1e6) / 1e6 + 0.0;
}

static void set_point (JsonObject *object, const char *name, const SwarfPoint *point, guint n_axes) {
  JsonArray *array = json_array_new ();
  for (guint axis = 0; axis < n_axes; axis++)
    json_array_add_double_element (array, tidy (point->axis[axis]));
  json_object_set_array_member (object, name, array);
}

static JsonObject *describe_diagnostic (const SwarfDiagnostic *diagnostic) {
  g_autofree char *file = g_filename_display_name (diagnostic->place.file);
  JsonObject *object = json_object_new ();
  json_object_set_string_member (object, "severity", swarf_severity_to_string (diagnostic->severity));
  json_object_set_string_member (object, "file", file);
  json_object_set_int_member (object, "line", diagnostic->place.line);
  json_object_set_string_member (object, "message", diagnostic->message);
  return object;
}

static JsonArray *describe_tool_uses (const SwarfTimeline *timeline) {
  JsonArray *array = json_array_new ();
  for (guint i = 0; timeline != NULL && i < timeline->uses->len; i++) {
    const SwarfToolUse *use = &g_array_index (timeline->uses, SwarfToolUse, i);
    JsonObject *object = json_object_new ();
    json_object_set_int_member (object, "tool", use->tool);
    json_object_set_double_member (object, "time_s", tidy (use->time_s));
    json_object_set_double_member (object, "feed_time_s", tidy (use->feed_time_s));
    json_object_set_double_member (object, "feed_length", tidy (use->feed_length_mm));
    json_object_set_double_member (object, "rapid_length", tidy (use->rapid_length_mm));
    json_array_add_object_element (array, object);
  }
  return array;
}

static void print_json (const SwarfPreview *preview, guint n_axes) {
  JsonObject *report = json_object_new ();
  json_object_set_boolean_member (report, "ok", preview->ok);
  json_object_set_string_member (report, "dialect", swarf_dialect_to_string (preview->dialect));
  json_object_set_int_member (report, "lines", preview->n_lines);
  set_point (report, "min", &preview->min, n_axes);
  set_point (report, "max", &preview->max, n_axes);
  set_point (report, "end", &preview->end, n_axes);
  json_object_set_double_member (report, "feed_length", tidy (preview->feed_length_mm));
  json_object_set_double_member (report, "rapid_length", tidy (preview->rapid_length_mm));
  json_object_set_double_member (report, "time_s", tidy (preview->time_s));
  JsonArray *tools = json_array_new ();
  for (guint i = 0; i < preview->tools->len; i++)
    json_array_add_int_element (tools, g_array_index (preview->tools, guint, i));
  json_object_set_array_member (report, "tools", tools);
  json_object_set_array_member (report, "tool_summary", describe_tool_uses (preview->timeline));
  JsonArray *diagnostics = json_array_new ();
  for (guint i = 0; i < preview->diagnostics->len; i++)
    json_array_add_object_element (diagnostics, describe_diagnostic (preview->diagnostics->pdata[i]));
  json_object_set_array_member (report, "diagnostics", diagnostics);

  g_autoptr (JsonNode) root = json_node_new (JSON_NODE_OBJECT);
  json_node_take_object (root, report);
  g_autofree char *text = json_to_string (root, TRUE);
  puts (text);
}

static void print_summary (const SwarfPreview *preview, const char *path, guint n_axes) {
  g_print (g_dngettext (GETTEXT_PACKAGE, "%s is good: %u line, read as %s\n", "%s is good: %u lines, read as %s\n",
                        preview->n_lines),
           path, preview->n_lines, swarf_dialect_to_string (preview->dialect));
  for (guint axis = 0; axis < n_axes; axis++)
    g_print (_ ("%c from %s to %s, ending at %s\n"), SWARF_AXIS_LETTERS[axis],
             swarf_number_fixed (preview->min.axis[axis], 3).text, swarf_number_fixed (preview->max.axis[axis], 3).text,
             swarf_number_fixed (preview->end.axis[axis], 3).text);
  g_print (_ ("%s mm of feeds and %s mm of rapids in %s s\n"), swarf_number_fixed (preview->feed_length_mm, 1).text,
           swarf_number_fixed (preview->rapid_length_mm, 1).text, swarf_number_fixed (preview->time_s, 1).text);
  g_autoptr (GString) tools = g_string_new (NULL);
  for (guint i = 0; i < preview->tools->len; i++)
    g_string_append_printf (tools, " T%u", g_array_index (preview->tools, guint, i));
  if (tools->len > 0)
    g_print (_ ("Tools: %s\n"), tools->str + 1);
}

/* A file that cannot be read still gets a report, so that a script always has one to parse. */
static SwarfPreview *make_preview (SwarfJob *job, const char *path) {
  g_autoptr (GError) error = NULL;
  job->source = swarf_source_load (path, &error);
  if (job->source != NULL)
    return swarf_preview_new (job, SWARF_PREVIEW_TIME, NULL);
  job->source = swarf_source_new (path, "");
  SwarfPreview *preview = swarf_preview_new (job, 0, NULL);
  preview->ok = FALSE;
  g_ptr_array_set_size (preview->diagnostics, 0);
  SwarfPlace place = { swarf_source_get_name (job->source), 0 };
  g_ptr_array_add (preview->diagnostics, swarf_diagnostic_new (SWARF_SEVERITY_ERROR, place, error->message));
  return preview;
}

static SwarfExit run (SwarfInvocation *invocation) {
  SwarfJob *job = &invocation->job;
  g_autoptr (GError) error = NULL;
  /* No port is opened. */
  g_autoptr (SwarfDevice) device =
      swarf_devices_create (device_spec != NULL ? device_spec : job->profile->device, job->profile, &error);
  if (device == NULL)
    return swarf_command_fail (error);
  swarf_device_info_limit_job (&device->info, job);
  g_autoptr (SwarfPreview) preview = make_preview (job, invocation->arguments[0]);
  guint n_axes = swarf_profile_count_axes (invocation->job.profile);
  for (guint i = 0; i < preview->diagnostics->len; i++)
    swarf_command_print_diagnostic (preview->diagnostics->pdata[i]);
  if (as_json)
    print_json (preview, n_axes);
  else if (preview->ok)
    print_summary (preview, invocation->arguments[0], n_axes);
  return swarf_command_finish_output (preview->ok ? SWARF_EXIT_DONE : SWARF_EXIT_FAULT);
}

const SwarfCommand swarf_check_command = {
  "check", "PROGRAM", N_ ("Check a program whole, and report its extents and time"), 1, 1, options, run,
};
