#include <glib/gi18n-lib.h>

#include "core/profile/swarf-display.h"
#include "core/stock/swarf-stock.h"

static const struct {
  const char *name, *message;
} kinds[] = {
  [SWARF_FINDING_RAPID_INTO_STOCK] = { "rapid-into-stock", N_ ("A rapid move goes through material, %s deep") },
  [SWARF_FINDING_SPINDLE_OFF] = { "spindle-off", N_ ("The tool cuts %s deep while the spindle is off") },
  [SWARF_FINDING_HOLDER] = { "holder", N_ ("The tool’s shank or holder goes %s into the stock") },
  [SWARF_FINDING_BELOW_STOCK] = { "below-stock", N_ ("The tool goes %s below the stock") },
};

const char *swarf_finding_kind_to_string (SwarfFindingKind kind) {
  return kinds[kind].name;
}

char *swarf_finding_dup_message (const SwarfFinding *self, const SwarfProfile *profile) {
  g_autoptr (GString) text = g_string_new (_ (kinds[self->kind].message));
  if (self->kind == SWARF_FINDING_BELOW_STOCK && profile->is_lathe)
    g_string_assign (text, _ ("The tool goes %s past the chuck’s end of the stock"));
  g_string_replace (text, "%s", swarf_display_quote (profile, SWARF_AXIS_Z, self->depth_mm, 2, SWARF_QUOTE_UNIT).text,
                    1);
  return g_string_free (g_steal_pointer (&text), FALSE);
}
