/* swarf-sim.h: the simulator, a timed device with six motors that plays one sample each millisecond of the time that
 * poll () gives it. If its queue runs dry, it waits. */
#pragma once

#include "devices/emulator/swarf-world.h"
#include "devices/sim/swarf-sim-spindle.h"

/* `time_us` is when the motors reach the sample, on the clock of poll (). */
typedef void (*SwarfSimObserver) (const SwarfSample *sample, gint64 time_us, gpointer user_data);

/* Whether the probe touches with the machine at that position. */
typedef gboolean (*SwarfSimShape) (const SwarfPoint *position, gpointer user_data);

/* Its motors start at step 0. The functions below take no other device. */
SwarfDevice *swarf_sim_new (void);
/* The same in the usual workshop, with the profile's home switches, limit switches, tool setter and surface. */
SwarfDevice *swarf_sim_new_for_profile (const SwarfProfile *profile);
/* Before the first poll: gives it the profile's update period. */
gboolean swarf_sim_take_period (SwarfDevice *device, const SwarfProfile *profile, GError **error);
/* Lends that workshop, to be changed. */
SwarfWorkshop *swarf_sim_get_workshop (SwarfDevice *device);
/* Once, before the first poll: it follows that workshop in place of its own. */
void swarf_sim_share_workshop (SwarfDevice *device, SwarfSharedWorkshop *shared);
/* Calls `observer` from poll () for each sample that is played. NULL ends that. */
void swarf_sim_set_observer (SwarfDevice *device, SwarfSimObserver observer, gpointer user_data);
SwarfOutputs swarf_sim_get_outputs (SwarfDevice *device);
/* It turns only on a simulator that has a profile. */
const SwarfSimSpindle *swarf_sim_get_spindle (SwarfDevice *device);
SwarfSwitches swarf_sim_get_switches (SwarfDevice *device);
/* The probe touches in that shape in place of the workshop's, and wherever the inputs say so. At first there is none.
 */
void swarf_sim_set_shape (SwarfDevice *device, SwarfSimShape shape, gpointer user_data);
/* The shape of all that is at or below a machine height. */
void swarf_sim_set_surface (SwarfDevice *device, double z_mm);
void swarf_sim_set_inputs (SwarfDevice *device, const SwarfInputs *inputs);
/* Lends its home switches and inputs, to be changed. At first it has no switches. */
SwarfWorld *swarf_sim_get_world (SwarfDevice *device);
/* Fails at once as a card would: the queue is dropped and the outputs go off. Copies `cause`. */
void swarf_sim_inject_fault (SwarfDevice *device, const char *cause);
