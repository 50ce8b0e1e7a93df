; The data stack.

; ( x -- ) Discard the top cell.
word "drop", drop, 1, 0, INLINE
        inx
        rts
end_word drop

; ( x1 x2 -- ) Discard the top two cells.
word "2drop", two_drop, 2, 0, INLINE
        inx
        inx
        rts
end_word two_drop

; ( x -- x x ) Copy the top cell.
word "dup", dup, 1, 2, FUSED
        lda lo,x
        ldy hi,x
; Pushes A (low) and Y (high).
push_ay:
        dex
; Makes them the top cell instead.
replace_ay:
        sta lo,x
        sty hi,x
        rts
end_word dup

; Other ways in, so that a stub's jump tells a constant, a variable and a created word apart.
push_variable:
        jump push_ay
push_body:
        jump push_ay

; Pushes A as a cell.
push_a: ldy #0
        beq push_ay

; ( x -- 0 | x x ) Copy the top cell unless it is zero.
word "?dup", question_dup, 1, 1, CALL
        lda lo,x
        ora hi,x
        bne dup
        rts
end_word question_dup

; ( x1 x2 -- x1 x2 x1 ) Copy the second cell to the top.
word "over", over, 2, 3, FUSED
        lda lo+1,x
        ldy hi+1,x
        jump push_ay
end_word over

; ( x1 x2 -- x1 x2 x1 x2 ) Copy the top two cells.
word "2dup", two_dup, 2, 4, FUSED
        jsr over
        jump over
end_word two_dup

; ( x1 x2 -- x2 x1 ) Exchange the top two cells.
word "swap", swap, 2, 2, INLINE
        lda lo,x
        ldy lo+1,x
        sta lo+1,x
        sty lo,x
        lda hi,x
        ldy hi+1,x
        sta hi+1,x
        sty hi,x
        rts
end_word swap

; ( x1 x2 -- x2 ) Discard the second cell.
word "nip", nip, 2, 1, INLINE
        lda lo,x
        sta lo+1,x
        lda hi,x
        sta hi+1,x
        inx
        rts
end_word nip

.macro rotate_half half
        ldy half+2,x
        lda half+1,x
        sta half+2,x
        lda half,x
        sta half+1,x
        sty half,x
.endmacro

; ( x1 x2 x3 -- x2 x3 x1 ) Move the third cell to the top.
word "rot", rot, 3, 3, INLINE
        rotate_half lo
        rotate_half hi
        rts
end_word rot

; ( i*x u -- i*x x ) Copy the cell that has u others above it.
word "pick", pick, 1, 1, FUSED
        stx tmp
        lda hi,x
        bne @outside
        txa
        sec
        adc lo,x
        cmp #STACK_CELLS
        bcc @inside
        cmp #<-STACK_GUARD              ; the system's own words may work in the guard
        bcc @outside
@inside:
        ldy lo,x
        bmi @outside
        tax
        lda lo,x
        ldy hi,x
        ldx tmp
        jmp replace_ay
@outside:
        jmp stack_underflow
end_word pick

; ( i*x u -- i*x ) Move the cell that has u others above it to the top.
word "roll", roll, 1, 0, CALL
        lda lo,x
        pha
        jsr pick                        ; which leaves X in tmp too
        pla
        tay
        clc
        adc tmp
        tax
:       lda lo,x
        sta lo+1,x
        lda hi,x
        sta hi+1,x
        dex
        dey
        bpl :-
        inx
        inx
        rts
end_word roll

; ( -- +n ) Count the cells on the stack.
word "depth", depth, 0, 1, INLINE
        ldy depth_base+1
        txa
        eor #$7f                        ; 127 less X, which is negative in the guard
        clc
        adc depth_base
        bcc :+
        iny
:       dex
        sta lo,x
        sty hi,x
        rts
end_word depth

.macro constant number
        load_ay number
        jmp push_ay
.endmacro

; ( -- 0 ) Zero.
word "0", false, 0, 1, LITERAL
        constant 0
end_word false

; ( -- 1 ) One.
word "1", one, 0, 1, LITERAL
        constant 1
end_word one

; ( -- 2 ) Two.
word "2", two, 0, 1, LITERAL
        constant 2
end_word two

; ( -- true ) A true flag: all bits set.
word "true", true, 0, 1, LITERAL
        constant $ffff
end_word true
