; Long numbers, which hold any float exactly. They are in fixed point, highest byte first.

LONG_WHOLE      = 17    ; bytes before the point. The first is not zero only after an overflow
LONG_FRACTION   = 19
LONG_SIZE       = LONG_WHOLE + LONG_FRACTION
; The exponent of the first bit.
LONG_EXPONENT   = FLOAT_BIAS + 8 * LONG_WHOLE - 1

.pushseg
.segment "BSS"
long_number:    .res LONG_SIZE
.popseg

; ( -- ) Make the long number zero.
word "(long-clear)", long_clear, 0, 0, CALL, PRIVATE
        jsr float_workspace
        ldy #LONG_SIZE
; The same for its first Y bytes.
long_clear_part:
        lda #0
:       sta long_number - 1,y
        dey
        bne :-
        rts
end_word long_clear

; ( -- ) ( F: r -- ) Make the long number the absolute value of a finite number.
word "(f>long)", long_of_float, 0, 0, CALL, PRIVATE
        jsr long_clear
        jsr float_pop
        float_exponent fa
        tay
        beq :+
        show_hidden_bit fa
        dey
:       iny                             ; a subnormal number is to the scale of exponent 1
        iny
        tya
        eor #$ff                        ; how far its top bit is into the second byte
        pha
        and #7
        tay
        clear fguard
        jsr float_shift_down
        pla
        lsr a
        lsr a
        lsr a
        tay
    .repeat 4, byte
        lda fa + 2 - byte
        sta long_number + 1 + byte,y
    .endrepeat
        rts
end_word long_of_float

; ( -- ) ( F: -- r ) Round the long number, whose last bit is sticky.
word "(long>f)", float_of_long, 0, 0, CALL, PRIVATE
        load_ay LONG_EXPONENT
        sta wa + WIDE_EXPONENT
        sty wa + WIDE_EXPONENT + 1
        lda #LONG_SIZE
        jsr wide_of_long
        clear wide_invalid
        jmp float_of_wide
end_word float_of_long

; wa gets the first A bytes of the long number, with a sticky bit. It has the exponent of the first already.
wide_of_long:
        sta fguard
        ldy #0
        sty wa + WIDE_SIGN
        stx fx
@lead:  lda long_number,y
        bne @first
        lda wa + WIDE_EXPONENT
        sec
        sbc #8
        sta wa + WIDE_EXPONENT
        bcs :+
        dec wa + WIDE_EXPONENT + 1
:       iny
        cpy fguard
        bne @lead
@first: ldx #WIDE_BYTES - 1
@byte:  lda #0
        cpy fguard
        bcs :+
        lda long_number,y
        iny
:       sta wa,x
        dex
        bpl @byte
        ldx fx
@rest:  cpy fguard
        bcs @done
        iny
        lda long_number - 1,y
        beq @rest
        lda wa
        ora #1
        sta wa
@done:  jmp wide_normalize

; For the words below: tmp gets the address and Y the length, and the cell under them is on top.
long_part:
        ldy lo,x
        inx
        jsr top_to_tmp
        inx
        rts

; ( u1 c-addr u -- u2 ) Multiply some bytes by ten and add the digit u1. The digit u2 is carried out.
word "(tenfold)", tenfold, 3, 1, CALL, PRIVATE
        jsr long_part
@byte:  dey
        lda (tmp),y
        ora lo,x
        beq @next
        clear fb+1
        lda (tmp),y
        asl a
        rol fb+1
        asl a
        rol fb+1
        adc (tmp),y
        bcc :+
        inc fb+1
:       asl a
        rol fb+1
        adc lo,x
        sta (tmp),y
        lda fb+1
        adc #0
        sta lo,x
@next:  tya
        bne @byte
        rts
end_word tenfold

; ( u1 c-addr u -- u2 ) Divide some bytes by ten, after the digit u1. u2 is the remainder.
word "(tenth)", tenth, 3, 1, CALL, PRIVATE
        jsr long_part
        sty fb
        ldy #0
@byte:  lda (tmp),y
        ora lo,x
        beq @next
        lda (tmp),y
        sta fb+1
        lda #8
        sta fb+2
        lda lo,x
        asl fb+1
@bit:   rol a
        cmp #10
        bcc :+
        sbc #10
:       rol fb+1
        dec fb+2
        bne @bit
        sta lo,x
        lda fb+1
        sta (tmp),y
@next:  iny
        cpy fb
        bne @byte
        rts
end_word tenth

; ( c-addr u -- x ) All the bits of up to 128 bytes, or'ed together.
word "(any-bits)", any_bits, 2, 1, CALL, PRIVATE
        jsr long_part
        lda #0
        beq @next
:       ora (tmp),y
@next:  dey
        bpl :-
        jmp push_a
end_word any_bits
