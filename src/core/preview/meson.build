core_sources += files(
  'swarf-landmarks.c',
  'swarf-playhead.c',
  'swarf-preview.c',
  'swarf-timekeeper.c',
  'swarf-timeline.c',
  'swarf-timing.c',
  'swarf-tracer.c',
)
