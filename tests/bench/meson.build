huge_window = executable('huge-window', 'huge-window.c',
  dependencies: ui_dep,
  link_args: '-Wl,--wrap=swarf_renderer_draw',
)
huge_run = executable('huge-run', 'huge-run.c', dependencies: devices_dep)

benchmark('huge-jobs', find_program('../../build-aux/benchmark-huge-jobs'),
  args: [meson.project_source_root() / '..' / 'shared', huge_window, huge_run],
  timeout: 3600,
  verbose: true,
)
