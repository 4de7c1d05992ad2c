<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/editor">
    <file>swarf-editor.ui</file>
    <file alias="languages/gcode.lang">gcode.lang</file>
    <file alias="schemes/swarf-dark.xml">swarf-dark.xml</file>
    <file alias="schemes/swarf-light.xml">swarf-light.xml</file>
  </gresource>
</gresources>
