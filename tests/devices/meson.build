plain_tests += {
  'sim': {'sources': files('test-sim.c'), 'dependencies': [devices_dep]},
}
