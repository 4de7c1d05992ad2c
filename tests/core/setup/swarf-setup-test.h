/* swarf-setup-test.h: edits on the shop's machine. Each of these empties its log first. */
#pragma once

#include "core/machine/swarf-shop.h"
#include "core/setup/swarf-edits.h"

/* Asserts that it gives no error. */
void swarf_shop_edit (SwarfShop *self, SwarfEditReader *read, const char *text);
/* Asserts that the reader or the machine refuses it with that cause, and that nothing has changed. */
void swarf_shop_refuse_edit (SwarfShop *self, SwarfEditReader *read, const char *text, const char *cause);
void swarf_shop_undo (SwarfShop *self);
/* Until a held job lets the operator have the machine. */
void swarf_shop_wait_until_lent (SwarfShop *self);
