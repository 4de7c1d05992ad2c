/* swarf-card-text.h: a card's abilities and tasks in words, for the window and the command line alike. */
#pragma once

#include "core/machine/swarf-device.h"

/* A translated list. */
char *swarf_card_text_dup_abilities (SwarfAbilities abilities);
/* Reads "TASK" or "TASK ARGUMENT". *argument points into the text, and may be "". Fails with SWARF_ERROR_USAGE. */
const SwarfCardTask *swarf_card_text_parse_task (const SwarfDeviceInfo *device, const char *text, const char **argument,
                                                 GError **error);
