#include "ui/app/swarf-status-json.h"

#include <json-glib/json-glib.h>
#include <math.h>

#include "core/machine/swarf-wording.h"
#include "ui/control/swarf-readings.h"

static const char *const pauses[] = { "hold", "program", "tool-change", "dialog", "step" };
static const char *const asides[] = { NULL, "typed", "lift", "return", "reverse" };
static const char *const outcomes[] = { NULL, "finished", "stopped", "failed" };
static const char *const spindle_directions[] = { "off", "cw", "ccw" };

static void set_text (JsonObject *object, const char *name, const char *text) {
  g_autofree char *valid = text != NULL ? g_utf8_make_valid (text, -1) : NULL;
  if (valid != NULL)
    json_object_set_string_member (object, name, valid);
  else
    json_object_set_null_member (object, name);
}

static void set_point (JsonObject *object, const char *name, const SwarfPoint *point, guint n_axes) {
  JsonArray *array = json_array_new ();
  for (guint axis = 0; axis < n_axes; axis++)
    json_array_add_double_element (array, round (point->axis[axis] * 1e6) / 1e6 + 0.0); /* + 0.0 turns -0 into 0. */
  json_object_set_array_member (object, name, array);
}

static void set_dialog (JsonObject *object, const SwarfQuestion *dialog) {
  if (dialog == NULL) {
    json_object_set_null_member (object, "dialog");
    return;
  }
  JsonArray *fields = json_array_new ();
  for (guint i = 0; dialog->words[i] != NULL; i++) {
    JsonObject *field = json_object_new ();
    set_text (field, "label", dialog->words[i]);
    json_object_set_double_member (field, "value", dialog->values[i]);
    json_array_add_object_element (fields, field);
  }
  JsonObject *member = json_object_new ();
  set_text (member, "text", dialog->text);
  json_object_set_array_member (member, "fields", fields);
  json_object_set_object_member (object, "dialog", member);
}

static void set_machine (JsonObject *object, const SwarfStatus *status) {
  set_text (object, "pause", status->state == SWARF_STATE_HOLDING ? pauses[status->pause] : NULL);
  set_dialog (object, status->dialog);
  set_text (object, "outcome", outcomes[status->outcome]);
  json_object_set_double_member (object, "progress", status->progress);
  json_object_set_boolean_member (object, "trusted", status->position_trusted);
  json_object_set_boolean_member (object, "simulator", status->has_device && status->device.is_simulator);
  json_object_set_int_member (object, "feed_override", lround (100.0 * status->feed_override));
  json_object_set_int_member (object, "rapid_override", lround (100.0 * status->rapid_override));
  set_text (object, "spindle", spindle_directions[status->outputs.spindle.direction]);
  json_object_set_double_member (object, "rpm", status->outputs.spindle.rpm);
  if (status->measures_spindle)
    json_object_set_int_member (object, "measured_rpm", lround (status->measured_rpm));
  else
    json_object_set_null_member (object, "measured_rpm");
  json_object_set_boolean_member (object, "flood", status->outputs.coolant.flood);
  json_object_set_boolean_member (object, "mist", status->outputs.coolant.mist);
}

static void set_hands (JsonObject *object, const SwarfStatus *status) {
  const SwarfHandwheel *wheel = &status->handwheel;
  const char letter[] = { SWARF_AXIS_LETTERS[wheel->axis], '\0' };
  const char *const uses[] = { [SWARF_WHEEL_OFF] = "off", [SWARF_WHEEL_AXIS] = letter, [SWARF_WHEEL_FEED] = "feed" };
  g_autoptr (GString) homed = g_string_new (NULL);
  for (int axis = 0; axis < SWARF_N_AXES; axis++)
    if (status->homed_axes >> axis & 1)
      g_string_append_c (homed, SWARF_AXIS_LETTERS[axis]);
  JsonArray *outputs = json_array_new ();
  for (int number = 0; number < SWARF_N_DIGITAL; number++)
    if (status->switches.digital >> number & 1)
      json_array_add_int_element (outputs, number);
  json_object_set_boolean_member (object, "switched_off", status->is_switched_off);
  json_object_set_boolean_member (object, "drives", status->has_device && !status->switches.drives_are_off);
  set_text (object, "homed", homed->str);
  json_object_set_array_member (object, "outputs", outputs);
  json_object_set_boolean_member (object, "tool_area_guard",
                                  status->profile->tool_area.enabled && !status->modes.restraints.enters_tool_area);
  set_point (object, "shift", &status->shift, swarf_profile_count_axes (status->profile));
  set_text (object, "handwheel", uses[wheel->use]);
  json_object_set_double_member (object, "handwheel_multiplier", swarf_gear_get_multiplier (wheel->gear));
  set_text (object, "handwheel_mode", swarf_handwheel_is_in_velocity_mode (wheel) ? "velocity" : "position");
}

