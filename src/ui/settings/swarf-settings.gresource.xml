<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/settings">
    <file>swarf-assistant.ui</file>
    <file>swarf-device-page.ui</file>
    <file>swarf-machines-window.ui</file>
    <file>swarf-port-finder.ui</file>
    <file>swarf-settings-dialog.ui</file>
    <file>swarf-settings.css</file>
  </gresource>
</gresources>
