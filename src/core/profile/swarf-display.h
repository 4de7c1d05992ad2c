/* swarf-display.h: values as the operator reads and types them. Inches go no further in than this. */
#pragma once

#include "core/base/swarf-number.h"
#include "core/profile/swarf-settings.h"

extern const SwarfSettingTable swarf_interface_settings;

/* The colours that the operator can give to the toolpath. */
typedef enum {
  SWARF_INK_AUTO,
  SWARF_INK_BLUE,
  SWARF_INK_GREEN,
  SWARF_INK_RED,
  SWARF_INK_PURPLE,
  SWARF_INK_YELLOW,
  SWARF_INK_GREY,
  SWARF_N_INKS,
} SwarfInk;

/* A value that belongs to no axis counts as one of X. */
gboolean swarf_display_is_in_inches (const SwarfProfile *profile, SwarfAxis axis);
/* A bit for each axis that is. */
guint swarf_display_get_inch_axes (const SwarfProfile *profile);
/* How many of the stored units make one of those on show. */
double swarf_display_get_factor (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis);
/* Translated; "" where there is none. */
const char *swarf_display_get_unit (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis);
/* For a field: with as many decimals as it needs, up to six. */
SwarfNumberText swarf_display_format (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis, double stored);
gboolean swarf_display_parse (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis, const char *text,
                              double *stored);
/* The same for a field that showed `*stored`. While it still does, the value keeps the digits that it had no room for.
 */
gboolean swarf_display_parse_over (const SwarfProfile *profile, SwarfUnit unit, SwarfAxis axis, const char *text,
                                   double *stored);
/* A length or an angle for a readout: with the decimals that the operator chose. */
SwarfNumberText swarf_display_format_reading (const SwarfProfile *profile, SwarfAxis axis, double stored);
/* A stored value for the argument of an action. */
SwarfNumberText swarf_display_format_argument (double stored);
/* A feed with its unit: "600 mm/min" or "23.6 in/min". */
char *swarf_display_dup_feed (gboolean in_inches, double speed_mm_s);

typedef enum {
  SWARF_QUOTE_BARE = 0,       /* "12.5" */
  SWARF_QUOTE_FIXED = 1 << 0, /* "12.500" */
  SWARF_QUOTE_UNIT = 1 << 1,  /* "12.5 mm" */
  SWARF_QUOTE_MEASURED = SWARF_QUOTE_FIXED | SWARF_QUOTE_UNIT,
} SwarfQuoteForm;

typedef struct {
  char text[112];
} SwarfQuote;

/* A length in a message. Scripts read messages too, so inches come with both units named: "0.5 in [12.7 mm]". */
SwarfQuote swarf_display_quote (const SwarfProfile *profile, SwarfAxis axis, double stored, guint mm_decimals,
                                SwarfQuoteForm form);

/* swarf_setting_dup_value () and swarf_setting_set_value () in the units on show. */
char *swarf_display_dup_setting (const SwarfSetting *setting, const SwarfProfile *profile, SwarfAxis axis);
gboolean swarf_display_set_setting (const SwarfSetting *setting, SwarfProfile *profile, SwarfAxis axis,
                                    const char *text, GError **error);
/* Translated. */
const char *swarf_display_get_choice (const SwarfSetting *setting, guint index);
