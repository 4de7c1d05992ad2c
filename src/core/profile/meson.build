core_sources += files(
  'swarf-correction.c',
  'swarf-memory.c',
  'swarf-motors.c',
  'swarf-profile.c',
  'swarf-setting.c',
  'swarf-settings.c',
  'swarf-stored-file.c',
  'swarf-tools.c',
  'swarf-work-file.c',
  'swarf-work-state.c',
)
