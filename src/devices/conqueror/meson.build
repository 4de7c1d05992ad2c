devices_sources += files(
  'swarf-conqueror-card.c',
  'swarf-conqueror-codec.c',
  'swarf-conqueror-dialogue.c',
  'swarf-conqueror-driver.c',
  'swarf-conqueror-emulator-motion.c',
  'swarf-conqueror-emulator.c',
  'swarf-conqueror-pacer.c',
)
