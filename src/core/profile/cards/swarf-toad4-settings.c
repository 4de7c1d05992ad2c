#include "core/profile/swarf-settings.h"

const SwarfSettingTable swarf_toad4_settings = { NULL, 0 };
