/* swarf-catalogue.h: the one table of what a key, a gamepad button or `swarf-cli remote` can do. */
#pragma once

#include <glib.h>

typedef enum {
  SWARF_DEED_ACTION, /* Activates `action`, once for each press. */
  SWARF_DEED_JOG,    /* The rest last as long as the press. `target` is a direction of swarf-jog-layout.h. */
  SWARF_DEED_PACE,   /* `target` is "slow", "half" or "full". */
  SWARF_DEED_SHIFT,
} SwarfDeed;

typedef struct {
  const char *id;     /* In keys.ini and on remote, so it never changes. */
  const char *label;  /* Marked with N_(). */
  const char *action; /* With its prefix. */
  const char *target; /* As g_variant_parse () reads it; NULL for none. */
  const char *keys;   /* In the Swarf key map: triggers between blanks. */
  const char *detail; /* Stands for %s in the label. */
  SwarfDeed deed;
  gboolean halts; /* It only ever stops motion, so it works in every window and needs no enable button. */
} SwarfUiCommand;

typedef struct {
  const char *title; /* Marked with N_(). */
  const SwarfUiCommand *commands;
  guint n_commands;
} SwarfCommandGroup;

const SwarfCommandGroup *swarf_catalogue_get_groups (gsize *n_groups);
/* Every command, group by group. Ends in NULL. */
const SwarfUiCommand *const *swarf_catalogue_get_all (void);
const SwarfUiCommand *swarf_catalogue_find (const char *id);
/* The command that a button or a menu item stands for, or NULL. */
const SwarfUiCommand *swarf_catalogue_find_action (const char *action, GVariant *target);
/* The type name of the widget that has the action; NULL if the window has it. */
const char *swarf_catalogue_get_owner (const char *action);
/* A line for each command: its id, a tab, its group, a tab and its label. */
char *swarf_catalogue_dup_list (void);

/* Translated. */
char *swarf_ui_command_dup_label (const SwarfUiCommand *self);
/* Of SWARF_DEED_ACTION; NULL if it has none. */
GVariant *swarf_ui_command_dup_target (const SwarfUiCommand *self);
