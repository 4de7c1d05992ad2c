plain_tests += {
  'cli': {'sources': files('test-cli.c'), 'dependencies': json_dep, 'depends': swarf_cli},
}
plain_tests += {'picture': {'sources': files('test-picture.c'), 'dependencies': gl_dep, 'depends': swarf_cli}}
