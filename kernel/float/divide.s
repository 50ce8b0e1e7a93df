; Quotients.

; ( -- ) ( F: r1 r2 -- r3 ) Divide r1 by r2.
word "f/", f_slash, 0, 0, CALL
        jsr float_operands
        jsr float_divide
        jmp float_give
end_word f_slash

.if COMPACT
float_divide:
.else
float_divide_rare:
.endif
        jsr float_kinds
        bmi @done
        beq :+
        eor #FLOAT_ZERO | FLOAT_INFINITE ; the kind of its reciprocal
:       jsr float_factors
        bcs @done
        sec
    .repeat 2, byte
        lda fexp + byte
        sbc fwork + byte
        sta fexp + byte
    .endrepeat
        inc fexp+1
        lda #FLOAT_BIAS
        jsr float_lower_exponent
        jump float_quotient
@done:  rts

.if !COMPACT
float_divide:
        normal_exponent fb, float_divide_rare
        eor #$80
        sta fexp
        normal_exponent fa, float_divide_rare
        eor #$80
        sbc fexp
        bvs float_divide_rare
        eor #$80
        sta fexp
        clear fexp+1
        lda fa+3
        eor fb+3
        sta fa+3
        show_hidden_bit fa
        show_hidden_bit fb
.endif
; Divides the mantissas. fexp is the exponent for a quotient of 1 or more.
;
; The remainder is in A, fa+1 and fa. Each byte of the quotient gathers in fguard, behind a marker bit.
float_quotient:
        stx fx
        ldx #3
        lda #1
        sta fguard
        lda fa
        cmp fb
        lda fa+1
        sbc fb+1
        lda fa+2
        sbc fb+2
        bcs :+
        lda #<-1
        jsr float_lower_exponent
        lda fa+2
        bne @shift
:       lda fa+2
@subtract:
        tay
        lda fa
        sbc fb
        sta fa
        lda fa+1
        sbc fb+1
        sta fa+1
        tya
        sbc fb+2
        sec
@bit:   rol fguard
        bcs @byte
@shift: asl fa
        rol fa+1
        rol a
        bcs @subtract
        cmp fb+2
        bcc @bit
        bne @subtract
        ldy fa
        cpy fb
        tay
        lda fa+1
        sbc fb+1
        tya
        bcc @bit
        bcs @subtract
@byte:  dex
        bmi @done
        tay
        lda fguard
        sta fwork,x
        lda #1
        cpx #0
        bne :+
        lda #$80                        ; after three bytes, one bit
:       sta fguard
        tya
        jump @shift
@done:  ora fa+1
        ora fa
        cmp #1
        ror a
        lsr fguard
        ror a
        and #$c0
        sta fguard
    .repeat 3, byte
        lda fwork + byte
        sta fa + byte
    .endrepeat
        ldx fx
        jmp float_pack
