# build-aux/fuzz links these with libFuzzer. Every other build only compiles them, so that they stay in step.
foreach name : ['program', 'profile', 'conqueror', 'ez4axis', 'ace-g3', 'toad4', 'grbl']
  source = files('fuzz-@0@.c'.format(name))
  if get_option('fuzz')
    executable('fuzz-' + name, source, dependencies: devices_dep, link_args: '-fsanitize=fuzzer')
  else
    static_library('fuzz-' + name, source, dependencies: devices_dep)
  endif
endforeach
