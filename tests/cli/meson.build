plain_tests += {
  'cli': {'sources': files('test-cli.c'), 'dependencies': json_dep, 'depends': swarf_cli},
}
