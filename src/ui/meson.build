# Each folder adds its sources and its own compiled resources, under /org/swarfcnc/Swarf/.
ui_sources = []
subdir('toolpath')
subdir('editor')
subdir('settings')

ui_dependencies = [
  core_dep,
  get_variable('devices_dep', []),
  get_variable('gl_dep', []),
  json_dep,
  dependency('gtk4', version: '>= 4.8'),
  dependency('libadwaita-1', version: '>= 1.2'),
  dependency('gtksourceview-5'),
]

# Linked whole, because nothing refers to the constructors that register the resources.
ui_dep = declare_dependency(
  link_whole: static_library('swarf-ui', ui_sources, dependencies: ui_dependencies),
  dependencies: ui_dependencies,
)
