plain_tests += {
  'hid-stream': {'sources': files('test-hid-stream.c'), 'dependencies': [devices_dep]},
  'sim': {'sources': files('test-sim.c'), 'dependencies': [devices_dep]},
}

transport_test = executable('test-transport', 'test-transport.c', dependencies: [support_dep, devices_dep])
test('transport', transport_test, kwargs: test_options)

serial_shim = shared_module('serial-port-shim', 'serial-port-shim.c', override_options: ['b_sanitize=none'])
shim_env = test_env
# By its bare name: LD_PRELOAD cannot hold a path with a space in it.
shim_env.set('LD_PRELOAD', 'libserial-port-shim.so')
shim_env.prepend('LD_LIBRARY_PATH', meson.current_build_dir())
shim_env.append('ASAN_OPTIONS', 'verify_asan_link_order=0')
shim_env.set('SWARF_TEST_SERIAL_SHIM', '1')
test('transport-libserialport', transport_test,
  args: ['-p', '/transport/serial'],
  depends: serial_shim,
  kwargs: test_options + {'env': shim_env},
)

emulate_env = test_env
emulate_env.set('SWARF_CLI', swarf_cli.full_path())
test('emulate-command', executable('test-emulate-command', 'test-emulate-command.c', dependencies: support_dep),
  depends: swarf_cli,
  kwargs: test_options + {'env': emulate_env},
)

subdir('conformance')
subdir('ports')
foreach card : ['conqueror', 'ez4axis', 'ace-g3', 'toad4', 'grbl']
  subdir(card)
endforeach
