;@unit mm
; Swarf's default macros, for you to change. Your copy is the one that the profile names as its macro file.
; Speeds, the tool setter and the change position come from the settings.
;
; #4900 to #4904 are this file's own, and are kept when Swarf closes:
;   #4900 the Z plate's thickness   #4901 the probe tip's diameter   #4902 a hole's diameter
;   #4903 the warm-up's top speed   #4904 its minutes

IF [#4901 == 0]
  #4901 = 2
  #4902 = 20
  #4903 = 12000
  #4904 = 3
ENDIF

; ---- Homing. An axis can be moved only once it is homed. ----

SUB home_x
  Home X
ENDSUB

SUB home_y
  Home Y
ENDSUB

SUB home_z
  Home Z
ENDSUB

; The Home button runs home_x and its like in the order of the settings, and homes any other axis that has a switch.
; To have it do something else, take the semicolons off this.
;SUB home_all
;  GOSUB home_z
;  GOSUB home_x
;  GOSUB home_y
;  G53 G0 X10 Y10
;ENDSUB

; ---- After Reset. It can switch outputs, but not move an axis or start the spindle. ----

SUB user_reset
  ; Drives with a fault input could be cleared here, with M54 P1, G4 P0.5 and M55 P1.
  Msg "The alarm is reset. Home the machine, or confirm its position."
ENDSUB

; ---- M6. #5008 is the tool in the spindle and #5011 the new one. ----

SUB change_tool
  ; For a tool changer, put its moves here between TCAGuard off and TCAGuard on, in place of ChangeByHand.
  ; End them with M6 T#5011, and then Probe tool if the tool is to be measured.
  ChangeByHand
ENDSUB

; ---- Zeroing and measuring ----

SUB zero_z
  DlgMsg "Put the plate on the work, under the tool." "Plate thickness in mm" 4900
  IF [#5398 == 1]
    M5
    Probe plate thickness=#4900 distance=30
  ENDIF
ENDSUB

SUB zero_in_hole
  DlgMsg "Put the probe down in the hole." "Tip diameter in mm" 4901 "Rough diameter of the hole" 4902
  IF [#5398 == 1]
    M5
    Probe hole tip=#4901 diameter=#4902
  ENDIF
ENDSUB

SUB measure_tool
  DlgMsg "Measure tool " #5008 " on the tool setter?"
  IF [#5398 == 1]
    M5
    Probe tool
  ENDIF
ENDSUB

; Four equal steps of speed.
SUB warm_up
  DlgMsg "Warm the spindle up?" "Top speed in rpm" 4903 "Minutes" 4904
  IF [#5398 == 1]
    #100 = 1
    WHILE [#100 <= 4]
      M3 S[#4903 * #100 / 4]
      G4 P[#4904 * 60 / 4]
      #100 = [#100 + 1]
    ENDWHILE
    M5
  ENDIF
ENDSUB

; ---- The user buttons, user_1 to user_20 ----

SUB user_1 ; Zero Z on the plate
  GOSUB zero_z
ENDSUB

SUB user_2 ; Measure the tool
  GOSUB measure_tool
ENDSUB

SUB user_3 ; Zero in a hole
  GOSUB zero_in_hole
ENDSUB

SUB user_4 ; Go over work zero
  G90 G53 G0 Z#5113
  G0 X0 Y0
ENDSUB

SUB user_5 ; Warm the spindle up
  GOSUB warm_up
ENDSUB
