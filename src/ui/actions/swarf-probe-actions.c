/* swarf-probe-actions.c: the wizards, and the default macros. */
#include "ui/actions/swarf-probe-actions.h"

#include <glib/gi18n-lib.h>

#include "core/gcode/swarf-hooks.h"
#include "core/path/swarf-guard.h"
#include "core/probing/swarf-wizard-memory.h"
#include "ui/actions/swarf-action.h"

#define MACRO_FILE "macro.cnc"

static gboolean check_probe (const SwarfActionScope *scope, GError **error) {
  return swarf_guard_check_abilities (&(SwarfOp){ SWARF_OP_MOVE, .move.seek = SWARF_SEEK_TOUCH },
                                      ~swarf_station_get_status (scope->station)->device.abilities, error);
}

/* Usual values in place of remembered ones would set a wrong zero, so a damaged file lets only a whole order pass. */
static gboolean complete (const SwarfActionScope *scope, SwarfWizardOrder *order, GError **error) {
  g_autofree char *path = swarf_wizard_memory_dup_path (swarf_station_get_profile_path (scope->station));
  gboolean is_whole = swarf_wizard_order_check (order, NULL);
  SwarfWizardMemory memory;
  if (!swarf_wizard_memory_load (&memory, path, is_whole ? NULL : error))
    return is_whole;
  swarf_wizard_memory_complete (&memory, order);
  return TRUE;
}

static gboolean fill_probe (const SwarfActionScope *scope, const char *text, SwarfRequest *request, GError **error) {
  const SwarfStatus *status = swarf_station_get_status (scope->station);
  SwarfWizardOrder order;
  if (!swarf_wizard_order_parse (&order, text, error) || !complete (scope, &order, error))
    return FALSE;
  if (order.kind == SWARF_WIZARD_TOOL && order.tool < 0 && status->is_lent && status->pause == SWARF_PAUSE_TOOL_CHANGE)
    order.tool = (int)status->wanted_tool;
  g_autofree char *line = swarf_wizard_order_dup_line (&order);
  swarf_station_say (scope->station, SWARF_SEVERITY_INFO, "› %s", line);
  request->program.source = swarf_source_new (SWARF_PROBING_SOURCE, line);
  return TRUE;
}

static gboolean fill_rotation (const SwarfActionScope *scope, const char *unused, SwarfRequest *request,
                               GError **error) {
  SwarfProfile *profile = swarf_station_get_status (scope->station)->profile;
  return swarf_hooks_find (profile, SWARF_ROTATION_MACRO, &request->program.source, error) &&
         (request->program.source != NULL || fill_probe (scope, "rotation", request, error));
}

static gboolean copy_default_macros (const char *path, GError **error) {
  g_autoptr (GFile) source = g_file_new_for_uri ("resource:///org/swarfcnc/Swarf/" MACRO_FILE);
  g_autoptr (GFile) target = g_file_new_for_path (path);
  g_autofree char *folder = g_path_get_dirname (path);
  g_mkdir_with_parents (folder, 0777);
  return g_file_copy (source, target, G_FILE_COPY_TARGET_DEFAULT_PERMS, NULL, NULL, NULL, error);
}

/* A file of that name is someone's own work, perhaps for another machine, so it is neither replaced nor taken. */
static char *dup_free_name (const SwarfProfile *profile) {
  for (guint n = 1;; n++) {
    g_autofree char *name = n == 1 ? g_strdup (MACRO_FILE) : g_strdup_printf ("macro-%u.cnc", n);
    g_autofree char *path = swarf_profile_resolve_path (profile, name);
    if (!g_file_test (path, G_FILE_TEST_EXISTS))
      return g_steal_pointer (&name);
  }
}

static gboolean check_no_macros (const SwarfActionScope *scope, GError **error) {
  const char *macro_file = swarf_station_get_status (scope->station)->profile->macro_file;
  if (!swarf_station_can_reconnect (scope->station, error))
    return FALSE;
  return *macro_file == '\0' ||
         swarf_fail (error, SWARF_ERROR_REFUSED,
                     _ ("The profile already has the macro file %s. Take it out of the settings first"), macro_file);
}

static gboolean adopt_macros (const SwarfActionScope *scope, const char *unused, GError **error) {
  g_autoptr (SwarfProfile) profile = swarf_station_dup_profile (scope->station);
  g_free (profile->macro_file);
  profile->macro_file = dup_free_name (profile);
  g_autofree char *path = swarf_profile_resolve_path (profile, profile->macro_file);
  if (!copy_default_macros (path, error) || !swarf_station_apply_profile (scope->station, profile, error))
    return FALSE;
  g_autofree char *shown = g_filename_display_name (path);
  swarf_station_say (scope->station, SWARF_SEVERITY_INFO, _ ("The macro file is now %s, for you to change."), shown);
  return TRUE;
}

/* A row whose kind is SWARF_REQUEST_CONNECT is asked nothing else, so adopt-macros checks that rule itself. */
const SwarfAction swarf_probe_actions[] = {
  { "probe", SWARF_REQUEST_MDI, TRUE, fill_probe, .check = check_probe },
  { "zero-rotation", SWARF_REQUEST_MDI, FALSE, fill_rotation },
  { "adopt-macros", SWARF_REQUEST_EDIT_WORK, .perform = adopt_macros, .check = check_no_macros },
  { NULL },
};
