recorder = files('swarf-test-recorder.c')
case_tables = recorder + files('swarf-test-cases.c')
cuts = case_tables + files('swarf-test-cut.c')

plain_tests += {
  'compensation': {'sources': files('test-compensation.c') + cuts},
  'compensation-distance': {'sources': files('test-compensation-distance.c') + cuts},
  'cycles': {'sources': files('test-cycles.c') + cuts},
  'threads': {'sources': files('test-threads.c') + cuts},
  'flatten': {'sources': files('test-flatten.c') + recorder},
  'gcode-codes': {'sources': files('test-codes.c') + recorder},
  'gcode-coordinates': {'sources': files('test-coordinates.c') + case_tables},
  'gcode-errors': {'sources': files('test-errors.c') + recorder},
  'gcode-habits': {'sources': files('test-habits.c') + case_tables},
  'gcode-help': {'sources': files('test-help.c')},
  'gcode-machine': {'sources': files('test-machine-codes.c') + recorder},
  'gcode-modes': {'sources': files('test-modes.c') + case_tables},
  'gcode-tools': {'sources': files('test-tools.c') + case_tables},
  'geometry-random': {'sources': files('test-geometry-random.c') + recorder},
  'interp': {'sources': files('test-interp.c') + recorder},
  'language': {'sources': files('test-language.c') + recorder},
  'lexer': {'sources': files('test-lexer.c') + recorder},
  'macro-files': {'sources': files('test-macro-files.c') + recorder},
  'source': {'sources': files('test-source.c')},
}
