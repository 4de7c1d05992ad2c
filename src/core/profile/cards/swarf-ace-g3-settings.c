#include "core/profile/swarf-settings.h"

const SwarfSettingTable swarf_ace_g3_settings = { NULL, 0 };
