gl_libraries = [core_dep, dependency('epoxy'), dependency('cglm'), dependency('gdk-pixbuf-2.0')]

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
gl_sources += files(
  'swarf-bar-mesh.c',
  'swarf-box-mesh.c',
  'swarf-mesh.c',
  'swarf-offscreen.c',
  'swarf-relief.c',
  'swarf-shader.c',
  'swarf-stock-pass.c',
  'swarf-stock-tiles.c',
  'swarf-walls.c',
)
gl_sources += gnome.compile_resources('swarf-gl-resources', 'swarf-gl.gresource.xml', c_name: 'swarf_gl')

gl_dep = declare_dependency(
  link_with: static_library('swarf-gl', gl_sources, dependencies: gl_libraries),
  dependencies: gl_libraries,
)
