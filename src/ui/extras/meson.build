ui_sources += files(
  'swarf-extras-page.c',
  'swarf-extras.c',
  'swarf-feed-panel.c',
  'swarf-gauge-bar.c',
  'swarf-knife-panel.c',
  'swarf-map-panel.c',
  'swarf-map-plot.c',
  'swarf-printer-panel.c',
  'swarf-service-panel.c',
  'swarf-vacuum-panel.c',
  'swarf-wrap-panel.c',
)
