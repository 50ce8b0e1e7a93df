; Words that steer a build. Stage one gives them their meaning; on the board they do nothing.

; ( -- ) Send data that is appended from now on to ROM. This matters only in a build.
word ">rom", host_to_rom, 0, 0, CALL
        rts
end_word host_to_rom

; ( -- ) Send data that is appended from now on to RAM, as at the start.
word ">ram", host_to_ram, 0, 0, CALL
        rts
end_word host_to_ram

; ( addr -- ) Put the next definition's data at this address, or its code if it has no data.
word "place-at", host_place_at, 1, 0, CALL, PRIVATE | BUILD_ONLY
        inx
        rts
end_word host_place_at

; ( u -- ) Put it at a multiple of u, which is a power of two: 256 for the start of a page.
word "align-to", host_align_to, 1, 0, CALL, PRIVATE | BUILD_ONLY
        inx
        rts
end_word host_align_to

; ( "file" -- ) Lay the bytes of a file at HERE.
word "incbin", incbin, 0, 0, CALL, PRIVATE | BUILD_ONLY
        jsr settle
        jsr need_text
host_incbin:
        jmp host_open_file
end_word incbin

; ( c-addr u -- ) Leave these bytes out of the RAM image, whatever the build writes there.
word "(transient)", host_transient, 2, 0, CALL, PRIVATE
        jmp two_drop
end_word host_transient

; ( n "ccc<eol>" -- ) Make this the text for a THROW code.
word "message", message, 1, 0, CALL, PRIVATE
        jsr false
        jsr parse
host_message:
        jmp three_drop
end_word message

; ( -- ) Give the words that follow in this file no header in ROM: only the build knows them.
word "private", host_private, 0, 0, CALL
        rts
end_word host_private

; ( -- ) Give the words that follow a header, as at the start of each file.
word "public", host_public, 0, 0, CALL
        rts
end_word host_public

; ( -- ) Have the linker write the newest word into those that use it.
word "inlined", host_inlined, 0, 0, CALL, PRIVATE
        rts
end_word host_inlined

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
