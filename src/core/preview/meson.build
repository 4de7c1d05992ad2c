core_sources += files('swarf-preview.c')
