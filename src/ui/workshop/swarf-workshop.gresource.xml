<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/workshop">
    <file preprocess="xml-stripblanks">swarf-workshop-window.ui</file>
  </gresource>
</gresources>
