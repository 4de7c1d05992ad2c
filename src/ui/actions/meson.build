ui_sources += files(
  'swarf-action.c',
  'swarf-card-actions.c',
  'swarf-hand-actions.c',
  'swarf-job-actions.c',
  'swarf-output-actions.c',
  'swarf-position-actions.c',
  'swarf-setup-actions.c',
  'swarf-power-actions.c',
)
