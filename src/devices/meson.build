serial_dep = dependency('libserialport')

devices_sources = files(
  'sim/swarf-sim.c',
  'swarf-devices.c',
)

devices_dep = declare_dependency(
  link_with: static_library('swarf-devices', devices_sources, dependencies: [core_dep, serial_dep]),
  dependencies: [core_dep, serial_dep],
)
