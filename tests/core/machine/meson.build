shop_sources = files('swarf-shop.c')
plain_tests += {
  'machine-jobs': {'sources': [files('test-jobs.c'), shop_sources], 'dependencies': devices_dep},
  'machine-jogs': {'sources': [files('test-jogs.c'), shop_sources], 'dependencies': devices_dep},
  'machine-joints': {'sources': [files('test-joints.c'), shop_sources], 'dependencies': devices_dep},
  'machine-pace': {'sources': [files('test-pace.c'), shop_sources], 'dependencies': devices_dep},
  'machine-links': {'sources': [files('test-links.c'), shop_sources], 'dependencies': devices_dep},
  'machine-errands': {'sources': [files('test-errands.c'), shop_sources], 'dependencies': devices_dep},
  'machine-probing': {'sources': [files('test-probing.c'), shop_sources], 'dependencies': devices_dep},
  'machine-signals': {'sources': [files('test-signals.c'), shop_sources], 'dependencies': devices_dep},
  'machine-homing': {'sources': [files('test-homing.c'), shop_sources], 'dependencies': devices_dep},
  'machine-recess': {'sources': [files('test-recess.c'), shop_sources], 'dependencies': devices_dep},
  'machine-random': {'sources': [files('test-random-requests.c'), shop_sources], 'dependencies': devices_dep},
  'machine-interruptions': {'sources': [files('test-interruptions.c'), shop_sources], 'dependencies': devices_dep},
  'traffic': {'sources': files('test-traffic.c')},
  'worker': {'sources': files('test-worker.c'), 'dependencies': devices_dep},
}
