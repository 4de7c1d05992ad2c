# In order of dependence: a folder includes only those above it.
core_sources = []
subdir('base')
subdir('profile')
subdir('path')
subdir('probing')
subdir('gcode')
subdir('motion')
subdir('pipeline')
subdir('preview')
subdir('machine')
subdir('setup')

core_dep = declare_dependency(
  link_with: static_library('swarf-core', core_sources, include_directories: includes, dependencies: [gio_dep, math_dep]),
  include_directories: includes,
  dependencies: [gio_dep, math_dep],
)
