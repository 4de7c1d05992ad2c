testbed_dep = declare_dependency(
  link_with: static_library('swarf-testbed', files('swarf-testbed.c'), dependencies: support_dep),
)

plain_tests += {
  'feeds': {'sources': files('test-feeds.c')},
  'motors': {'sources': files('test-motors.c'), 'dependencies': [testbed_dep]},
  'jogger': {'sources': files('test-jogger.c'), 'dependencies': [testbed_dep]},
  'joints': {'sources': files('test-joints.c')},
  'planner': {'sources': files('test-planner.c'), 'dependencies': [testbed_dep]},
  'planner-random': {'sources': files('test-planner-random.c'), 'dependencies': [testbed_dep]},
  'shape': {'sources': files('test-shape.c'), 'dependencies': [testbed_dep]},
}
