<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/editor">
    <file>swarf-editor.css</file>
    <file>swarf-editor.ui</file>
    <file>swarf-find-bar.ui</file>
    <file>swarf-hint-bar.ui</file>
    <file>swarf-program-panel.ui</file>
    <file alias="languages/gcode.lang">gcode.lang</file>
    <file>swarf-dark.xml</file>
    <file>swarf-light.xml</file>
  </gresource>
</gresources>
