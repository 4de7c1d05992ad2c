ui_sources = files(
  'app/swarf-application.c',
  'app/swarf-language.c',
  'app/swarf-remote.c',
  'app/swarf-status-json.c',
  'console/swarf-console.c',
  'control/swarf-card-profile.c',
  'control/swarf-checker.c',
  'control/swarf-document.c',
  'control/swarf-file-watch.c',
  'control/swarf-jog-input.c',
  'control/swarf-machine-actions.c',
  'control/swarf-readings.c',
  'control/swarf-preferences.c',
  'control/swarf-reloader.c',
  'control/swarf-sheet.c',
  'control/swarf-station.c',
  'control/swarf-work-store.c',
  'dro/swarf-dro-row.c',
  'dro/swarf-dro.c',
  'dro/swarf-touch-off.c',
  'jog/swarf-jog-actions.c',
  'jog/swarf-jog-layout.c',
  'jog/swarf-jog-pad.c',
  'jog/swarf-key-repeat.c',
  'notice/swarf-first-start.c',
  'notice/swarf-notice-bar.c',
  'outputs/swarf-outputs-bar.c',
  'pages/swarf-page.c',
  'pages/swarf-pages.c',
  'question/swarf-question-panel.c',
  'run/swarf-run-bar.c',
  'state/swarf-state-sign.c',
  'verdict/swarf-verdict-bar.c',
  'widgets/swarf-file-question.c',
  'widgets/swarf-widgets.c',
  'window/swarf-file-actions.c',
  'window/swarf-popover-escape.c',
  'window/swarf-safety-keys.c',
  'window/swarf-window.c',
)
ui_sources += gnome.compile_resources('swarf-resources', 'swarf.gresource.xml', source_dir: ['.', '../../data'])

# Each of these adds its sources and its own compiled resources, under /org/swarfcnc/Swarf/.
subdir('toolpath')
subdir('editor')
subdir('settings')
subdir('card')
subdir('setup')
subdir('probing')
subdir('workshop')
subdir('input')
subdir('machine')
subdir('macros')
subdir('actions')
subdir('run')
subdir('extras')
subdir('simulation')

ui_dependencies = [
  core_dep,
  get_variable('devices_dep', []),
  get_variable('gl_dep', []),
  json_dep,
  dependency('gtk4', version: '>= 4.8'),
  dependency('libadwaita-1', version: '>= 1.2'),
  dependency('gtksourceview-5'),
  dependency('manette-0.2'),
  dependency('x11', required: dependency('gtk4-x11', required: false).found()),
]

# Linked whole, because nothing refers to the constructors that register the resources.
ui_dep = declare_dependency(
  link_whole: static_library('swarf-ui', ui_sources, dependencies: ui_dependencies),
  dependencies: ui_dependencies,
)

swarf = executable('swarf', 'app/swarf-main.c', dependencies: ui_dep, install: true)
