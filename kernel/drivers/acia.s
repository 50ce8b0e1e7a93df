; What the drivers of the serial chips share. Each has named its registers and bits.

; Waits for a character to go out, where the chip cannot say. It may wait a bit before it starts,
; so this is eleven bits long.
WAIT_STEPS      = ACIA_CHAR_CYCLES * 11 / 10 / 9
WAIT_ROUNDS     = WAIT_STEPS / $ffff + 1
.macro wait_for_character
    .repeat WAIT_ROUNDS
        ldy #<(WAIT_STEPS / WAIT_ROUNDS)
        lda #>(WAIT_STEPS / WAIT_ROUNDS)
:       cpy #1
        dey
        sbc #0
        bcs :-
    .endrepeat
.endmacro

; A reset of the chip cuts short what it is sending, and COLD comes here with the line busy.
.macro restart_acia
        wait_for_character
    .if !ACIA_TRANSMIT_BUG
        wait_for_character
    .endif
        start_acia
.endmacro

.if CONSOLE_IRQ
.include "drivers/ring.s"
.elseif CONSOLE_WATCH
.include "drivers/watch.s"
.else

console_init:
        restart_acia
        rts

console_put:
        tay
        lda #ACIA_READY
:       bit ACIA_STATUS
        beq :-
        sty ACIA_DATA
    .if ACIA_TRANSMIT_BUG
        wait_for_character
    .endif
        rts

console_poll:
        clc
        lda ACIA_STATUS
        and #ACIA_RECEIVED
        beq :+
        lda ACIA_DATA
        sec
:       rts

.endif
