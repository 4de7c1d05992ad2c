core_sources += files(
  'swarf-jogger.c',
  'swarf-joints.c',
  'swarf-planner.c',
  'swarf-ramp.c',
)
