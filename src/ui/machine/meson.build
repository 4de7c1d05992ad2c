ui_sources += files('swarf-home-row.c', 'swarf-machine-page.c', 'swarf-step-row.c')
ui_sources += gnome.compile_resources('swarf-machine-resources', 'swarf-machine.gresource.xml', c_name: 'swarf_machine')