static void set_job (JsonObject *object, SwarfStation *station, SwarfDocument *document) {
  const SwarfStatus *status = swarf_station_get_status (station);
  const SwarfPreview *preview = swarf_document_get_preview (document);
  gboolean has_job = swarf_station_has_job (station);
  g_autofree char *modes = swarf_word_modes (status);
  json_object_set_boolean_member (object, "job", has_job);
  json_object_set_boolean_member (object, "lent", status->is_lent);
  set_text (object, "aside", asides[status->aside]);
  json_object_set_boolean_member (object, "single_step", status->options[SWARF_OPTION_SINGLE_STEP]);
  json_object_set_boolean_member (object, "optional_stop", status->options[SWARF_OPTION_OPTIONAL_STOP]);
  json_object_set_boolean_member (object, "block_delete", swarf_status_deletes_blocks (status));
  json_object_set_int_member (object, "spindle_override", lround (100.0 * status->spindle_override));
  set_text (object, "modes", modes);
  json_object_set_double_member (object, "elapsed_s", status->elapsed_s);
  double time_s = swarf_document_get_time_s (document);
  double left_s = has_job && !isnan (time_s)
                      ? swarf_status_get_remaining_s (status, swarf_status_get_estimate_s (status, preview, time_s))
                      : INFINITY;
  if (isfinite (left_s))
    json_object_set_double_member (object, "remaining_s", left_s);
  else
    json_object_set_null_member (object, "remaining_s");
}

static void set_recovery (JsonObject *object, const SwarfBookmark *bookmark) {
  if (bookmark == NULL)
    return;
  JsonObject *recovery = json_object_new ();
  set_text (recovery, "program", bookmark->program);
  json_object_set_int_member (recovery, "line", bookmark->restart.line);
  set_text (recovery, "file", bookmark->restart.file);
  json_object_set_object_member (object, "recovery", recovery);
}

static void set_lines (JsonObject *object, const char *name, const GPtrArray *lines) {
  JsonArray *array = json_array_new ();
  for (guint i = 0; lines != NULL && i < lines->len; i++)
    json_array_add_string_element (array, lines->pdata[i]);
  json_object_set_array_member (object, name, array);
}

static void set_run_from (JsonObject *object, SwarfMachineActions *actions) {
  SwarfRestarter *restarter = swarf_machine_actions_get_restarter (actions);
  const SwarfRestartPlan *plan = swarf_restarter_get_plan (restarter);
  if (plan->source == NULL)
    return;
  const SwarfBriefing *briefing = swarf_restarter_get_briefing (restarter, NULL);
  JsonObject *member = json_object_new (), *differences = json_object_new ();
  for (int i = 0; briefing != NULL && i < SWARF_N_SUBJECTS; i++) {
    const SwarfComparison *row = &briefing->comparisons[i];
    if (!row->differs)
      continue;
    JsonObject *pair = json_object_new ();
    set_text (pair, "machine", row->machine);
    set_text (pair, "job", row->job);
    json_object_set_object_member (differences, row->id, pair);
  }
  json_object_set_int_member (member, "line", plan->place.line);
  json_object_set_boolean_member (member, "ready", swarf_machine_actions_is_allowed (actions, "run-from-start"));
  json_object_set_boolean_member (member, "needs_tool", briefing != NULL && briefing->needs_tool);
  json_object_set_object_member (member, "differences", differences);
  set_lines (member, "approach", briefing != NULL ? briefing->steps : NULL);
  set_lines (member, "warnings", briefing != NULL ? briefing->warnings : NULL);
  json_object_set_object_member (object, "run_from", member);
}

