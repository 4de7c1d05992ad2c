ui_sources += files('swarf-briefing-view.c', 'swarf-restart-dialog.c', 'swarf-restarter.c', 'swarf-wakefulness.c')
ui_sources += gnome.compile_resources('swarf-run-resources', 'swarf-run.gresource.xml', c_name: 'swarf_run')
