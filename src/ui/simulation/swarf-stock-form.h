/* swarf-stock-form.h: shows the size of the stock and where that comes from, and lets the operator type another. */
#pragma once

#include "ui/simulation/swarf-simulation.h"

#define SWARF_TYPE_STOCK_FORM (swarf_stock_form_get_type ())
G_DECLARE_FINAL_TYPE (SwarfStockForm, swarf_stock_form, SWARF, STOCK_FORM, GtkBox)

/* It keeps the pointer. What is being typed stays until it is used, or the form is hidden. */
void swarf_stock_form_show (SwarfStockForm *self, const SwarfSimulationState *state);
