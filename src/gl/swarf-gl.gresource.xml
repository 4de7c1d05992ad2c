<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/swarfcnc/Swarf/gl">
    <file>layer.frag</file>
    <file>layer.vert</file>
    <file>stock.frag</file>
    <file>stock.vert</file>
    <file>stroke.frag</file>
    <file>stroke.vert</file>
  </gresource>
</gresources>
