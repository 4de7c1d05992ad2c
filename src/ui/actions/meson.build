ui_sources += files(
  'swarf-action.c',
  'swarf-card-actions.c',
  'swarf-hand-actions.c',
  'swarf-job-actions.c',
  'swarf-option-actions.c',
  'swarf-output-actions.c',
  'swarf-position-actions.c',
  'swarf-restart-actions.c',
  'swarf-probe-actions.c',
  'swarf-setup-actions.c',
  'swarf-power-actions.c',
  'swarf-shop-actions.c',
)
