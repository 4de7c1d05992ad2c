cli_sources = files(
  'swarf-card-command.c',
  'swarf-check-command.c',
  'swarf-cli.c',
  'swarf-command.c',
  'swarf-emulate-command.c',
  'swarf-flatten-command.c',
  'swarf-import-command.c',
  'swarf-picture.c',
  'swarf-ports-command.c',
  'swarf-remote-command.c',
  'swarf-report.c',
  'swarf-run-command.c',
  'swarf-settings-command.c',
  'swarf-simulate-command.c',
  'swarf-terminal.c',
  'swarf-trace-command.c',
)

swarf_cli = executable('swarf-cli', cli_sources, dependencies: [devices_dep, gl_dep, json_dep], install: true)
