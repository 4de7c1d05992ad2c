plain_tests += {
  'setup-edits': {'sources': [files('test-edits.c', 'swarf-setup-test.c'), shop_sources], 'dependencies': devices_dep},
  'setup-watches': {'sources': [files('test-watches.c', 'swarf-setup-test.c'), shop_sources], 'dependencies': devices_dep},
}
