#include "core/profile/swarf-settings.h"

const SwarfSettingTable swarf_ez4axis_settings = { NULL, 0 };
