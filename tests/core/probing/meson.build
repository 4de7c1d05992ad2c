workshop_sources = [files('swarf-workshop-test.c'), shop_sources]
plain_tests += {
  'wizards': {'sources': [files('test-wizards.c'), workshop_sources], 'dependencies': devices_dep},
  'wizard-orders': {'sources': files('test-wizard-orders.c')},
  'tool-changes': {'sources': [files('test-tool-changes.c'), workshop_sources], 'dependencies': devices_dep},
  'button-macros': {'sources': [files('test-button-macros.c'), workshop_sources], 'dependencies': devices_dep},
  'real-macros': {'sources': [files('test-real-macros.c'), workshop_sources], 'dependencies': devices_dep},
}
