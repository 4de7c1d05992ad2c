/* swarf-system-tools.h: the tools of the page that is about Swarf and the computer. Both ignore `axis`. */
#pragma once

#include "ui/settings/swarf-draft.h"
#include "ui/settings/swarf-tool-rows.h"

/* Versions, the device, and each setting that is not at its default: to copy into a bug report. */
GtkWidget *swarf_system_information_new (SwarfDraft *draft, SwarfAxis axis);
GtkWidget *swarf_password_changer_new (SwarfDraft *draft, SwarfAxis axis);

/* Calls `go_on` with the parent at once if no password is set, and otherwise when the operator has given it. */
void swarf_password_ask (GtkWindow *parent, void (*go_on) (GtkWindow *parent, const char *argument),
                         const char *argument);
