<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/card">
    <file preprocess="xml-stripblanks">swarf-card-window.ui</file>
    <file preprocess="xml-stripblanks">swarf-task-panel.ui</file>
    <file preprocess="xml-stripblanks">swarf-traffic-view.ui</file>
  </gresource>
</gresources>
