core_sources += files(
  'swarf-eding-import.c',
  'swarf-eding-ini.c',
  'swarf-password.c',
  'swarf-presets.c',
  'swarf-profile-shelf.c',
)
