ui_sources += files(
  'swarf-call-finder.c',
  'swarf-edit-actions.c',
  'swarf-editor-list.c',
  'swarf-editor.c',
  'swarf-external-editor.c',
  'swarf-file-menus.c',
  'swarf-file-notice.c',
  'swarf-file-tabs.c',
  'swarf-find-bar.c',
  'swarf-gcode-style.c',
  'swarf-hint-bar.c',
  'swarf-job-marker.c',
  'swarf-line-marks.c',
  'swarf-paging.c',
  'swarf-program-panel.c',
)
ui_sources += gnome.compile_resources('swarf-editor-resources', 'swarf-editor.gresource.xml', c_name: 'swarf_editor')
