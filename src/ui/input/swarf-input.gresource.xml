<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/input">
    <file preprocess="xml-stripblanks">swarf-binding-row.ui</file>
    <file preprocess="xml-stripblanks">swarf-capture-dialog.ui</file>
    <file preprocess="xml-stripblanks">swarf-gamepad-page.ui</file>
    <file preprocess="xml-stripblanks">swarf-keys-dialog.ui</file>
  </gresource>
</gresources>
