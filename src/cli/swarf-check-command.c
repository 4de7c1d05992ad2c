/* swarf-cli check: the preview's verdict, extents and time. */
#include <glib/gi18n-lib.h>

#include "cli/swarf-report.h"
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

static JsonArray *describe_tool_uses (const SwarfTimeline *timeline) {
  JsonArray *array = json_array_new ();
  for (guint i = 0; timeline != NULL && i < timeline->uses->len; i++) {
    const SwarfToolUse *use = &g_array_index (timeline->uses, SwarfToolUse, i);
    JsonObject *object = json_object_new ();
    json_object_set_int_member (object, "tool", use->tool);
    swarf_report_set_number (object, "time_s", use->time_s);
    swarf_report_set_number (object, "feed_time_s", use->feed_time_s);
    swarf_report_set_number (object, "feed_length", use->feed_length_mm);
    swarf_report_set_number (object, "rapid_length", use->rapid_length_mm);
    json_array_add_object_element (array, object);
  }
  return array;
}

static void print_json (const SwarfPreview *preview, guint n_axes) {
  JsonObject *report = json_object_new ();
  json_object_set_boolean_member (report, "ok", preview->ok);
  json_object_set_string_member (report, "dialect", swarf_dialect_to_string (preview->dialect));
  json_object_set_int_member (report, "lines", preview->n_lines);
  swarf_report_set_numbers (report, "min", preview->min.axis, n_axes);
  swarf_report_set_numbers (report, "max", preview->max.axis, n_axes);
  swarf_report_set_numbers (report, "end", preview->end.axis, n_axes);
  swarf_report_set_number (report, "feed_length", preview->feed_length_mm);
  swarf_report_set_number (report, "rapid_length", preview->rapid_length_mm);
  swarf_report_set_number (report, "time_s", preview->time_s);
  JsonArray *tools = json_array_new ();
  for (guint i = 0; i < preview->tools->len; i++)
    json_array_add_int_element (tools, g_array_index (preview->tools, guint, i));
  json_object_set_array_member (report, "tools", tools);
  json_object_set_array_member (report, "tool_summary", describe_tool_uses (preview->timeline));
  swarf_report_set_diagnostics (report, "diagnostics", preview->diagnostics);
  swarf_report_print (report);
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

static SwarfExit run (SwarfInvocation *invocation) {
  SwarfJob *job = &invocation->job;
  g_autoptr (GError) error = NULL;
  /* No port is opened. */
  g_autoptr (SwarfDevice) device =
      swarf_devices_create (device_spec != NULL ? device_spec : job->profile->device, job->profile, &error);
  if (device == NULL)
    return swarf_command_fail (error);
  swarf_device_info_limit_job (&device->info, job);
  g_autoptr (SwarfPreview) preview = swarf_report_make_preview (job, invocation->arguments[0], SWARF_PREVIEW_TIME);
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
