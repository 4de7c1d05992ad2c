gl_libraries = [core_dep, dependency('epoxy'), dependency('cglm')]

gl_sources = files(
  'swarf-budget.c',
  'swarf-camera.c',
  'swarf-colouring.c',
  'swarf-dimensions.c',
  'swarf-figure.c',
  'swarf-grid.c',
  'swarf-guides.c',
  'swarf-markers.c',
  'swarf-painter.c',
  'swarf-palette.c',
  'swarf-path-painter.c',
  'swarf-picking.c',
  'swarf-renderer.c',
  'swarf-stock-painter.c',
  'swarf-thinning.c',
  'swarf-tool-painter.c',
)
gl_sources += gnome.compile_resources('swarf-gl-resources', 'swarf-gl.gresource.xml', c_name: 'swarf_gl')

gl_dep = declare_dependency(
  link_with: static_library('swarf-gl', gl_sources, dependencies: gl_libraries),
  dependencies: gl_libraries,
)
