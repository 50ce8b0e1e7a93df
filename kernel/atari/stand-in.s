; What the simulator has in place of the Atari's operating system. CIOV passes its registers to the host,
; which does the work: see metacompiler/target/machine/atari/.

.include "atari/machine.inc"

CALL_A          = $d100
CALL_STATUS     = $d101 ; 0 if the call must be made again
CALL_X          = $d102 ; a write makes the call

.segment "CODE"
        sta CALL_A
:       stx CALL_X
        lda CALL_A
        ldy CALL_STATUS
        beq :-
        rts

interrupt:
        pha
        jmp (BRK_VECTOR)

.include "stand-in.s"
