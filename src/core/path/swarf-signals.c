#include "core/path/swarf-signals.h"

void swarf_switches_set (SwarfSwitches *self, SwarfSignal signal, double value) {
  guint64 bit = (guint64)1 << signal.number;
  if (signal.kind == SWARF_SIGNAL_ANALOG_OUT)
    self->analog[signal.number] = value;
  else if (signal.kind == SWARF_SIGNAL_BEAM)
    self->beam = value != 0.0;
  else if (signal.kind == SWARF_SIGNAL_DRIVES)
    self->drives_are_off = value == 0.0;
  else
    self->digital = value != 0.0 ? self->digital | bit : self->digital & ~bit;
}

gboolean swarf_switches_equal (const SwarfSwitches *a, const SwarfSwitches *b) {
  for (int i = 0; i < SWARF_N_ANALOG; i++)
    if (a->analog[i] != b->analog[i])
      return FALSE;
  return a->digital == b->digital && a->beam == b->beam && a->drives_are_off == b->drives_are_off;
}
