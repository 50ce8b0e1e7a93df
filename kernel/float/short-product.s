; The product of two mantissas, in the least code.

float_multiply:
        jsr float_unpack_factors
        bcs @done
        stx fx
        copy_bytes 3, fa, fwork
        lda #0
        sta fa
        sta fa+1
        sta fguard
        ldx #24
        ; The sum grows in A, fa+1, fa and fguard, and what falls out of that replaces the multiplier.
@bit:   ror fwork+2
        ror fwork+1
        ror fwork
        bcc :+
        tay
        clc
    .repeat 2, byte
        lda fa + byte
        adc fb + byte
        sta fa + byte
    .endrepeat
        tya
        adc fb+2
:       ror a
        ror fa+1
        ror fa
        ror fguard
        dex
        bne @bit
        sta fa+2
        ldx fx
        lda #0
        rol a
        ora fwork+2
        ora fwork+1
        jsr float_stick
        jmp float_normalize
@done:  rts
