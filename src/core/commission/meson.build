core_sources += files(
  'swarf-card-parameters.c',
  'swarf-eding-import.c',
  'swarf-eding-ini.c',
  'swarf-password.c',
  'swarf-presets.c',
  'swarf-profile-shelf.c',
)
