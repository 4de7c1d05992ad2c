core_sources += files(
  'swarf-pipeline.c',
  'swarf-player.c',
)
