ui_sources += files('swarf-camera-gestures.c', 'swarf-toolpath-view.c')
ui_sources += gnome.compile_resources('swarf-toolpath-resources', 'swarf-toolpath.gresource.xml', c_name: 'swarf_toolpath')
