ui_sources += files(
  'swarf-keypad.c',
  'swarf-offset-rows.c',
  'swarf-offsets-page.c',
  'swarf-parameter-rows.c',
  'swarf-table.c',
  'swarf-tool-rows.c',
  'swarf-tools-page.c',
  'swarf-undo-button.c',
  'swarf-value-editor.c',
)
ui_sources += gnome.compile_resources('swarf-setup-resources', 'swarf-setup.gresource.xml', c_name: 'swarf_setup')
