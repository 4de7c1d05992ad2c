/* swarf-grbl-words.h: what the numbers of alarms, errors and settings mean. All is translated. */
#pragma once

#include "core/profile/cards/swarf-grbl-settings.h"

/* The cause and the way out. */
char *swarf_grbl_dup_alarm_text (SwarfGrblFirmware firmware, int code);
/* Why a line was refused, as a clause that ends in the number. */
char *swarf_grbl_dup_error_text (SwarfGrblFirmware firmware, int code);
/* NULL if it is unknown. */
char *swarf_grbl_dup_setting_meaning (int number);
