core_sources += files(
  'swarf-jog.c',
  'swarf-machine.c',
  'swarf-moves-feeder.c',
  'swarf-progress.c',
  'swarf-request.c',
  'swarf-rig.c',
  'swarf-run.c',
  'swarf-status.c',
  'swarf-timed-feeder.c',
  'swarf-worker.c',
)
