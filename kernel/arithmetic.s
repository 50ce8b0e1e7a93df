; Addition and subtraction.

; ( n1 n2 -- n3 ) Add.
word "+", plus, 2, 1, FUSED
        clc
        bitwise adc
end_word plus

; ( n1 n2 -- n3 ) Subtract n2 from n1.
word "-", minus, 2, 1, FUSED
        sec
        bitwise sbc
end_word minus

; ( n1 -- n2 ) Add one.
word "1+", one_plus, 1, 1, INLINE
        inc lo,x
        bne :+
        inc hi,x
:       rts
end_word one_plus

; ( n1 -- n2 ) Subtract one.
word "1-", one_minus, 1, 1, INLINE
        lda lo,x
        bne :+
        dec hi,x
:       dec lo,x
        rts
end_word one_minus

; ( n1 -- n2 ) Change the sign.
word "negate", negate, 1, 1, INLINE
        sec
        lda #0
        sbc lo,x
        sta lo,x
        lda #0
        sbc hi,x
        sta hi,x
        rts
end_word negate

; ( d1 -- d2 ) Change the sign of a double number.
word "dnegate", d_negate, 2, 2, CALL
        sec
        lda #0
        sbc lo+1,x
        sta lo+1,x
        lda #0
        sbc hi+1,x
        sta hi+1,x
        jump negate + 1                 ; past the sec, to take the borrow
end_word d_negate

; ( d1 d2 -- d3 ) Add double numbers.
word "d+", d_plus, 4, 2, CALL
        clc
    .repeat 2, cell
        lda lo+3-cell,x
        adc lo+1-cell,x
        sta lo+3-cell,x
        lda hi+3-cell,x
        adc hi+1-cell,x
        sta hi+3-cell,x
    .endrepeat
        inx
        inx
        rts
end_word d_plus
