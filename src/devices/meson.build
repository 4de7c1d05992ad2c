port_deps = [dependency('libserialport'), dependency('hidapi-hidraw')]

devices_sources = files(
  'card/swarf-card-text.c',
  'card/swarf-merger.c',
  'card/swarf-patched-device.c',
  'card/swarf-track.c',
  'emulator/swarf-emulator.c',
  'emulator/swarf-pty.c',
  'emulator/swarf-world.c',
  'ports/swarf-identify.c',
  'ports/swarf-port-list.c',
  'ports/swarf-port.c',
  'ports/swarf-replug.c',
  'sim/swarf-sim-heat.c',
  'sim/swarf-sim-spindle.c',
  'sim/swarf-sim.c',
  'sim/swarf-workshop.c',
  'swarf-devices.c',
  'transport/swarf-emulator-link.c',
  'transport/swarf-hid-frame.c',
  'transport/swarf-hid-layout.c',
  'transport/swarf-hid-stream.c',
  'transport/swarf-hid.c',
  'transport/swarf-serial.c',
  'transport/swarf-tcp.c',
  'transport/swarf-transport.c',
)
foreach card : ['conqueror', 'ez4axis', 'ace-g3', 'toad4', 'grbl']
  subdir(card)
endforeach

devices_dep = declare_dependency(
  link_with: static_library('swarf-devices', devices_sources, dependencies: [core_dep, port_deps]),
  dependencies: [core_dep, port_deps],
)
