/* swarf-key-maps.h: the ready-made key maps. Each is laid over the keys of the catalogue: a command that it lists loses
 * those keys, and so does any command whose key it uses. Gamepad buttons stay unless it gives others. */
#pragma once

#include <glib.h>

typedef struct {
  const char *command, *keys;
} SwarfKeyMapRow;

typedef struct {
  const char *id, *title; /* The title is a product's name. */
  const SwarfKeyMapRow *rows;
  guint n_rows;
} SwarfKeyMap;

#define SWARF_N_KEY_MAPS 3
/* The first is the default. */
extern const SwarfKeyMap swarf_key_maps[SWARF_N_KEY_MAPS];
