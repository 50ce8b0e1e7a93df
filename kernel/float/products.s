; Products, quotients and polynomials of wide numbers.

; One byte of the multiplier, wa + X, times the top `width` bytes of wb. The sum so far is in A and
; the bytes below fwork+4.
.macro wide_pass width
        .local bit, shift, zero, done
        ldy wa,x
        beq zero
        sty fguard
        sec
        ror fguard                      ; the last bit out will be this marker
bit:    bcc shift
    .if width = WIDE_BYTES
        clc                             ; otherwise the carry makes up for the bytes left out
    .endif
    .if width > 1
        tay
      .repeat width - 1, byte
        lda fwork + 5 - width + byte
        adc wb + 5 - width + byte
        sta fwork + 5 - width + byte
      .endrepeat
        tya
    .endif
        adc wb+4
shift:  ror a
    .repeat width - 1, byte
        ror fwork + 3 - byte
    .endrepeat
        lsr fguard
        bne bit
        beq done
zero:   jsr wide_skip_byte
done:   inx
.endmacro

wide_clear_work:
        lda #0
    .repeat 4, byte
        sta fwork + byte
    .endrepeat
        rts

wide_skip_byte:
        ldy fwork+1
        sty fwork
        ldy fwork+2
        sty fwork+1
        ldy fwork+3
        sty fwork+2
        sta fwork+3
        lda #0
        rts

; fwork gets the product of the two mantissas, as a fraction. Only its top A bytes are worked out, from
; 2 to 4, and wide_extra more. The error is a few units in the last of those. Changes X.
wide_product:
        clc
        adc wide_extra
        eor #$ff
        adc #WIDE_BYTES + 1
        tax
        jsr wide_clear_work
    .if !COMPACT
        wide_pass 1
        wide_pass 2
        cpx #WIDE_BYTES
        beq :+
        wide_pass 3
        cpx #WIDE_BYTES
:       beq :+
        wide_pass 4
        cpx #WIDE_BYTES
:       beq wide_product_done
    .endif
wide_last_pass:
        wide_pass 5
    .if COMPACT
        cpx #WIDE_BYTES
        bne wide_last_pass
    .endif
wide_product_done:
        sta fwork+4
        rts

; Multiplies wa by the number at A and Y, to all five bytes.
wide_multiply_fully:
        jsr wide_operand
        lda #WIDE_BYTES
        sec
        sbc wide_extra
        bcs wide_multiply_to

; ( -- ) ( W: w1 w2 -- w3 ) This is quicker if w2 has few bits.
word "w*", wide_star, 0, 0, CALL, PRIVATE
        jsr wide_pop
; Multiplies wa by wb.
wide_multiply:
        lda #4
wide_multiply_to:
        stx fx
        jsr wide_product
        clc
        lda wa + WIDE_EXPONENT
        adc wb + WIDE_EXPONENT
        tay
        lda wa + WIDE_EXPONENT + 1
        adc wb + WIDE_EXPONENT + 1
        tax
        tya
        sec
        sbc #FLOAT_BIAS - 1
        bcs wide_result
        dex
; The result has its mantissa in fwork and its exponent in A and X, and fx has X.
wide_result:
        sta wa + WIDE_EXPONENT
        stx wa + WIDE_EXPONENT + 1
        ldx fx
        lda wa + WIDE_SIGN
        eor wb + WIDE_SIGN
        sta wa + WIDE_SIGN
        jsr wide_take_work
        jmp wide_normalize
end_word wide_star

wide_take_work:
        copy_bytes WIDE_BYTES, fwork, wa
        rts

; ( -- ) ( W: w1 w2 -- w3 ) Divide, to 30 good bits.
word "w/", wide_slash, 0, 0, CALL, PRIVATE
        jsr wide_pop
        stx fx
        ldx #4
        lda #1
        sta fguard
        lda wb+4
        bne @compare
@shift: asl wb+1
        rol wb+2
        rol wb+3
        rol a
        bcs @subtract
@compare:
        cmp wa+4
        bcc @bit
        bne @subtract
        ldy wb+1
        cpy wa+1
        tay
        lda wb+2
        sbc wa+2
        lda wb+3
        sbc wa+3
        tya
        bcc @bit
@subtract:
        tay
    .repeat 3, byte
        lda wb + 1 + byte
        sbc wa + 1 + byte
        sta wb + 1 + byte
    .endrepeat
        tya
        sbc wa+4
        sec
@bit:   rol fguard
        bcc @shift
        tay
        lda fguard
        sta fwork,x
        lda #1
        sta fguard
        tya
        dex
        bne @shift
        stx fwork
        lda wb + WIDE_EXPONENT
        sbc wa + WIDE_EXPONENT
        tay
        lda wb + WIDE_EXPONENT + 1
        sbc wa + WIDE_EXPONENT + 1
        tax
        tya
        clc
        adc #FLOAT_BIAS
        bcc :+
        inx
:       jmp wide_result
end_word wide_slash

; A polynomial is its coefficients from the highest down, as mantissas in which the top bit is 1. They
; are positive, and so is each step of Horner's rule. Before each stands the number of bytes that
; the product to be added to it needs, or 1 if there is no product. The constant term, which is always
; 1, ends it.
.macro term bytes, top, rest
        .byte bytes
        mantissa top, rest
.endmacro
.macro last_term
        term 4, $80, 0
.endmacro

; ( addr -- ) ( W: w1 -- w2 ) A polynomial, for w1 between -1 and 1.
word "(series)", wide_series_word, 1, 0, CALL, PRIVATE
        lda lo,x
        ldy hi,x
        inx
wide_series:
        sta wpointer
        sty wpointer+1
        lda #FLOAT_BIAS - 1
        jsr wide_fix
; The same, where the mantissa of wa is a fraction already and wpointer is set.
wide_horner:
        stx fx
        lda #0
        bit wa + WIDE_SIGN
        bpl :+
        lda #$ff
:       sta wb + WIDE_SIGN
        ldy #WIDE_BYTES
:       lda wa - 1,y
        sta wb - 1,y
        lda (wpointer),y
        sta wa - 1,y
        dey
        bne :-
@term:
        lda wpointer
        clc
        adc #1 + WIDE_BYTES
        sta wpointer
        bcc :+
        inc wpointer+1
:       lda_at wpointer
        jsr wide_product
        lda wb + WIDE_SIGN
        asl a
        ldy #0
    .if COMPACT
        ldx #WIDE_BYTES
:       lda fwork,y
        iny
        eor wb + WIDE_SIGN
        adc (wpointer),y
        sta wa - 1,y
        dex
        bne :-
    .else
      .repeat WIDE_BYTES, byte
        iny
        lda fwork + byte
        eor wb + WIDE_SIGN
        adc (wpointer),y
        sta wa + byte
      .endrepeat
    .endif
        lda (wpointer),y
        bpl @term
        ldx fx
        lda #FLOAT_BIAS
        jsr wide_positive
        jmp wide_normalize
end_word wide_series_word
