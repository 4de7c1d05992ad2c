install_data('demo.nc', 'macro.cnc', install_dir: get_option('datadir') / 'swarf')
install_data(app_id + '.desktop', install_dir: get_option('datadir') / 'applications')
install_data(app_id + '.svg', install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')
install_data('70-swarf.rules', install_dir: udev_dir)
