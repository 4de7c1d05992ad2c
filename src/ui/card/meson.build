ui_sources += files('swarf-card-window.c', 'swarf-input-panel.c', 'swarf-task-panel.c', 'swarf-traffic-view.c')
ui_sources += gnome.compile_resources('swarf-card-resources', 'swarf-card.gresource.xml', c_name: 'swarf_card')
