<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/simulation">
    <file preprocess="xml-stripblanks">swarf-simulation-details.ui</file>
    <file preprocess="xml-stripblanks">swarf-simulation-panel.ui</file>
    <file preprocess="xml-stripblanks">swarf-stock-form.ui</file>
  </gresource>
</gresources>
