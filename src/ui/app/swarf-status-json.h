/* swarf-status-json.h: what `swarf-cli remote status` prints. Scripts read it, so a field is never changed or removed.
 */
#pragma once

#include "ui/control/swarf-machine-actions.h"

char *swarf_status_dup_json (SwarfStation *station, SwarfDocument *document, SwarfMachineActions *actions);
