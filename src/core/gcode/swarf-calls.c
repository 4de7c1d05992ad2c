#include "core/gcode/swarf-calls.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/base/swarf-error.h"
#include "core/gcode/swarf-context.h"

static void set_depth (SwarfCalls *self, guint depth) {
  g_array_set_size (self->levels, depth + 1);
  self->depth = depth;
  self->level = &g_array_index (self->levels, SwarfLevel, depth);
}

static void clear_level (gpointer data) {
  SwarfLevel *level = data;
  g_clear_pointer (&level->repeats, g_hash_table_unref);
  g_clear_pointer (&level->caller.locals, g_hash_table_unref);
}

void swarf_calls_init (SwarfCalls *self, const SwarfJob *job) {
  *self = (SwarfCalls){
    .computed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
    .levels = g_array_new (FALSE, TRUE, sizeof (SwarfLevel)),
  };
  g_array_set_clear_func (self->levels, clear_level);
  swarf_shelf_init (&self->shelf, job);
  set_depth (self, 0);
  self->level->call.file = self->level->cursor.file = swarf_shelf_get_program (&self->shelf);
}

void swarf_calls_clear (SwarfCalls *self) {
  g_clear_pointer (&self->levels, g_array_unref);
  g_clear_pointer (&self->computed, g_hash_table_unref);
  swarf_shelf_clear (&self->shelf);
}

gboolean swarf_calls_is_running (const SwarfCalls *self, const char *label) {
  for (guint i = 1; i <= self->depth; i++)
    if (g_str_equal (g_array_index (self->levels, SwarfLevel, i).call.label.text, label))
      return TRUE;
  return FALSE;
}

gboolean swarf_calls_is_setting_up (const SwarfCalls *self) {
  return self->depth > 0 && g_array_index (self->levels, SwarfLevel, 1).call.kind == SWARF_CALL_SET_UP;
}

/* Each file is read in its own dialect, and warns once that this is a guess. */
static void leave_file (SwarfContext *self) {
  if (self->calls.level->has_begun)
    self->calls.level->cursor.file->dialect_is_guess = self->dialect_is_guess;
}

static void enter_file (SwarfContext *self) {
  self->dialect = self->calls.level->cursor.file->dialect;
  self->dialect_is_guess = self->calls.level->cursor.file->dialect_is_guess;
}

gboolean swarf_context_push_call (SwarfContext *self, const SwarfCall *call, GError **error) {
  SwarfCalls *calls = &self->calls;
  if (calls->depth == SWARF_MAX_CALL_DEPTH)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("Subroutines are called more than %d deep, so one may be calling itself without end"),
                       SWARF_MAX_CALL_DEPTH);
  leave_file (self);
  set_depth (calls, calls->depth + 1);
  SwarfLevel *level = calls->level;
  level->call = *call;
  level->cursor.file = call->file;
  level->caller.groups_left = self->groups_left;
  level->caller.locals = g_steal_pointer (&self->parameters.locals);
  if (self->groups_left != 0) {
    level->caller.block = self->block;
    level->caller.commands = self->commands;
  }
  self->groups_left = 0;
  return TRUE;
}

/* The caller's F word must not be taken for one on the same line as the change. */
static gboolean set_units (SwarfContext *self, SwarfDeclaredUnits units, GError **error) {
  if (units == SWARF_UNITS_UNDECLARED)
    return TRUE;
  const SwarfCode *code = swarf_code_find ('G', units == SWARF_UNITS_INCHES ? SWARF_G20 : SWARF_G21);
  swarf_block_reset (&self->block);
  return code->run (self, code, error);
}

static void swap_arguments (SwarfContext *self, SwarfCall *call) {
  double *numbered = &self->parameters.memory->numbered[1];
  for (guint i = 0; i < call->n_arguments; i++) {
    double held = numbered[i];
    numbered[i] = call->arguments[i];
    call->arguments[i] = held;
  }
  self->parameters.n_changes++;
}

