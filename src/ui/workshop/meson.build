ui_sources += files('swarf-workshop-plan.c', 'swarf-workshop-window.c')
ui_sources += gnome.compile_resources('swarf-workshop-resources', 'swarf-workshop.gresource.xml',
  c_name: 'swarf_workshop',
)
