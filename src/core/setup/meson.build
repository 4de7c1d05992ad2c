core_sources += files(
  'swarf-offset-edits.c',
  'swarf-terms.c',
  'swarf-tool-edits.c',
  'swarf-tool-file.c',
  'swarf-touch-edits.c',
  'swarf-watch.c',
)