static gboolean go_to_label (SwarfContext *self, SwarfLevel *level, GError **error) {
  const char *label = level->call.label.text;
  SwarfOutline *file = level->call.file;
  const SwarfSubroutine *computed = g_hash_table_lookup (self->calls.computed, label);
  guint index = computed != NULL && computed->file == file ? computed->mark : swarf_outline_find (file, label);
  if (index == SWARF_NO_MARK) {
    g_autofree char *shown = g_filename_display_basename (swarf_source_get_name (file->source));
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("%s has no subroutine “%s”"), shown, label);
  }
  SwarfMark *mark = swarf_outline_get_mark (file, index);
  if (mark->branch != SWARF_NO_MARK)
    swarf_context_queue_message (self, SWARF_SEVERITY_WARNING,
                                 _ ("“%s” is defined on line %u and again on line %u. The first one runs"), label,
                                 mark->line, swarf_outline_get_mark (file, mark->branch)->line);
  mark->branch = SWARF_NO_MARK;
  swarf_cursor_go_after (&level->cursor, index);
  if (mark->kind != SWARF_STATEMENT_SUB || mark->end != SWARF_NO_MARK)
    return TRUE;
  self->place = swarf_cursor_get_place (&level->cursor);
  return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("This “%s” has no “%s”"), "sub", "endsub");
}

/* A macro is written for G90 G94 G15, whatever the program is in when it comes to its M6. */
static void put_modes_aside (SwarfContext *self, SwarfModes *aside) {
  SwarfModes *modes = &self->modes;
  *aside = *modes;
  if (modes->feed_mode != SWARF_FEED_PER_MINUTE)
    modes->feed_word = 0.0;
  modes->feed_mode = SWARF_FEED_PER_MINUTE;
  modes->incremental = modes->polar.is_on = FALSE;
  self->state_changed = TRUE;
}

/* The modes that say how a line is read. Without this, a macro's G0 would make a rapid of the program's next cut. */
static void take_modes_back (SwarfContext *self, const SwarfModes *aside) {
  SwarfModes *modes = &self->modes;
  modes->motion_tenths = aside->motion_tenths;
  modes->straight_tenths = aside->straight_tenths;
  modes->cycle = aside->cycle;
  modes->retracts_to_start = aside->retracts_to_start;
  modes->plane = aside->plane;
  modes->inches = aside->inches;
  modes->x_is_diameter = aside->x_is_diameter;
  modes->incremental = aside->incremental;
  modes->absolute_centres = aside->absolute_centres;
  modes->polar = aside->polar;
  modes->feed_mode = aside->feed_mode;
  modes->feed_word = aside->feed_word;
  self->state_changed = TRUE;
}

static gboolean begin_level (SwarfContext *self, GError **error) {
  SwarfLevel *level = self->calls.level;
  if (level->call.label.text[0] != '\0' && !go_to_label (self, level, error))
    return FALSE;
  level->start = level->cursor;
  level->has_begun = TRUE;
  swap_arguments (self, &level->call);
  enter_file (self);
  if (level->call.stands_in)
    put_modes_aside (self, &level->caller.modes);
  if (self->calls.depth == 0 || level->call.file->units == SWARF_UNITS_UNDECLARED ||
      level->call.file == level[-1].cursor.file)
    return TRUE;
  level->caller.units = self->modes.inches ? SWARF_UNITS_INCHES : SWARF_UNITS_MM;
  return set_units (self, level->call.file->units, error);
}

/* The set-up runs once for as long as the parameters last, and again if a macro file changes. The last to be pushed
 * runs first. */
static gboolean push_set_up (SwarfContext *self, GError **error) {
  const SwarfShelf *shelf = &self->calls.shelf;
  guint checksum = 0;
  for (guint i = 1; i <= shelf->n_macro_files; i++)
    checksum += swarf_source_hash (((SwarfOutline *)shelf->files->pdata[i])->source);
  self->calls.is_set_up = TRUE;
  if (shelf->n_macro_files == 0 || checksum == self->parameters.memory->set_up_checksum)
    return TRUE;
  self->parameters.memory->set_up_checksum = checksum;
  self->parameters.has_changed = TRUE;
  for (guint i = 1; i <= shelf->n_macro_files; i++)
    if (!swarf_context_push_call (self, &(SwarfCall){ SWARF_CALL_SET_UP, shelf->files->pdata[i] }, error))
      return FALSE;
  return TRUE;
}

