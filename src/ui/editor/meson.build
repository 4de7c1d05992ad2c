ui_sources += files('swarf-editor.c', 'swarf-gcode-style.c', 'swarf-line-marks.c', 'swarf-paging.c')
ui_sources += gnome.compile_resources('swarf-editor-resources', 'swarf-editor.gresource.xml', c_name: 'swarf_editor')
