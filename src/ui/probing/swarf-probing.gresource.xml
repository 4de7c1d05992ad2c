<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/probing">
    <file preprocess="xml-stripblanks">swarf-probing-page.ui</file>
  </gresource>
</gresources>
