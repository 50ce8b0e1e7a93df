; Bit operations and comparisons.

.macro bitwise operation
        lda lo+1,x
        operation lo,x
        sta lo+1,x
        lda hi+1,x
        operation hi,x
        sta hi+1,x
        inx
        rts
.endmacro

; ( x1 x2 -- x3 ) Bitwise and.
word "and", bit_and, 2, 1, FUSED
        bitwise and
end_word bit_and

; ( x1 x2 -- x3 ) Bitwise or.
word "or", bit_or, 2, 1, FUSED
        bitwise ora
end_word bit_or

; ( x1 x2 -- x3 ) Bitwise exclusive or.
word "xor", bit_xor, 2, 1, FUSED
        bitwise eor
end_word bit_xor

; ( x1 -- x2 ) Flip every bit.
word "invert", invert, 1, 1, INLINE
        lda lo,x
        eor #$ff
        sta lo,x
        lda hi,x
        eor #$ff
        sta hi,x
        rts
end_word invert

; ( x1 -- x2 ) Shift left by one bit.
word "2*", two_star, 1, 1, INLINE
        asl lo,x
        rol hi,x
        rts
end_word two_star

; ( x1 -- x2 ) Shift right by one bit, keeping the sign.
word "2/", two_slash, 1, 1, INLINE
        lda hi,x
        cmp #$80
        ror hi,x
        ror lo,x
        rts
end_word two_slash

; Pops a shift count into Y. Any count above 16 acts as 16. With SHORT_WAYS, a count of eight or
; more is made eight less, and sets C. Without, the flags are set by the count.
shift_count:
        inx
        ldy lo-1,x
        lda hi-1,x
        bne :+
        cpy #16
        bcc :++
:       ldy #16
:       tya
    .if SHORT_WAYS
        cmp #8
        bcc :+
        sbc #8
        tay
:
    .endif
        rts

; Pops the count, and moves a whole byte if that is due. Sets Z if no bits are left to shift.
.macro start_shift from, to
        jsr shift_count
    .if SHORT_WAYS
        bcc :+
        lda from,x
        sta to,x
        clear_x from
:       tya
    .endif
.endmacro

; ( x1 u -- x2 ) Shift left by u bits.
word "lshift", lshift, 2, 1, FUSED
        start_shift lo, hi
        beq @done
        lda lo,x
:       asl a
        rol hi,x
        dey
        bne :-
        sta lo,x
@done:  rts
end_word lshift

; ( x1 u -- x2 ) Shift right by u bits, bringing in zeros.
word "rshift", rshift, 2, 1, FUSED
        start_shift hi, lo
        beq @done
        lda lo,x
:       lsr hi,x
        ror a
        dey
        bne :-
        sta lo,x
@done:  rts
end_word rshift

; ( x1 x2 -- flag ) Are they equal?
word "=", equal, 2, 1, FUSED
        jsr bit_xor
        jump zero_equal
end_word equal

; ( x1 x2 -- flag ) Do they differ?
word "<>", not_equal, 2, 1, FUSED
        jsr bit_xor
        jump zero_not_equal
end_word not_equal

; ( x -- flag ) Is it zero?
word "0=", zero_equal, 1, 1, FUSED
        lda lo,x
        ora hi,x
        bne set_false
set_true:
        lda #$ff
set_flag:
        sta lo,x
        sta hi,x
        rts
end_word zero_equal

; ( x -- flag ) Is it other than zero?
word "0<>", zero_not_equal, 1, 1, FUSED
        lda lo,x
        ora hi,x
        bne set_true
set_false:
        lda #0
        beq set_flag
end_word zero_not_equal

; ( n -- flag ) Is it negative?
word "0<", zero_less, 1, 1, FUSED
        lda hi,x
set_if_minus:
        bmi set_true
        bpl set_false
end_word zero_less

; ( n1 n2 -- flag ) Is n1 greater than n2?
word ">", greater, 2, 1, FUSED
        jsr swap
        jump less
end_word greater

; ( n1 n2 -- flag ) Is n1 less than n2?
word "<", less, 2, 1, FUSED
        jsr compare_cells
        bvc set_if_minus
        eor #$80
        jump set_if_minus
end_word less

; ( u1 u2 -- flag ) Is u1 greater than u2, unsigned?
word "u>", u_greater, 2, 1, FUSED
        jsr swap
        jump u_less
end_word u_greater

; ( u1 u2 -- flag ) Is u1 less than u2, unsigned?
word "u<", u_less, 2, 1, FUSED
        jsr compare_cells
        bcc set_true
        bcs set_false
end_word u_less

; Pops the top cell and subtracts it from the next, for the flags and the high byte in A.
compare_cells:
        inx
        lda lo,x
        cmp lo-1,x
        lda hi,x
        sbc hi-1,x
        rts
