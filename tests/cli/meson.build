# A locale with decimal commas, for LOCPATH.
german_locale = custom_target(
  output: 'de_DE.UTF-8',
  command: [find_program('localedef'), '-i', 'de_DE', '-f', 'UTF-8', meson.current_build_dir() / 'de_DE.UTF-8'],
)

plain_tests += {
  'cli': {'sources': files('test-cli.c'), 'dependencies': json_dep, 'depends': [swarf_cli, german_locale]},
}
