# Rows of 'name': {'sources': files(...)}. Optional keys: 'dependencies'; 'depends', the programs that the test
# starts; 'variables', as NAME=VALUE; and 'is_parallel', false for a test that should have the processors to itself.
gui_tests = {}

foreach widget : ['card-window', 'editor', 'settings-dialog', 'toolpath-view']
  gui_tests += {widget: {'sources': files('test-@0@.c'.format(widget), 'swarf-widget-test.c')}}
endforeach

# Under the sanitizer, software GL is too slow for a whole window. The real program lacks swarf-test-leaks.c, so there
# only a full unwinding shows whose leak GLib's first table of quarks is.
whole_window_variables = is_sanitized ? ['GDK_DEBUG=gl-disable'] : []
real_program_variables = is_sanitized ? ['ASAN_OPTIONS=fast_unwind_on_malloc=0:malloc_context_size=8'] : []

foreach part : ['commissioning', 'probing-page', 'program-panel', 'reloading', 'setup']
  sources = files('test-@0@.c'.format(part), 'swarf-desk.c', 'swarf-widget-test.c')
  gui_tests += {part: {'sources': sources, 'variables': whole_window_variables}}
endforeach

gui_tests += {
  'window': {'sources': files('test-window.c', 'swarf-widget-test.c'), 'variables': whole_window_variables},
  'machine-page': {'sources': files('test-machine-page.c', 'swarf-widget-test.c'), 'variables': whole_window_variables},
  'running': {'sources': files('test-running.c', 'swarf-widget-test.c'), 'variables': whole_window_variables},
  'wakefulness': {'sources': files('test-wakefulness.c', 'swarf-widget-test.c'), 'variables': whole_window_variables},
  'operator': {
    'sources': files('test-operator.c'),
    'variables': whole_window_variables + real_program_variables,
    'depends': [swarf, swarf_cli],
    'is_parallel': false,
  },
}

hands = files('swarf-desk.c', 'swarf-hands.c', 'swarf-widget-test.c')
# A frame of software GL can outlast a jog's lease.
hands_variables = ['GDK_DEBUG=gl-disable']
gui_tests += {'controls': {'sources': files('test-controls.c') + hands, 'variables': hands_variables}}
gui_tests += {'interface': {'sources': files('test-interface.c') + hands, 'variables': hands_variables}}
gui_tests += {'extras': {'sources': files('test-extras.c') + hands, 'variables': hands_variables}}
gui_tests += {'drape-panels': {'sources': files('test-drape-panels.c') + hands, 'variables': hands_variables}}
gui_tests += {'lathe': {'sources': files('test-lathe.c') + hands, 'variables': hands_variables}}
gui_tests += {'view-link': {'sources': files('test-view-link.c') + hands, 'variables': hands_variables}}
gui_tests += {
  'simulation': {'sources': files('test-simulation.c') + hands, 'variables': hands_variables, 'depends': swarf_cli},
}
if umockdev_dep.found()
  # The preload comes before the sanitizer's own library.
  preloaded = hands_variables + ['LD_PRELOAD=libumockdev-preload.so.0', 'ASAN_OPTIONS=verify_asan_link_order=0']
  gui_tests += {
    'libmanette': {
      'sources': files('test-libmanette.c') + hands,
      'dependencies': umockdev_dep,
      'depends': swarf,
      'variables': preloaded,
    },
  }
endif

plain_tests += {
  'bindings': {'sources': files('test-bindings.c'), 'dependencies': ui_dep},
  'gamepads': {'sources': files('test-gamepads.c'), 'dependencies': ui_dep},
  'jog-input': {'sources': files('test-jog-input.c'), 'dependencies': ui_dep},
  'ui-language': {'sources': files('test-language.c'), 'depends': [swarf, translations]},
  'station': {'sources': files('test-station.c'), 'dependencies': ui_dep},
}

with_display = find_program('with-display')
foreach name, row : gui_tests
  program = executable('test-' + name, row['sources'], dependencies: [support_dep, ui_dep, row.get('dependencies', [])])
  test(name, with_display,
    args: ['env', row.get('variables', []), program],
    depends: row.get('depends', []),
    is_parallel: row.get('is_parallel', true),
    suite: 'gui',
    kwargs: test_options,
  )
endforeach

fit = executable('test-fit', 'test-fit.c', hands, dependencies: [support_dep, ui_dep])
foreach language : ['en'] + import('fs').read('../../po/LINGUAS').split('\n')
  if language != '' and not language.startswith('#')
    test('fit-' + language, with_display,
      args: ['env', hands_variables, 'SWARF_LOCALE_DIR=' + meson.project_build_root() / 'po', fit, language],
      depends: translations,
      suite: 'gui',
      kwargs: test_options,
    )
  endif
endforeach

benchmark('view', with_display,
  args: executable('benchmark-view', 'benchmark-view.c', 'swarf-widget-test.c', dependencies: [support_dep, ui_dep]),
  timeout: 600,
  verbose: true,
)
