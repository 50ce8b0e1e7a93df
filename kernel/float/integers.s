; Between floats and integers.

; The exponent at which the mantissa and its guard are an integer.
INTEGER_EXPONENT = FLOAT_BIAS + 31

; ( d -- ) ( F: -- r ) The number that is nearest to d.
word "d>f", d_to_f, 2, 0, CALL
        jsr float_take_cells
        jsr float_of_double
        jmp float_push
end_word d_to_f

float_of_double:
        jsr float_lower_bytes
        bpl :+
        jsr float_complement
:       lda #INTEGER_EXPONENT
        sta fexp
        clear fexp+1
        jmp float_normalize

; Makes the four bytes of fa a mantissa and its guard. N gets the top bit.
float_lower_bytes:
    .repeat 4, byte
        lda fa + byte
        sta fguard + byte
    .endrepeat
        rts

; ( ud n -- ) ( F: -- r ) Round a mantissa of 32 bits, with the exponent that its top bit has.
word "(fjoin)", f_join, 3, 0, CALL, PRIVATE
        peek 0, fexp
        inx
        jsr float_take_cells
        jsr float_lower_bytes
        clear fa+3
        jsr float_normalize
        jmp float_push
end_word f_join

; ( -- d ) ( F: r -- ) The whole part of a number. Throw -11 if it fits neither signed nor unsigned.
word "f>d", f_to_d, 0, 2, CALL
        jsr float_pop
        float_exponent fa
        eor #$ff
        sec
        sbc #$ff - INTEGER_EXPONENT
        bcc @too_large
        cmp #32
        bcc :+
        lda #32
:       tay
        show_hidden_bit fa
        clear fguard
        jsr float_shift_down
        bit fa+3
        bpl float_give_cells
        jsr float_complement
        bcs float_give_cells
        bit fa+2
        bmi float_give_cells
@too_large:
        jmp quotient_too_large
; Pushes the mantissa and its guard.
float_give_cells:
        dex
        dex
        poke fguard, 1
        poke fa+1, 0
        rts
end_word f_to_d
