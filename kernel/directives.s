; Words that steer a build. Stage one gives them their meaning; on the board they do nothing.

; ( -- ) Send data that is appended from now on to ROM. This matters only in a build.
word ">rom", host_to_rom, 0, 0, CALL
        rts
end_word host_to_rom

; ( -- ) Send data that is appended from now on to RAM, as at the start.
word ">ram", host_to_ram, 0, 0, CALL
        rts
end_word host_to_ram

; ( -- ) Give the words that follow in this file no header in ROM: only the build knows them.
word "private", host_private, 0, 0, CALL
        rts
end_word host_private

; ( -- ) Give the words that follow a header, as at the start of each file.
word "public", host_public, 0, 0, CALL
        rts
end_word host_public

; ( -- ) Keep the resident compiler's code for the definitions that follow in this file.
word "optimize-none", host_optimize_none, 0, 0, CALL
        rts
end_word host_optimize_none

; ( -- ) Make the shortest code for the definitions that follow in this file.
word "optimize-size", host_optimize_size, 0, 0, CALL
        rts
end_word host_optimize_size

; ( -- ) Make the fastest code for the definitions that follow in this file.
word "optimize-speed", host_optimize_speed, 0, 0, CALL
        rts
end_word host_optimize_speed

; What `optimize-if-roomy` runs. A loaded program's code takes its room from RAM, and a ROM of 24 KiB or less
; has little to spare.
.if LOADED || (ROM_START >= $a000)
speed_if_roomy  = return
.else
speed_if_roomy  = host_optimize_speed
.endif
