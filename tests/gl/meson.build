plain_tests += {
  'camera': {'sources': files('test-camera.c'), 'dependencies': [gl_dep]},
  'figure': {'sources': files('test-figure.c'), 'dependencies': [gl_dep]},
  'renderer': {'sources': files('test-renderer.c'), 'dependencies': [gl_dep]},
}
plain_tests += {'stock-picture': {'sources': files('test-stock-picture.c'), 'dependencies': [gl_dep]}}

benchmark('stock-picture', executable('benchmark-stock-picture', 'benchmark-stock.c', dependencies: gl_dep), verbose: true)
