; Products.

; ( -- ) ( F: r1 r2 -- r3 ) Multiply.
word "f*", f_star, 0, 0, CALL
        quick_operation float_multiply, fa, fb  ; zero bytes in fa save time, and the top is often a round number
end_word f_star

; For a product or quotient of fa, whose kind is in fwork, and a factor of kind A. Unless both are
; ordinary, this sets the result and the carry. If they are, it unpacks them, with the exponent of
; fb in fwork.
float_factors:
        ora fwork
        tay
        lda fa+3
        eor fb+3
        and #$80
        dey
        bmi @ordinary
        sta fa+3
        jsr @special
        sec
        rts
@special:
        dey
        bmi @zero
        beq @infinite
        jmp float_nan
@zero:  jmp float_zero
@infinite:
        jmp float_infinity
@ordinary:
        pha
        jsr @unpack_other
        copy fexp, fwork
        jsr @unpack_other
        pla
        sta fa+3
        clc
        rts
@unpack_other:
        jsr float_exchange
        jmp float_unpack

; Unpacks both factors, and gives fexp the exponent for a product of 2 or more. It branches unless they
; are normal, and that exponent is from 2 to 254.
.macro unpack_factors other
        normal_exponent fb, other
        eor #$80
        sta fexp
        normal_exponent fa, other
        eor #$80
        adc fexp
        bvs other
        eor #$80
        cmp #255 - 2
        bcs other
        adc #2
        sta fexp
        clear fexp+1
        lda fa+3
        eor fb+3
        sta fa+3
        show_hidden_bit fa
        show_hidden_bit fb
.endmacro

; The same for any factors. The carry is set if the result has been made already.
float_unpack_factors:
        jsr float_kinds
        sec
        bmi @done
        jsr float_factors
        bcs @done
    .repeat 2, byte
        lda fexp + byte
        adc fwork + byte
        sta fexp + byte
    .endrepeat
        lda #<(1 - FLOAT_BIAS)
        jsr float_lower_exponent
        clc
@done:  rts
