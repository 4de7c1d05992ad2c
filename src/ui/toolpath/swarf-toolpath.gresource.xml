<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/toolpath">
    <file>swarf-toolpath-view.ui</file>
    <file>swarf-toolpath.css</file>
  </gresource>
</gresources>
