<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/macros">
    <file preprocess="xml-stripblanks">swarf-macro-dialog.ui</file>
    <file preprocess="xml-stripblanks">swarf-macro-menu.ui</file>
  </gresource>
</gresources>
