core_sources += files(
  'swarf-bar.c',
  'swarf-blank.c',
  'swarf-cam-notes.c',
  'swarf-cell-choice.c',
  'swarf-cutter.c',
  'swarf-field.c',
  'swarf-finding.c',
  'swarf-kit.c',
  'swarf-route.c',
  'swarf-stl.c',
  'swarf-stock.c',
  'swarf-surface.c',
)