gboolean swarf_context_prepare_call (SwarfContext *self, GError **error) {
  if (!swarf_shelf_is_ready (&self->calls.shelf))
    return swarf_shelf_prepare (&self->calls.shelf, &self->place, error);
  return self->calls.is_set_up ? begin_level (self, error) : push_set_up (self, error);
}

static void pop_level (SwarfContext *self) {
  SwarfCalls *calls = &self->calls;
  SwarfLevel *level = calls->level;
  if (level->has_begun && !level->call.keeps_arguments)
    swap_arguments (self, &level->call);
  swarf_parameters_replace_locals (&self->parameters, g_steal_pointer (&level->caller.locals));
  leave_file (self);
  set_depth (calls, calls->depth - 1);
  enter_file (self);
}

gboolean swarf_context_return (SwarfContext *self, GError **error) {
  SwarfLevel *level = self->calls.level;
  if (level->call.n_passes > 1) {
    level->call.n_passes--;
    level->cursor = level->start;
    return TRUE;
  }
  if (!swarf_context_restore_modes_if_due (self, error) || !set_units (self, level->caller.units, error))
    return FALSE;
  if (level->call.stands_in)
    take_modes_back (self, &level->caller.modes);
  self->groups_left = level->caller.groups_left;
  if (self->groups_left != 0) {
    self->block = level->caller.block;
    self->commands = level->caller.commands;
  }
  pop_level (self);
  return TRUE;
}

void swarf_context_drop_calls (SwarfContext *self) {
  while (self->calls.depth > 0)
    pop_level (self);
}

static SwarfOutline *find_file (SwarfContext *self, const char *label) {
  const SwarfSubroutine *computed = g_hash_table_lookup (self->calls.computed, label);
  return computed != NULL ? computed->file
                          : swarf_shelf_find (&self->calls.shelf, self->calls.level->cursor.file, label).file;
}

/* As in LinuxCNC, a subroutine that a file has defined is known from then on. */
static SwarfOutline *find_in_called_files (const SwarfShelf *shelf, const char *label) {
  for (guint i = shelf->n_macro_files + 1; i < shelf->files->len; i++)
    if (swarf_outline_find (shelf->files->pdata[i], label) != SWARF_NO_MARK)
      return shelf->files->pdata[i];
  return NULL;
}

gboolean swarf_context_find_and_call (SwarfContext *self, SwarfCall *call, GError **error) {
  const char *label = call->label.text;
  call->file = find_file (self, label);
  if (call->file != NULL)
    return swarf_context_push_call (self, call, error);
  if (call->kind == SWARF_CALL_SUB)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, _ ("There is no “%s” in the program or the profile’s macro files"),
                       label);
  g_autofree char *name = swarf_label_dup_file_name (&call->label);
  g_autoptr (GError) cause = NULL;
  call->file = swarf_shelf_open (&self->calls.shelf, name, self->calls.level->cursor.file, &cause);
  if (cause != NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM, "%s", cause->message);
  if (call->file == NULL && call->kind == SWARF_CALL_O_WORD)
    call->file = find_in_called_files (&self->calls.shelf, label);
  if (call->file == NULL)
    return swarf_fail (error, SWARF_ERROR_PROGRAM,
                       _ ("The program has no subroutine “%s”, and there is no file %s beside it or on the macro path"),
                       label, name);
  return swarf_context_push_call (self, call, error);
}

gboolean swarf_context_has_subroutine (SwarfContext *self, const char *name) {
  return find_file (self, swarf_label_for_sub (name, strlen (name)).text) != NULL;
}

gboolean swarf_context_call (SwarfContext *self, const char *name, GError **error) {
  return swarf_context_find_and_call (
      self, &(SwarfCall){ SWARF_CALL_SUB, .label = swarf_label_for_sub (name, strlen (name)), .stands_in = TRUE },
      error);
}
