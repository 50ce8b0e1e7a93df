; What the simulator has in place of the KERNAL. Each call passes its registers to the host, which
; does the work: see metacompiler/target/machine/c64/.

.include "c64/machine.inc"

CALL_A          = $df00
CALL_X          = $df01
CALL_Y          = $df02
CALL_FLAGS      = $df03
CALL_WAITS      = $df04 ; not 0 if the call must be made again
CALL_ENTRY      = $df05 ; a write makes the call: it is the low byte of the entry's last address
PROGRAM_ENTRY   = $df06

.segment "CODE"
reset:  cld
        ldx #$ff
        txs
        jsr RAMTAS
        jsr RESTOR
        jsr CINT
        cli
        jsr run_program
stop:   sei
:       jmp :-
run_program:
        jmp (PROGRAM_ENTRY)

enter:  sta CALL_A
        stx CALL_X
        sty CALL_Y
        php
        pla
        sta CALL_FLAGS
        pla
:       sta CALL_ENTRY
        ldx CALL_WAITS
        bne :-
        pla
        lda CALL_FLAGS
        pha
        lda CALL_A
        ldx CALL_X
        ldy CALL_Y
        plp
        rts

.macro entries count
    .if count > 0
        jsr enter
        entries count - 1
    .endif
.endmacro

; These must be in view even while the character ROM is.
.segment "TABLE"
nmi:    sei
        jmp (NMI_VECTOR)
interrupt:
        jmp (BRK_VECTOR)
resume: rti
        entries 39
        .res 4, 0
        .word nmi, reset, interrupt
