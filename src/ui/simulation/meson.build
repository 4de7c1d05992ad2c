ui_sources += files(
  'swarf-carver.c',
  'swarf-gate.c',
  'swarf-given-stock.c',
  'swarf-inspector.c',
  'swarf-simulation-actions.c',
  'swarf-simulation-details.c',
  'swarf-simulation-panel.c',
  'swarf-simulation.c',
  'swarf-stock-export.c',
  'swarf-stock-feed.c',
  'swarf-stock-form.c',
)
ui_sources += gnome.compile_resources(
  'swarf-simulation-resources',
  'swarf-simulation.gresource.xml',
  c_name: 'swarf_simulation',
)
