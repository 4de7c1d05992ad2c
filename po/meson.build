translations = i18n.gettext('swarf', preset: 'glib')[0]
