core_sources += files(
  'swarf-estimate.c',
  'swarf-pipeline.c',
  'swarf-player.c',
  'swarf-rehearsal.c',
)
