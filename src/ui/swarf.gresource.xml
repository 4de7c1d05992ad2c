<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf">
    <file preprocess="xml-stripblanks">console/swarf-console.ui</file>
    <file preprocess="xml-stripblanks">dro/swarf-dro-row.ui</file>
    <file preprocess="xml-stripblanks">dro/swarf-dro.ui</file>
    <file preprocess="xml-stripblanks">dro/swarf-touch-off.ui</file>
    <file preprocess="xml-stripblanks">jog/swarf-jog-pad.ui</file>
    <file preprocess="xml-stripblanks">notice/swarf-notice-bar.ui</file>
    <file preprocess="xml-stripblanks">outputs/swarf-outputs-bar.ui</file>
    <file preprocess="xml-stripblanks">question/swarf-question-panel.ui</file>
    <file preprocess="xml-stripblanks">run/swarf-run-bar.ui</file>
    <file preprocess="xml-stripblanks">state/swarf-state-sign.ui</file>
    <file preprocess="xml-stripblanks">verdict/swarf-verdict-bar.ui</file>
    <file preprocess="xml-stripblanks">window/swarf-window.ui</file>
    <file>macro.cnc</file>
    <file>style.css</file>
    <file alias="icons/scalable/apps/org.swarfcnc.Swarf.svg">org.swarfcnc.Swarf.svg</file>
  </gresource>
</gresources>
