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
subdir('stock')
subdir('machine')
subdir('setup')
subdir('commission')

core_libraries = [gio_dep, math_dep, dependency('libcrypt')]
core_dep = declare_dependency(
  link_with: static_library('swarf-core', core_sources, include_directories: includes, dependencies: core_libraries),
  include_directories: includes,
  dependencies: core_libraries,
)
