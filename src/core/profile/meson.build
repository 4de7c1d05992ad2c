core_sources += files(
  'swarf-memory.c',
  'swarf-profile.c',
  'swarf-setting.c',
  'swarf-settings.c',
  'swarf-stored-file.c',
  'swarf-tools.c',
  'swarf-work-file.c',
  'swarf-work-state.c',
)
