<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/setup">
    <file preprocess="xml-stripblanks">swarf-offsets-page.ui</file>
    <file preprocess="xml-stripblanks">swarf-table.ui</file>
    <file preprocess="xml-stripblanks">swarf-tools-page.ui</file>
    <file preprocess="xml-stripblanks">swarf-value-editor.ui</file>
  </gresource>
</gresources>
