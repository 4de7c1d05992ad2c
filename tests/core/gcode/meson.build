recorder = files('swarf-test-recorder.c')

plain_tests += {
  'flatten': {'sources': files('test-flatten.c') + recorder},
  'gcode-codes': {'sources': files('test-codes.c') + recorder},
  'gcode-errors': {'sources': files('test-errors.c') + recorder},
  'interp': {'sources': files('test-interp.c') + recorder},
  'lexer': {'sources': files('test-lexer.c') + recorder},
  'source': {'sources': files('test-source.c')},
}
