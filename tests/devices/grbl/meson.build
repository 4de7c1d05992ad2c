plain_tests += {
  'grbl-conformance': {'sources': files('test-grbl-conformance.c'), 'dependencies': conformance_dep},
}
