ace_bench = files('swarf-ace-bench.c')

plain_tests += {
  'ace-g3-codec': {'sources': files('test-ace-g3-codec.c'), 'dependencies': [devices_dep]},
  'ace-g3-conformance': {'sources': files('test-ace-g3-conformance.c'), 'dependencies': [conformance_dep]},
  'ace-g3-emulator': {'sources': files('test-ace-g3-emulator.c'), 'dependencies': [devices_dep]},
  'ace-g3-machine': {'sources': files('test-ace-g3-machine.c') + ace_bench, 'dependencies': [conformance_dep]},
  'ace-g3-motion': {'sources': files('test-ace-g3-motion.c') + ace_bench, 'dependencies': [conformance_dep]},
}
