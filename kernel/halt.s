; The end. A driver asks for a BRK here by defining HALT_BY_BRK.

; ( -- ) Leave Forth: stop the simulator, or halt the board until reset.
word "bye", halt, 0, 0, CALL
    .ifdef HALT_BY_BRK
        brk                             ; back to the monitor
        nop
        jmp reset
    .elseif BYE_RESETS
        jmp ($fffc)                     ; the machine's own ROM
    .else
        sei
:       jmp :-
    .endif
end_word halt
