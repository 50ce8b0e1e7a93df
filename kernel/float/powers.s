; Logarithms and powers of wide numbers. A table brings the argument close to 1 or 0, and a short
; polynomial does the rest.

; ( -- ) ( W: w1 -- w2 ) The natural logarithm.
word "wln", wide_ln, 0, 0, CALL, PRIVATE
        ; With w1 = 2^k * m, and c a byte near 1/m, it is k * ln 2 - ln c + ln (m * c). m is taken to the nearest
        ; sixteenth, so that numbers just below 1 have k = 0 and c = 1 as well.
        lda wa + WIDE_EXPONENT + 1
        bmi @small
        ldy wa + WIDE_SIGN
        bmi @invalid
        cmp #WIDE_EXTREME / 2
        bcc @finite
        rts
@small: cmp #<(-WIDE_EXTREME / 2)
        bcs @subnormal
        sta wa + WIDE_SIGN
        jmp wide_huge
@subnormal:
        ldy wa + WIDE_SIGN
        bpl @finite
@invalid:
        sty wide_invalid
        rts
@finite:
        jsr wide_dup
        lda wa+4
        sec
        sbc #$80 - 4
        lsr a
        lsr a
        lsr a
        pha
        ; k is the exponent less the bias, or one more for the last sixteenth.
        cmp #16
        lda wa + WIDE_EXPONENT
        sbc #FLOAT_BIAS - 1
        tay
        lda wa + WIDE_EXPONENT + 1
        sbc #0
        pha
        bpl :+
        dey
        tya
        eor #$ff
        tay
:       tya
        ldy #FLOAT_BIAS + 7
        cmp #0
        beq :++
        bmi :++
:       dey
        asl a
        bpl :-
:       jsr wide_of_byte
        tya
        jsr wide_positive
        pla
        sta wa + WIDE_SIGN
        load_ay wide_ln2
        jsr wide_multiply_fully
        jsr wide_pop
        jsr wide_dup
        ; m * c - 1, in which the second bit from the top is 1.
        pla
        pha
        tay
        lda reciprocals,y
        sta wa+4
        stx fx
        jsr wide_clear_work
        ldx #4
        jsr wide_last_pass
        ldx fx
        jsr wide_take_work
        sec
        sbc #$40
        sta wa+4
        lda #FLOAT_BIAS + 1
        jsr wide_positive
        jsr wide_signed
        jsr wide_ln1p
        pla
        and #15
        beq :+
        asl a
        asl a
        asl a
        adc #<(logarithms - WIDE_SIZE)
        ldy #>(logarithms - WIDE_SIZE)
        jsr wide_operand_carried
        jsr wide_add
:       jmp wide_plus
end_word wide_ln

; ( -- ) ( W: w1 -- w2 ) ln (1 + w1), for w1 within a thirtieth of 0.
word "(wln1p)", wide_ln1p, 0, 0, CALL, PRIVATE
        jsr wide_dup
        lda wa + WIDE_SIGN
        eor #$80
        sta wa + WIDE_SIGN
        load_ay quick_ln_series
        lsr wide_extra
        bcc :+
        load_ay ln_series
:       rol wide_extra
        jsr wide_series
        jmp wide_star
end_word wide_ln1p

; 128 / (1 + n/16), rounded.
reciprocals:
        .byte 128, 120, 114, 108, 102, 98, 93, 89, 85, 82, 79, 76, 73, 71, 68, 66, 64

; ln (128 / c) for each of those but the first and the last.
logarithms:
        wide_number $84, $2cc5acf2, -4
        wide_number $ed, $393b1c22, -4
        wide_number $ad, $fa035aa2, -3
        wide_number $e8, $81bf932b, -3
        wide_number $88, $bc74113f, -2
        wide_number $a3, $8c6e138e, -2
        wide_number $ba, $0ec3b634, -2
        wide_number $d1, $9a201128, -2
        wide_number $e3, $ffce3a2b, -2
        wide_number $f7, $150ab5a1, -2
        wide_number $85, $73b71683, -1
        wide_number $8f, $c31afe31, -1
        wide_number $96, $dfaabd87, -1
        wide_number $a1, $ecff97c9, -1
        wide_number $a9, $91713434, -1

; -ln (1 - z) / z
ln_series:
        term 1, $15, $719a7be5
        term 2, $19, $9fa5c25a
        term 2, $1f, $fffb1404
        term 3, $2a, $aaaa43f2
        term 3, $40, $0000001a
        last_term
quick_ln_series:
        term 1, $20, $1fb9e057
        term 3, $2a, $b04b8d2c
        term 3, $3f, $fffcea83
        last_term

; ( -- ) ( W: w1 -- w2 ) e to the power w1.
word "wexp", wide_exp, 0, 0, CALL, PRIVATE
        ; That is 2^t, and t is split into a whole number, eighths, and the rest.
        load_ay wide_log2_e
        jsr wide_multiply_fully
        lda #FLOAT_BIAS + 7
        jsr wide_fix
        bpl @fits
        asl wa + WIDE_SIGN
        clear wa + WIDE_SIGN
        bcs :+
        jmp wide_huge
:       jmp wide_tiny
@fits:  sec
        bit wa + WIDE_SIGN
        bpl :+
        jsr wide_complement
:       lda wa+4                        ; the whole number, as a cell
        pha
        lda #0
        sbc #0
        pha
        lda wa+3
        pha
        and #$1f
        sta wa+4
        ldy #3
:       lda wa - 1,y
        sta wa,y
        dey
        bne :-
        sty wa
        sty wa + WIDE_SIGN
        load_ay exp2_series
        sta wpointer
        sty wpointer+1
        jsr wide_horner
        pla
        and #$e0
        beq :+
        lsr a
        lsr a
        adc #<(eighths - WIDE_SIZE)
        ldy #>(eighths - WIDE_SIZE)
        jsr wide_operand_carried
        jsr wide_multiply
:       pla
        tay
        pla
        clc
        adc wa + WIDE_EXPONENT
        sta wa + WIDE_EXPONENT
        tya
        adc wa + WIDE_EXPONENT + 1
        sta wa + WIDE_EXPONENT + 1
        rts
end_word wide_exp

; 2^z, up to an eighth
exp2_series:
        term 1, $01, $48bea5f5
        term 3, $07, $19540bf4
        term 3, $1e, $bfcd1da0
        term 4, $58, $b90bca74
        last_term

; 2 to the power 1/8, 2/8 and so on.
eighths:
        wide_number $8b, $95c1e3eb, 0
        wide_number $98, $37f0518e, 0
        wide_number $a5, $fed6a9b1, 0
        wide_number $b5, $04f333fa, 0
        wide_number $c5, $672a1155, 0
        wide_number $d7, $44fccad7, 0
        wide_number $ea, $c0c6e7dd, 0

wide_ln2:
        wide_number $b1, $7217f7d2, -1
wide_log2_e:
        wide_number $b8, $aa3b295c, 0
wide_ln10:
        wide_number $93, $5d8dddab, 1
wide_one:
        wide_number $80, 0, 0

; (e^z - 1) / z, within a sixteenth of 0
expm1_series:
        term 1, $01, $1117918d
        term 2, $05, $5582d8e4
        term 3, $15, $55555485
        term 3, $3f, $fffffa50
        last_term
