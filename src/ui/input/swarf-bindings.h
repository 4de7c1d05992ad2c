/* swarf-bindings.h: the operator's keys and gamepad settings, and keys.ini. The file holds the choice of a ready-made
 * map and, for each map, the commands that the operator has changed. */
#pragma once

#include "ui/input/swarf-catalogue.h"
#include "ui/input/swarf-gamepad-settings.h"
#include "ui/input/swarf-key-maps.h"
#include "ui/input/swarf-trigger.h"

typedef struct {
  const SwarfUiCommand *command;
  SwarfTrigger trigger;
} SwarfBinding;

typedef struct {
  const SwarfKeyMap *map;
  GArray *all; /* SwarfBinding */
  SwarfGamepadSettings gamepad;
  GPtrArray *warnings; /* Text: conflicts, and keys of the file that mean nothing here. */

  /* Private. */
  char *path;
  GKeyFile *keys;
} SwarfBindings;

char *swarf_bindings_dup_default_path (void);
/* A missing file gives the Swarf map. */
SwarfBindings *swarf_bindings_load (const char *path, GError **error);
/* Nothing is bound, and the gamepad is off. It cannot be changed or saved. */
SwarfBindings *swarf_bindings_new_empty (void);
gboolean swarf_bindings_save (SwarfBindings *self, GError **error);
void swarf_bindings_free (SwarfBindings *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SwarfBindings, swarf_bindings_free)

/* What a trigger does, or NULL. One that the shift layer leaves free does what it does without. One that is in
 * conflict does nothing, unless one of its commands halts. */
const SwarfUiCommand *swarf_bindings_look_up (const SwarfBindings *self, const SwarfTrigger *trigger);
/* A command other than `command` that has this very trigger, or NULL. */
const SwarfUiCommand *swarf_bindings_find_rival (const SwarfBindings *self, const SwarfTrigger *trigger,
                                                 const SwarfUiCommand *command);
/* In words, what keeps a trigger from doing a command that it is bound to. NULL if nothing does. */
char *swarf_bindings_dup_conflict (const SwarfBindings *self, const SwarfUiCommand *command,
                                   const SwarfTrigger *trigger);
/* The first ordinary key that does the command, or NULL. */
const SwarfTrigger *swarf_bindings_find_key (const SwarfBindings *self, const SwarfUiCommand *command);
/* Whether the trigger could be given to the command, leaving rivals aside. */
gboolean swarf_bindings_check (const SwarfBindings *self, const SwarfUiCommand *command, const SwarfTrigger *trigger,
                               GError **error);

/* Takes the trigger from any rival. */
gboolean swarf_bindings_add (SwarfBindings *self, const SwarfUiCommand *command, const SwarfTrigger *trigger,
                             GError **error);
void swarf_bindings_remove (SwarfBindings *self, const SwarfUiCommand *command, const SwarfTrigger *trigger);
/* Fails if the file's changes to that map are bad. Do not save after that. */
gboolean swarf_bindings_choose_map (SwarfBindings *self, const SwarfKeyMap *map, GError **error);
gboolean swarf_bindings_has_changes (const SwarfBindings *self);
/* Drops the changes to the map in use. */
void swarf_bindings_reset (SwarfBindings *self);
