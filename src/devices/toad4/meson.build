devices_sources += files(
  'swarf-toad4-card.c',
  'swarf-toad4-driver.c',
  'swarf-toad4-emulator.c',
  'swarf-toad4-hid-codec.c',
  'swarf-toad4-hid-emulator.c',
  'swarf-toad4-hid.c',
  'swarf-toad4-inputs.c',
  'swarf-toad4-serial-codec.c',
  'swarf-toad4-serial-emulator.c',
  'swarf-toad4-serial.c',
  'swarf-toad4-stream.c',
)
