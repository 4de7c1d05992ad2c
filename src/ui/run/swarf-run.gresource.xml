<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/run">
    <file preprocess="xml-stripblanks">swarf-briefing-view.ui</file>
    <file preprocess="xml-stripblanks">swarf-restart-dialog.ui</file>
  </gresource>
</gresources>
