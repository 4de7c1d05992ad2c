i18n.gettext('swarf', preset: 'glib')
