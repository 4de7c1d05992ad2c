/* swarf-lathe.h: a shop whose simulator has a spindle that turns. */
#pragma once

#include "core/machine/swarf-shop.h"
#include "devices/sim/swarf-sim.h"
#include "devices/swarf-devices.h"

/* Its spindle gains or loses 1000 rpm a second. Further keys of [spindle] may follow. */
#define SWARF_LATHE_AXES "[gcode]\nlathe=true\n[axis.x]\nmax-acceleration=200\n[axis.z]\nmax-acceleration=200\n"
#define SWARF_LATHE SWARF_LATHE_AXES "[spindle]\nmax-speed=2000\nramp-time=2\n"
#define SWARF_ONE_PULSE "sensor=pulses\n"
#define SWARF_ENCODER "sensor=encoder\nsensor-pulses=400\n"
#define SWARF_DRIFT "[simulator]\nspindle-drift=0.04\n"

/* In place of the shop's own device. */
static inline void swarf_lathe_connect (SwarfShop *shop, const char *profile_text) {
  SwarfProfile *profile = swarf_test_profile_new (profile_text);
  shop->device = swarf_devices_create ("sim", profile, NULL);
  swarf_shop_request (
      shop, (SwarfRequest){ SWARF_REQUEST_CONNECT, .connect = { shop->device, profile, swarf_work_state_new () } });
  swarf_shop_wait (shop, SWARF_STATE_IDLE);
}

static inline const SwarfSimSpindle *swarf_lathe_get_spindle (const SwarfShop *shop) {
  return swarf_sim_get_spindle (shop->device);
}
