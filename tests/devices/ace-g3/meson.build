plain_tests += {
  'ace-g3-conformance': {'sources': files('test-ace-g3-conformance.c'), 'dependencies': [conformance_dep]},
}
