core_sources += files(
  'swarf-prober.c',
  'swarf-tool-length.c',
  'swarf-wizard-memory.c',
  'swarf-wizard-paths.c',
  'swarf-wizard.c',
)
