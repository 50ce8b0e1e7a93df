; What the circular functions need: the reduction of an angle, and their polynomials.

; ( -- u ) ( W: w1 -- w2 ) Split an angle that is a float, and not negative, into eighths of a turn. w2 is how
; far it is from the nearest quarter turn, and the low three bits of u count the eighths.
word "(octant)", octant, 0, 1, CALL, PRIVATE
        ; This is long division by pi/4, to as many bytes as the angle needs, so it is exact for every float.
        jsr false
        lda wa + WIDE_EXPONENT + 1
        bmi @done
        beq :+
        sta wide_invalid
@done:  rts
:       lda wa + WIDE_EXPONENT
        sec
        sbc #FLOAT_BIAS - 1
        bcc @done
        sta fb                          ; the steps
        lsr a
        lsr a
        lsr a
        clc
        adc #8
        sta fb+1                        ; the bytes
        tay
        jsr long_clear_part
    .repeat 3, byte
        lda wa + 4 - byte
        sta long_number + byte
    .endrepeat
        clear fb+2
        stx fx
        jump @compare
@shift: ldx fb+1
        clc
:       rol long_number - 1,x
        dex
        bne :-
        bcs @subtract
@compare:
        ldy #$ff
:       iny
        lda long_number,y
        cmp quarter_pi,y
        beq :-
        bcc @bit
@subtract:
        ldx fb+1
:       lda long_number - 1,x
        sbc quarter_pi - 1,x
        sta long_number - 1,x
        dex
        bne :-
        sec
@bit:   rol fb+2
        dec fb
        lda fb
        cmp #$ff
        bne @shift
        lda fb+2
        lsr a
        bcc @reduced
        ldx fb+1
:       lda quarter_pi - 1,x
        sbc long_number - 1,x
        sta long_number - 1,x
        dex
        bne :-
@reduced:
        ldx fx
        lda fb+2
        sta lo,x
        lda #FLOAT_BIAS - 1
        sta wa + WIDE_EXPONENT
        lda fb+1
        jmp wide_of_long
end_word octant

quarter_pi:
        .byte $c9, $0f, $da, $a2, $21, $68, $c2, $34, $c4, $c6, $62, $8b
        .byte $80, $dc, $1c, $d1, $29, $02, $4e, $08, $8a, $67, $cc, $74

; sin x / x, and cos x, where z = -x*x, up to pi/4
sine_series:
        term 1, $00, $06650ce0
        term 4, $01, $11073910
        term 4, $15, $5554521a
        last_term
cosine_series:
        term 1, $00, $00cc8b1a
        term 3, $00, $2d80fdf3
        term 4, $05, $5554f1d0
        term 4, $3f, $fffff96f
        last_term

; atan x / x, where z = -x*x, up to a half
arctangent_series:
        term 1, $06, $91af8863
        term 3, $0d, $01244a32
        term 4, $12, $24d984fe
        term 4, $19, $97b4f32f
        term 4, $2a, $aaa259eb
        last_term

wide_pi:
        wide_number $c9, $0fdaa221, 1
