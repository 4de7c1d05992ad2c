test_env = environment({
  'G_DEBUG': 'gc-friendly',
  'G_SLICE': 'always-malloc',
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
  'LC_ALL': 'C.UTF-8',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})
test_options = {'env': test_env, 'protocol': 'tap', 'timeout': 300}

is_sanitized = get_option('b_sanitize').contains('address')
leaks = static_library('swarf-test-leaks', files('support/swarf-test-leaks.c'))
support_dep = declare_dependency(
  link_whole: is_sanitized ? leaks : [],
  link_args: is_sanitized ? ['-rdynamic'] : [],
  link_with: static_library('swarf-test-support', files('support/swarf-test-support.c'), dependencies: core_dep),
  include_directories: include_directories('.'),
  dependencies: core_dep,
)

# A locale with decimal commas, for LOCPATH.
german_locale = custom_target(
  output: 'de_DE.UTF-8',
  command: [find_program('localedef'), '-i', 'de_DE', '-f', 'UTF-8', meson.current_build_dir() / 'de_DE.UTF-8'],
)

# A folder adds rows of 'name': {'sources': files(...)}. Optional keys: 'dependencies', and 'depends' for what the test
# starts or reads.
plain_tests = {}
foreach folder : ['core/base', 'core/profile', 'core/path', 'core/gcode', 'core/motion', 'core/pipeline', 'core/preview',
                  'core/machine', 'core/probing', 'core/setup', 'core/stock', 'core/commission', 'devices', 'cli', 'gl', 'ui', 'fuzz']
  subdir(folder)
endforeach

foreach name, row : plain_tests
  program = executable('test-' + name, row['sources'], dependencies: [support_dep, row.get('dependencies', [])])
  test(name, program, depends: [german_locale, row.get('depends', [])], kwargs: test_options)
endforeach

subdir('bench')
benchmark('planner', find_program('../build-aux/benchmark'),
  args: [meson.project_source_root() / '..' / 'shared', swarf_cli],
  timeout: 1800,
  verbose: true,
)
