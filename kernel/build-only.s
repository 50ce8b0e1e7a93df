; What only a build runs. No image has any of it.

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

; ( -- ) Have the linker write the newest word into those that use it.
word "inlined", host_inlined, 0, 0, CALL, PRIVATE
        rts
end_word host_inlined

; ( -- ) Let an image that is short of room do without the words that follow. A public one then
; has no header, and the calls of a private one are left out.
word "spare", host_spare, 0, 0, CALL, PRIVATE
        rts
end_word host_spare

; The code of a word such as kernel.dp, which stage one makes up: A and Y as a number.
number_in_ay:
        jsr push_ay
        jmp compile_if_compiling

; Stage one starts each of its errands with a return to here.
host_return:
        brk
