plain_tests += {
  'eding-import': {'sources': files('test-eding-import.c')},
  'profile-shelf': {'sources': files('test-profile-shelf.c')},
}
