; The product of two mantissas, by shifts and sums, or by the tables of squares in spare.s.
;
; The product of the two lowest bytes is left out, unless the guard shows that it could matter.

; Added to the high byte of fexp where the result may not be a normal number.
EXPONENT_MARK   = 4

float_multiply_rare:
        jsr float_unpack_factors
        bcs :+
        lda fexp+1
        adc #EXPONENT_MARK
        sta fexp+1
        jump float_product
:       rts

float_multiply:
        unpack_factors float_multiply_rare
; The sum grows in A, fa+1 and fa, as the bytes of fa are taken out to be the multiplier.
float_product:
        ldy fa+1
        sty fguard
        clear fa+1
        lda fa
        sta fwork
        bne @low
        ldy fguard
        beq @short
        jmp @middle
@short: jmp @top
@low:   lda #0
        lsr fa
    .repeat 8
        bcc :+
        tay
        clc
        lda fa+1
        adc fb+1
        sta fa+1
        tya
        adc fb+2
:       ror a
        ror fa+1
        ror fa
    .endrepeat
@middle:
        ldy #1                          ; not 0 while the top byte is still to come
        bne @byte
@top:   ldy fguard
        sty fwork+1
        ldy fa+2
        sty fguard
        ldy #0
@byte:  sty fwork+2
        lsr fguard
    .repeat 8
        bcc :+
        tay
        clc
        lda fa
        adc fb
        sta fa
        lda fa+1
        adc fb+1
        sta fa+1
        tya
        adc fb+2
:       ror a
        ror fa+1
        ror fa
        ror fguard
    .endrepeat
        ldy fwork+2
        beq float_product_end
        jmp @top
; A is the product's top byte, and fwork+1 its lowest. fwork and fb are the lowest bytes of the factors.
float_product_end:
        sta fa+2
        ldy fguard
        iny
        tya
        and #$3e
        beq @exact
@round: ldy fexp
        bit fa+2
        bmi :+
        asl fguard
        rol fa
        rol fa+1
        rol fa+2
        dey
:       lda fexp+1
        bne @rare
        jmp float_assemble
@rare:  cpy #$ff
        bne :+
        cpy fexp
        beq :+
        dec fexp+1
:       sty fexp
        lda fexp+1
        sec
        sbc #EXPONENT_MARK
        sta fexp+1
        jmp float_pack
@exact: ldy fwork
        beq @add
        ldy #8
        lsr fwork
@bit:   bcc :+
        clc
        adc fb
:       ror a
        ror fwork
        dey
        bne @bit
@add:   clc
        adc fwork+1
        bcc @sticky
        inc fguard
        bne @sticky
        inc fa
        bne @sticky
        inc fa+1
        bne @sticky
        inc fa+2
@sticky:
        ora fwork
        jsr float_stick
        jump @round

; The bytes of the product while the tables are at work, from the second lowest.
column1         = fwork + 1
column2         = fguard
column3         = fwork + 2
column4         = fwork + 3
column5         = fwork + 4

.macro set_columns one, other, low, high
        product one, other, low
        sta high
.endmacro

; A carry runs on into the last two columns. No product of two bytes is above $fe01, so it goes no further.
.macro add_to_columns one, other, low, high, carry, further
        .local done
        product one, other, fb+3
        tax
        clc
        lda fb+3
        adc low
        sta low
        txa
        adc high
        sta high
    .ifnblank carry
        bcc done
        inc carry
    .endif
    .ifnblank further
        bne done
        inc further
    .endif
done:
.endmacro

quick_float_rare:
        jmp float_multiply_rare
quick_float_multiply:
        unpack_factors quick_float_rare
        stx fx
        set_columns fa, fb+1, column1, column2
        set_columns fa+1, fb+2, column3, column4
        clear column5
        add_to_columns fa+1, fb, column1, column2, column3, column4
        add_to_columns fa, fb+2, column2, column3, column4, column5
        add_to_columns fa+2, fb, column2, column3, column4, column5
        add_to_columns fa+2, fb+1, column3, column4, column5
quick_float_diagonal:
        add_to_columns fa+1, fb+1, column2, column3, column4, column5
        add_to_columns fa+2, fb+2, column4, column5
        ldx fx
        ldy fa
        sty fwork
        ldy column3
        sty fa
        ldy column4
        sty fa+1
        jmp float_product_end

quick_float_square_rare:
        jmp float_multiply_rare
; The same where fb equals fa, so that the products of different bytes come in pairs.
quick_float_square:
        unpack_factors quick_float_square_rare
        stx fx
        set_columns fa, fb+1, column1, column2
        set_columns fa+1, fb+2, column3, column4
        clear column5
        add_to_columns fa, fb+2, column2, column3, column4, column5
        asl column1
        rol column2
        rol column3
        rol column4
        rol column5
        jmp quick_float_diagonal
