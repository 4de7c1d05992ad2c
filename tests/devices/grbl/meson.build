plain_tests += {
  'grbl-codec': {'sources': files('test-grbl-codec.c'), 'dependencies': devices_dep},
  'grbl-conformance': {'sources': files('test-grbl-conformance.c'), 'dependencies': conformance_dep},
  'grbl-driver': {'sources': files('test-grbl-driver.c'), 'dependencies': conformance_dep},
  'grbl-emulator': {'sources': files('test-grbl-emulator.c'), 'dependencies': devices_dep},
}
