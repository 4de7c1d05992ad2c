plain_tests += {
  'profile': {'sources': files('test-profile.c')},
  'work-state': {'sources': files('test-work-state.c')},
}
