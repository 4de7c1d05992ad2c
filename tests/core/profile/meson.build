plain_tests += {
  'correction': {'sources': files('test-correction.c')},
  'profile': {'sources': files('test-profile.c')},
  'work-state': {'sources': files('test-work-state.c')},
}
