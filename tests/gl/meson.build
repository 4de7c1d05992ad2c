plain_tests += {
  'camera': {'sources': files('test-camera.c'), 'dependencies': [gl_dep]},
  'figure': {'sources': files('test-figure.c'), 'dependencies': [gl_dep]},
  'renderer': {'sources': files('test-renderer.c'), 'dependencies': [gl_dep]},
}
