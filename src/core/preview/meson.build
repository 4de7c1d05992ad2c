core_sources += files ('swarf-landmarks.c', 'swarf-preview.c', 'swarf-timing.c', 'swarf-tracer.c')
