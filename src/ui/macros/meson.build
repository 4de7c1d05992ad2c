ui_sources += files('swarf-macro-buttons.c', 'swarf-macro-dialog.c', 'swarf-macro-menu.c')
ui_sources += gnome.compile_resources('swarf-macros-resources', 'swarf-macros.gresource.xml', c_name: 'swarf_macros')
