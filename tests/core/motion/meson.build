plain_tests += {
  'planner-random': {'sources': files('swarf-testbed.c', 'test-planner-random.c')},
}
