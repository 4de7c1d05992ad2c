plain_tests += {
  'number': {'sources': files('test-number.c')},
  'text': {'sources': files('test-text.c')},
}
