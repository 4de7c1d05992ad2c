conformance_sources = files(
  'swarf-conformance-faults.c',
  'swarf-conformance-figures.c',
  'swarf-conformance.c',
  'swarf-judge.c',
  'swarf-trial.c',
)
conformance_dep = declare_dependency(
  link_with: static_library('swarf-conformance', conformance_sources, dependencies: [support_dep, devices_dep]),
  dependencies: devices_dep,
)

plain_tests += {'sim-conformance': {'sources': files('test-sim-conformance.c'), 'dependencies': conformance_dep}}
