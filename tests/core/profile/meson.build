plain_tests += {
  'correction': {'sources': files('test-correction.c')},
  'format-1': {'sources': files('test-format-1.c')},
  'profile': {'sources': files('test-profile.c')},
  'work-state': {'sources': files('test-work-state.c')},
}
