#include "core/profile/swarf-settings.h"

const SwarfSettingTable swarf_conqueror_settings = { NULL, 0 };
