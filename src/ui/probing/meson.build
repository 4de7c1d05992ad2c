ui_sources += files('swarf-probing-page.c', 'swarf-wizard-drawing.c')
ui_sources += gnome.compile_resources('swarf-probing-resources', 'swarf-probing.gresource.xml', c_name: 'swarf_probing')
