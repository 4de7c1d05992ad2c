core_sources += files(
  'swarf-background.c',
  'swarf-diagnostic.c',
  'swarf-error.c',
  'swarf-locale.c',
  'swarf-number.c',
  'swarf-point.c',
  'swarf-text.c',
)
