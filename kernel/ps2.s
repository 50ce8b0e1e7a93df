; A PS/2 keyboard on two of a VIA's pins. Its clock is held low but while the board listens, and it keeps
; its keys meanwhile. So it needs no interrupt, and no key is lost while a program works.

; A step of a wait takes 11 cycles, and more on a fast board so that a byte can count 450 microseconds.
.if CLOCK_HZ > 20000000
PS2_PADDING     = 20
.else
PS2_PADDING     = (CLOCK_HZ - 1) / 1000000
.endif
PS2_STEPS       = (CLOCK_HZ / 2222 / (11 + 2 * PS2_PADDING) + 1) & $ff
PS2_BITS        = 11

; Waits for the clock to be high or low. Goes to `late` if that takes too long.
.macro await_ps2_clock high, late
        lda #PS2_CLOCK_MASK
        ldy #PS2_STEPS
:       bit PS2_CLOCK_PORT
    .if high
        bne :+
    .else
        beq :+
    .endif
    .repeat PS2_PADDING
        nop
    .endrepeat
        dey
        bne :-
        beq late
:
.endmacro

; ( -- x ) Listen for a moment. x is 0, or has the eleven bits of a frame at its top, the first lowest.
word "(ps2)", ps2_frame, 0, 1, CALL, PRIVATE
        ldy #PS2_STEPS / 2 + 1          ; the clock must have been low for 100 microseconds
:
    .repeat PS2_PADDING
        nop
    .endrepeat
        dey
        bne :-
        jsr false
        lda #PS2_BITS
        sta tmp
        php
        sei
        lda PS2_CLOCK_DDR
        and #$ff - PS2_CLOCK_MASK
        sta PS2_CLOCK_DDR
@bit:   await_ps2_clock 1, @late
        await_ps2_clock 0, @late
        lda PS2_DATA_PORT
        and #PS2_DATA_MASK
        cmp #1
        ror hi,x
        ror lo,x
        dec tmp
        bne @bit
@late:  lda PS2_CLOCK_PORT
        and #$ff - PS2_CLOCK_MASK
        sta PS2_CLOCK_PORT
        lda PS2_CLOCK_DDR
        ora #PS2_CLOCK_MASK
        sta PS2_CLOCK_DDR
        plp
        lda tmp
        beq :+
        inx
        jmp false
:       rts
end_word ps2_frame

; ( -- flag ) As KEY?, for a loop that has nothing to do but wait.
word "(idle-key?)", idle_key_question, 0, 1, CALL, PRIVATE
    .if TASKS
        jsr pause
    .endif
        idle_poll
        dex
        tya
        jmp set_flag
end_word idle_key_question
