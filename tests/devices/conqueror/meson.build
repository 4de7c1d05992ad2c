testbed_dep = declare_dependency(
  link_with: static_library('swarf-conqueror-testbed', files('swarf-testbed.c'), dependencies: [support_dep, devices_dep]),
  dependencies: devices_dep,
)

plain_tests += {
  'conqueror-codec': {'sources': files('test-conqueror-codec.c'), 'dependencies': [devices_dep]},
  'conqueror-conformance': {'sources': files('test-conqueror-conformance.c'), 'dependencies': [conformance_dep]},
  'conqueror-emulator': {'sources': files('test-conqueror-emulator.c'), 'dependencies': [devices_dep]},
  'conqueror-faults': {'sources': files('test-conqueror-faults.c'), 'dependencies': [testbed_dep]},
  'conqueror-features': {'sources': files('test-conqueror-features.c'), 'dependencies': [testbed_dep]},
  'conqueror-motion': {'sources': files('test-conqueror-motion.c'), 'dependencies': [testbed_dep]},
}
