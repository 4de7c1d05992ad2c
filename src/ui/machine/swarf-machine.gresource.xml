<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/machine">
    <file preprocess="xml-stripblanks">swarf-home-row.ui</file>
    <file preprocess="xml-stripblanks">swarf-machine-page.ui</file>
    <file preprocess="xml-stripblanks">swarf-step-row.ui</file>
  </gresource>
</gresources>
