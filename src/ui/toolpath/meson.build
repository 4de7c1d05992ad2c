ui_sources += files(
  'swarf-camera-gestures.c',
  'swarf-dimension-labels.c',
  'swarf-figure-tasks.c',
  'swarf-legend.c',
  'swarf-toolpath-view.c',
  'swarf-view-choices.c',
  'swarf-view-contents.c',
  'swarf-view-link.c',
  'swarf-view-steering.c',
)
ui_sources += gnome.compile_resources('swarf-toolpath-resources', 'swarf-toolpath.gresource.xml', c_name: 'swarf_toolpath')
