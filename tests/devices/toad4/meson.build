plain_tests += {
  'toad4-codec': {'sources': files('test-toad4-codec.c'), 'dependencies': devices_dep},
  'toad4-conformance': {'sources': files('test-toad4-conformance.c'), 'dependencies': conformance_dep},
  'toad4-driver': {'sources': files('test-toad4-driver.c'), 'dependencies': conformance_dep},
  'toad4-emulator': {'sources': files('test-toad4-emulator.c'), 'dependencies': devices_dep},
}
