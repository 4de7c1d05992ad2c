serial_dep = dependency('libserialport')

devices_sources = files(
  'conqueror/swarf-conqueror-codec.c',
  'conqueror/swarf-conqueror-dialogue.c',
  'conqueror/swarf-conqueror-driver.c',
  'conqueror/swarf-conqueror-emulator-motion.c',
  'conqueror/swarf-conqueror-emulator.c',
  'conqueror/swarf-conqueror-merger.c',
  'conqueror/swarf-conqueror-pacer.c',
  'conqueror/swarf-conqueror-track.c',
  'emulator/swarf-emulator.c',
  'emulator/swarf-pty.c',
  'sim/swarf-sim.c',
  'swarf-devices.c',
  'transport/swarf-emulator-link.c',
  'transport/swarf-serial.c',
  'transport/swarf-tcp.c',
  'transport/swarf-transport.c',
)

devices_dep = declare_dependency(
  link_with: static_library('swarf-devices', devices_sources, dependencies: [core_dep, serial_dep]),
  dependencies: [core_dep, serial_dep],
)
