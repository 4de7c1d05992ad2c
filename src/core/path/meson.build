core_sources += files(
  'swarf-guard.c',
  'swarf-move.c',
  'swarf-op.c',
  'swarf-spindle-ramp.c',
)
