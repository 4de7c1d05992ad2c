<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/gl">
    <file>stroke.frag</file>
    <file>stroke.vert</file>
  </gresource>
</gresources>
