ez4axis_trial = files('swarf-ez4axis-trial.c')

plain_tests += {
  'ez4axis-codec': {'sources': files('test-ez4axis-codec.c'), 'dependencies': devices_dep},
  'ez4axis-conformance': {'sources': files('test-ez4axis-conformance.c'), 'dependencies': conformance_dep},
  'ez4axis-emulator': {'sources': files('test-ez4axis-emulator.c'), 'dependencies': devices_dep},
  'ez4axis-motion': {'sources': files('test-ez4axis-motion.c') + ez4axis_trial, 'dependencies': conformance_dep},
  'ez4axis-tasks': {'sources': files('test-ez4axis-tasks.c') + ez4axis_trial, 'dependencies': conformance_dep},
  'ez4axis-wiring': {'sources': files('test-ez4axis-wiring.c') + ez4axis_trial, 'dependencies': conformance_dep},
}
