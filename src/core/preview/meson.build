core_sources += files ('swarf-landmarks.c', 'swarf-preview.c', 'swarf-tracer.c')
