project('swarf', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c17', 'warning_level=2', 'buildtype=debugoptimized'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

app_id = 'org.swarfcnc.Swarf'
udev_dir = 'lib/udev/rules.d'

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DG_LOG_DOMAIN="Swarf"',
  '-DGETTEXT_PACKAGE="swarf"',
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wno-missing-field-initializers',
    '-Wno-unused-parameter',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wvla',
    '-fno-math-errno',
  ),
  language: 'c',
)

configure_file(output: 'config.h', configuration: {
  'SWARF_APP_ID': '"@0@"'.format(app_id),
  'SWARF_LOCALE_DIR': '"@0@"'.format(get_option('prefix') / get_option('localedir')),
  'SWARF_UDEV_RULES': '"@0@"'.format(get_option('prefix') / udev_dir / '70-swarf.rules'),
  'SWARF_VERSION': '"@0@"'.format(meson.project_version()),
})
includes = include_directories('.', 'src')

gio_dep = dependency('gio-unix-2.0', version: '>= 2.74')
json_dep = dependency('json-glib-1.0')
math_dep = cc.find_library('m')

subdir('data')
subdir('po')
subdir('src/core')
subdir('src/devices')
subdir('src/gl')
subdir('src/cli')
subdir('src/ui')
subdir('tests')