static JsonObject *describe_inputs (const SwarfStatus *status) {
  JsonObject *inputs = json_object_new ();
  for (const SwarfReadingKind *kind = swarf_reading_kinds; kind < swarf_reading_kinds + SWARF_N_READING_KINDS; kind++) {
    g_autoptr (GArray) readings = swarf_readings_dup (kind, status);
    g_autoptr (JsonObject) members = json_object_new ();
    for (guint i = 0; i < readings->len; i++) {
      const SwarfReading *reading = &g_array_index (readings, SwarfReading, i);
      gboolean has_name = reading->name[0] != '\0';
      JsonNode *value = kind->is_switch ? json_node_init_boolean (json_node_alloc (), reading->value != 0.0)
                                        : json_node_init_double (json_node_alloc (), reading->value);
      json_object_set_member (has_name ? members : inputs, has_name ? reading->name : kind->id, value);
    }
    if (json_object_get_size (members) > 0)
      json_object_set_object_member (inputs, kind->id, g_steal_pointer (&members));
  }
  return inputs;
}

static void set_card (JsonObject *object, SwarfStation *station) {
  const SwarfStatus *status = swarf_station_get_status (station);
  JsonArray *tasks = json_array_new ();
  for (const SwarfCardTask *task = status->device.tasks; status->has_device && task != NULL && task->id != NULL; task++)
    json_array_add_string_element (tasks, task->id);
  g_auto (GStrv) changes = NULL;
  g_autoptr (SwarfProfile) profile = swarf_station_dup_card_profile (station, &changes, NULL);
  JsonArray *lines = json_array_new ();
  for (guint i = 0; profile != NULL && changes[i] != NULL; i++)
    json_array_add_string_element (lines, changes[i]);
  set_text (object, "identity", status->identity);
  json_object_set_array_member (object, "tasks", tasks);
  json_object_set_array_member (object, "profile_changes", lines);
  json_object_set_object_member (object, "inputs", describe_inputs (status));
}

/* What stands most in the way of a job. */
static char *dup_error (SwarfStation *station, SwarfDocument *document) {
  const char *const problems[] = { swarf_station_get_problem (station), swarf_station_get_status (station)->alarm,
                                   swarf_station_get_work_problem (station) };
  for (gsize i = 0; i < G_N_ELEMENTS (problems); i++)
    if (problems[i] != NULL)
      return g_strdup (problems[i]);
  const SwarfDiagnostic *error = swarf_document_get_error (document);
  return error != NULL ? swarf_diagnostic_to_string (error) : NULL;
}

/* Null until they are known. */
static void set_findings (JsonObject *object, SwarfInspector *inspector) {
  if (!swarf_inspector_is_settled (inspector)) {
    json_object_set_null_member (object, "findings");
    return;
  }
  const GPtrArray *messages = swarf_inspector_get_messages (inspector);
  JsonArray *array = json_array_new ();
  for (guint i = 0; i < messages->len; i++) {
    const SwarfDiagnostic *message = messages->pdata[i];
    JsonObject *finding = json_object_new ();
    set_text (finding, "file", message->place.file);
    json_object_set_int_member (finding, "line", message->place.line);
    set_text (finding, "message", message->message);
    json_array_add_object_element (array, finding);
  }
  json_object_set_array_member (object, "findings", array);
}

char *swarf_status_dup_json (SwarfStation *station, SwarfDocument *document, SwarfMachineActions *actions) {
  const SwarfStatus *status = swarf_station_get_status (station);
  guint n_axes = swarf_profile_count_axes (status->profile);
  g_autoptr (JsonObject) object = json_object_new ();
  set_text (object, "state", swarf_state_to_string (status->state));
  set_point (object, "machine", &status->machine_position, n_axes);
  set_point (object, "work", &status->work_position, n_axes);
  json_object_set_int_member (object, "line", swarf_document_is_the_job (document) ? status->place.line : 0);
  set_text (object, "program", swarf_document_get_path (document));
  json_object_set_boolean_member (object, "ready", swarf_machine_actions_is_allowed (actions, "run"));
  set_findings (object, swarf_machine_actions_get_inspector (actions));
  json_object_set_boolean_member (object, "modified", swarf_document_is_modified (document));
  g_autofree char *error = dup_error (station, document);
  set_text (object, "error", error);
  set_machine (object, status);
  set_hands (object, status);
  set_job (object, station, document);
  set_recovery (object, swarf_station_get_interruption (station));
  set_run_from (object, actions);
  set_card (object, station);
  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), object);
  return json_to_string (root, FALSE);
}
