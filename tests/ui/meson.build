# Rows of 'name': {'sources': files(...)}. Optional keys: 'dependencies'; 'depends', the programs that the test
# starts; and 'is_parallel', false for a test that should have the processors to itself.
gui_tests = {}

foreach widget : ['editor', 'settings-dialog', 'toolpath-view']
  gui_tests += {widget: {'sources': files('test-@0@.c'.format(widget), 'swarf-widget-test.c')}}
endforeach

gui_tests += {
  'window': {'sources': files('test-window.c', 'swarf-widget-test.c')},
  'operator': {'sources': files('test-operator.c'), 'depends': [swarf, swarf_cli], 'is_parallel': false},
}

plain_tests += {
  'jog-input': {'sources': files('test-jog-input.c'), 'dependencies': ui_dep},
  'station': {'sources': files('test-station.c'), 'dependencies': ui_dep},
}

with_display = find_program('with-display')
foreach name, row : gui_tests
  program = executable('test-' + name, row['sources'], dependencies: [support_dep, ui_dep, row.get('dependencies', [])])
  test(name, with_display,
    args: program,
    depends: row.get('depends', []),
    is_parallel: row.get('is_parallel', true),
    suite: 'gui',
    kwargs: test_options,
  )
endforeach
