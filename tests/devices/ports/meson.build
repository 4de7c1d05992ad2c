umockdev_dep = dependency('umockdev-1.0', required: false, disabler: true)
fake_usb_dep = declare_dependency(
  link_with: static_library('swarf-fake-usb', 'swarf-fake-usb.c', dependencies: [support_dep, umockdev_dep]),
  dependencies: [devices_dep, umockdev_dep],
)

umockdev_env = test_env
umockdev_env.set('LD_PRELOAD', 'libumockdev-preload.so.0')
umockdev_env.append('ASAN_OPTIONS', 'verify_asan_link_order=0')
umockdev_env.set('SWARF_CLI', swarf_cli.full_path())
foreach name : ['hid', 'ports']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [support_dep, fake_usb_dep, json_dep]),
    depends: swarf_cli,
    kwargs: test_options + {'env': umockdev_env},
  )
endforeach

libraries_test = executable('test-libraries', 'test-libraries.c', dependencies: [support_dep, fake_usb_dep])
test('jobs-through-hidapi', libraries_test, kwargs: test_options + {'env': umockdev_env})
test('jobs-through-libserialport', libraries_test, depends: serial_shim, kwargs: test_options + {'env': shim_env})

plain_tests += {'identify': {'sources': files('test-identify.c'), 'dependencies': [devices_dep]}}
