ui_sources += files(
  'swarf-device-page.c',
  'swarf-draft.c',
  'swarf-port-finder.c',
  'swarf-setting-row.c',
  'swarf-settings-dialog.c',
  'swarf-settings-layout.c',
  'swarf-settings-page.c',
)
ui_sources += gnome.compile_resources('swarf-settings-resources', 'swarf-settings.gresource.xml', c_name: 'swarf_settings')
