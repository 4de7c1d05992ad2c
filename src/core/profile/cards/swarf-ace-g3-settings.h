/* swarf-ace-g3-settings.h: the part of a profile that only an Arcus ACE-G3 uses. */
#pragma once

#include <glib.h>

typedef struct {
  int unused;
} SwarfAceG3Settings;
