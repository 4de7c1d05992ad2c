<?xml version="1.0" encoding="UTF-8"?>
<style-scheme id="swarf-dark" name="Swarf Dark" version="1.0">
  <style name="text" foreground="#E2E5EA" background="#1A1C20"/>
  <style name="cursor" foreground="#E2E5EA"/>
  <style name="current-line" background="#2A2E36"/>
  <style name="line-numbers" foreground="#7F8896" background="#1A1C20"/>
  <style name="search-match" foreground="#F2F4F7" background="#6B5A12"/>

  <style name="mark:current" foreground="#FF9433" line-background="#56340F"/>
  <style name="mark:simulated" foreground="#DC8ADD" line-background="#452A57"/>
  <style name="mark:error" foreground="#FF7B73" line-background="#5A2226"/>
  <style name="mark:warning" foreground="#F9D648" line-background="#3E3816"/>

  <style name="swarf-gcode:comment" foreground="#98A1AF" italic="true"/>
  <style name="swarf-gcode:label" foreground="#7F8896"/>
  <style name="swarf-gcode:rapid" foreground="#E592C2" bold="true"/>
  <style name="swarf-gcode:g-code" foreground="#6FB1FF" bold="true"/>
  <style name="swarf-gcode:m-code" foreground="#FFB066" bold="true"/>
  <style name="swarf-gcode:rate" foreground="#6FD697"/>
  <style name="swarf-gcode:axis" foreground="#98A1AF" bold="true"/>
  <style name="swarf-gcode:depth" foreground="#B5ABFF"/>
  <style name="swarf-gcode:parameter" foreground="#5FD0DB"/>
  <style name="swarf-gcode:keyword" foreground="#5FD0DB" bold="true"/>
  <style name="swarf-gcode:string" foreground="#6FD697"/>
</style-scheme>
