<?xml version="1.0" encoding="UTF-8"?>
<style-scheme id="swarf-light" name="Swarf Light" version="1.0">
  <style name="text" foreground="#24282F" background="#FCFCFD"/>
  <style name="cursor" foreground="#24282F"/>
  <style name="current-line" background="#E9EDF3"/>
  <style name="line-numbers" foreground="#767E8B" background="#FCFCFD"/>
  <style name="search-match" foreground="#24282F" background="#FFE97A"/>

  <style name="mark:current" foreground="#B84E00" line-background="#FFDFC0"/>
  <style name="mark:simulated" foreground="#813D9C" line-background="#EBD6F5"/>
  <style name="mark:error" foreground="#C01C28" line-background="#FBD5D8"/>
  <style name="mark:warning" foreground="#8A6500" line-background="#FBF1C2"/>

  <style name="swarf-gcode:comment" foreground="#5F6875" italic="true"/>
  <style name="swarf-gcode:label" foreground="#767E8B"/>
  <style name="swarf-gcode:rapid" foreground="#AE3A78" bold="true"/>
  <style name="swarf-gcode:g-code" foreground="#1C64C8" bold="true"/>
  <style name="swarf-gcode:m-code" foreground="#A84B00" bold="true"/>
  <style name="swarf-gcode:rate" foreground="#1B7A43"/>
  <style name="swarf-gcode:axis" foreground="#5F6875" bold="true"/>
  <style name="swarf-gcode:depth" foreground="#5A48D6"/>
  <style name="swarf-gcode:parameter" foreground="#0A7480"/>
  <style name="swarf-gcode:keyword" foreground="#0A7480" bold="true"/>
  <style name="swarf-gcode:string" foreground="#1B7A43"/>
</style-scheme>
