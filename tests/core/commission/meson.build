plain_tests += {
  'card-parameters': {'sources': files('test-card-parameters.c')},
  'eding-import': {'sources': files('test-eding-import.c')},
  'profile-shelf': {'sources': files('test-profile-shelf.c')},
}
