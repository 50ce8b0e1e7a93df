; What the simulator has in place of a machine's own ROM: it starts the program, and stops the run
; if the program comes back.

.segment "TABLE"
table:
PROGRAM_ENTRY:  .word 0
reset:  cld
        ldx #$ff
        txs
        jsr run_program
stop:   sei
:       jmp :-
run_program:
        jmp (PROGRAM_ENTRY)
return: rts

        .res 26 - (* - table), 0
    .ifdef interrupt
        .word stop, stop, interrupt
    .else
        .word stop, stop, stop
    .endif
