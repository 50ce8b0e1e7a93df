; Sums and differences. The number with the larger exponent stays packed, so that the result needs
; no packing unless leading bits cancel.

; ( -- ) ( F: r1 r2 -- r3 ) Add.
word "f+", f_plus, 0, 0, CALL
        quick_operation float_add, fb, fa
end_word f_plus

; ( -- ) ( F: r1 r2 -- r3 ) Subtract r2 from r1.
word "f-", f_minus, 0, 0, CALL
        jsr float_operands
        jsr float_subtract
        jmp float_give
end_word f_minus

; Shifts the mantissa whose top byte is in A down by Y bits, from 1 to 8, into a guard of zero.
.macro align_closely number
:       lsr a
        ror number + 1
        ror number
        ror fguard
        dey
        bne :-
.endmacro

; Where either number is not a normal one.
float_add_rare:
        jsr float_kinds
        bmi @done
        tay
        ora fwork
        beq @subnormal
        cpy fwork
        beq @alike
        cpy #FLOAT_INFINITE
        beq @second
        lda fwork
        lsr a
        bcc @done
@second:
        jmp float_exchange
@alike: lda fa+3
        eor fb+3
        bpl @done
        dey
        bne @opposed
        sty fa+3
@done:  rts
@opposed:
        jmp float_nan
@subnormal:
        float_exponent fa
        beq :+
        jsr float_exchange
:       float_exponent fb
        beq @both
        ; A subnormal number is to the scale of exponent 1.
        tay
        dey
        jmp float_add_far
@both:  lda fa+3
        eor fb+3
        bpl @same_sign
        show_hidden_bit fa
        show_hidden_bit fb
        bne float_add
@same_sign:
        clc
    .repeat 3, byte
        lda fa + byte
        adc fb + byte
        sta fa + byte
    .endrepeat
        rts

float_subtract:
        lda fb+3
        asl a
        cmp #$fe
        bcc :+
        jsr float_kinds                 ; a NaN keeps its sign
        bpl :+
        rts
:       lda fb+3
        eor #$80
        sta fb+3
        jump float_add
float_add_aside:
        jmp float_add_rare
float_add_exchanged:
        jsr float_exchange
float_add:
        normal_exponent fa, float_add_aside
        sta fexp
        normal_exponent fb, float_add_aside
        sbc fexp                        ; how much larger the second is, less one
        bcs float_add_to_second
        eor #$ff
        beq float_add_level
        cmp #9
        bcs float_add_exchanged
        tay
        clear fguard
        lda fb+2
        ora #$80
        align_closely fb
; A has the top byte of the smaller mantissa, and the carry is clear.
float_add_aligned:
        sta fb+2
        lda fa+3
        eor fb+3
        bmi float_opposed
float_sum:
    .repeat 2, byte
        lda fa + byte
        adc fb + byte
        sta fa + byte
    .endrepeat
        lda fa+2
        ora #$80
        adc fb+2
        bcc float_same_exponent
        ror a
        ror fa+1
        ror fa
        ; The top bit of A adds one to the exponent.
        bit fa+2
        bmi :+
        sta fa+2
        lda fa+3
        ora #$80
        eor #$ff
        bne @round
        jmp float_infinity
:       and #$7f
        sta fa+2
        inc fa+3
@round: bcs :+
        rts
:       lda fguard
        jmp float_round_half

; The result's top byte is in A, with its top bit set.
float_same_exponent:
        bit fa+2
        bmi :+
        and #$7f
:       sta fa+2
        lda fguard
    .if !COMPACT
        bmi :+
        rts
:
    .endif
        jmp float_round

float_opposed:
        jmp float_difference

float_add_level:
        sta fguard
        lda fb+2
        ora #$80
        bne float_add_aligned

float_add_to_second:
        tay
        iny
        clear fguard
        lda fa+2
        ora #$80
        cpy #9
        bcs float_add_distant
        align_closely fa
; The same as float_add_aligned, where the smaller mantissa has its two low bytes in fa.
float_add_turned:
        ldy fb+2
        sty fa+2
        sta fb+2
        lda fb+3
        tay
        eor fa+3
        sty fa+3
        bpl float_sum
        bmi float_difference_exchanged

float_add_distant:
        sta fa+2
; Here fa has its mantissa, and is Y bits below fb.
float_add_far:
        cpy #32
        bcc :+
        ldy #32
:       clear fguard
        jsr float_align
        lda fa+2
        clc
        bcc float_add_turned

float_difference_exchanged:
    .repeat 2, byte
        lda fa + byte
        ldy fb + byte
        sty fa + byte
        sta fb + byte
    .endrepeat
float_difference:
        sec
        lda #0
        sbc fguard
        sta fguard
    .repeat 2, byte
        lda fa + byte
        sbc fb + byte
        sta fa + byte
    .endrepeat
        lda fa+2
        ora #$80
        sbc fb+2
        bcc :+
        bpl :+
        jmp float_same_exponent
:       php
        tay
        float_exponent fa
        sta fexp
        sty fa+2
        plp
        bcs :+
        jsr float_complement
        lda fa+3
        eor #$80
        sta fa+3
:
    .if !COMPACT
        ; Usually only a few bits have cancelled.
        ldy fexp
        cpy #8
        bcc @general
        lda fa+2
        beq @general
:       dey
        asl fguard
        rol fa
        rol fa+1
        rol a
        bpl :-
        sta fa+2
        jmp float_assemble
@general:
    .endif
        clear fexp+1
        jmp float_normalize
