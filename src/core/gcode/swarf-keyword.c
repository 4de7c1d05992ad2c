#include "core/gcode/swarf-keyword.h"

/* clang-format off */
static const SwarfKeyword *const families[] = {
  swarf_dialog_keywords,
  swarf_exec_keywords,
  swarf_job_keywords,
  swarf_knife_keywords,
  swarf_log_keywords,
  swarf_machine_keywords,
  swarf_map_keywords,
  swarf_message_keywords,
  swarf_offset_keywords,
  swarf_rotary_keywords,
  swarf_shop_keywords,
  swarf_wizard_keywords,
};
/* clang-format on */

const SwarfKeyword *swarf_keyword_find (const char *name, gsize length) {
  for (gsize i = 0; i < G_N_ELEMENTS (families); i++)
    for (const SwarfKeyword *keyword = families[i]; keyword->name != NULL; keyword++)
      if (g_ascii_strncasecmp (keyword->name, name, length) == 0 && keyword->name[length] == '\0')
        return keyword;
  return NULL;
}

const SwarfKeyword *swarf_keyword_get (guint index) {
  for (gsize i = 0; i < G_N_ELEMENTS (families); i++)
    for (const SwarfKeyword *keyword = families[i]; keyword->name != NULL; keyword++)
      if (index-- == 0)
        return keyword;
  return NULL;
}
