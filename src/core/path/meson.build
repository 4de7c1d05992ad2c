core_sources += files(
  'swarf-approach.c',
  'swarf-entry-stage.c',
  'swarf-feed-stage.c',
  'swarf-guard.c',
  'swarf-move.c',
  'swarf-op.c',
  'swarf-question.c',
  'swarf-restraints.c',
  'swarf-signals.c',
  'swarf-spindle-ramp.c',
  'swarf-tool-area.c',
)
