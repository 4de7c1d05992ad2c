#include "core/profile/swarf-settings.h"

const SwarfSettingTable swarf_grbl_settings = { NULL, 0 };
