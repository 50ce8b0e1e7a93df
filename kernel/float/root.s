; Square roots, one bit at a time.

; ( -- ) ( F: r1 -- r2 ) The square root.
word "fsqrt", f_sqrt, 0, 0, CALL
        jsr float_pop
        jsr float_root
        jmp float_push
end_word f_sqrt

float_root_rare:
        bpl :+
        jmp float_quiet
:       lsr a
        bcs float_root_done
        bit fa+3
        bpl float_root_done
float_root_invalid:
        jmp float_nan
float_root_done:
        rts

; The remainder is in Y, fa+1, fa and fguard. fb has the root so far, and half of the bit that is being
; tried. That half is the mask in fwork, in byte X.
float_root:
        jsr float_kind
        bne float_root_rare
        bit fa+3
        bmi float_root_invalid
        jsr float_unpack
        stx fx
        clc
        lda fexp
        adc #FLOAT_BIAS
        tay
        lda fexp+1
        adc #0
        lsr a
        tya
        ror a
        sta fexp
        bcs :+
        lsr fa+2
        ror fa+1
        ror fa
        ror fguard
:       lda #0
        sta fb
        sta fb+1
        sta fb+2
        lda #$40
        sta fb+3
        sta fwork
        ldx #3
        ldy fa+2
        sec
@accept:
    .repeat 3, byte
        lda fguard + byte
        sbc fb + byte
        sta fguard + byte
    .endrepeat
        tya
        sbc fb+3
        tay
        lda fb,x
        clc
        adc fwork
        bcc @next
        inc fb+1,x
        bcs @next
@equal: lda fguard
        cmp fb
        lda fa
        sbc fb+1
        lda fa+1
        sbc fb+2
        bcs @accept
@reject:
        lda fb,x
        eor fwork
@next:  lsr fwork
        bcs @byte
        cpx #0
        beq @last
@try:   ora fwork
        sta fb,x
        asl fguard
        rol fa
        rol fa+1
        tya
        rol a
        tay
        bcs @accept
        cpy fb+3
        bcc @reject
        bne @accept
        beq @equal
@byte:  sta fb,x
        ror fwork
        lda #0
        dex
        bpl @try
@last:  bit fwork                       ; 25 bits take the mask down to $20
        bvs @try
        sta fb
        tya
        ora fa+1
        ora fa
        ora fguard
        cmp #1
        lda fb
        adc #0
        sta fguard
    .repeat 3, byte
        lda fb + 1 + byte
        sta fa + byte
    .endrepeat
        ldx fx
        ldy fexp
        jmp float_assemble
