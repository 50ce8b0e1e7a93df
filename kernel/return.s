; The return stack. These are the called forms; rules.s has the inline ones.

PULL_RETURN_SIZE = 6
.macro pull_return
        pla
        sta tmp
        pla
        sta tmp+1
.endmacro

; ( x1 x2 -- ) ( R: -- x1 x2 ) Move two cells to the return stack.
word "2>r", two_to_r, 2, 0, FUSED + RETURN_MOVES, COMPILE_ONLY
        jsr swap
        ldy #2
        bne cells_to_r
end_word two_to_r

; ( x -- ) ( R: -- x ) Move a cell to the return stack.
word ">r", to_r, 1, 0, FUSED + RETURN_MOVES, COMPILE_ONLY
        ldy #1
cells_to_r:
        pull_return
:       lda hi,x
        pha
        lda lo,x
        pha
        inx
        dey
        bne :-
; Returns to the address that pull_return took.
resume: lda tmp+1
        pha
        lda tmp
        pha
        rts
end_word to_r

.macro pull_into slot
        pla
        sta lo+slot,x
        pla
        sta hi+slot,x
.endmacro

; ( -- x ) ( R: x -- ) Move a cell back from the return stack.
word "r>", r_from, 0, 1, FUSED + RETURN_MOVES, COMPILE_ONLY
        pull_return
        dex
        pull_into 0
        jump resume
end_word r_from

; ( -- x1 x2 ) ( R: x1 x2 -- ) Move two cells back from the return stack.
word "2r>", two_r_from, 0, 2, FUSED + RETURN_MOVES, COMPILE_ONLY
        pull_return
        dex
        dex
        pull_into 0
        pull_into 1
        jump resume
end_word two_r_from

; ( -- x1 x2 ) ( R: x1 x2 -- x1 x2 ) Copy two cells from the return stack.
word "2r@", two_r_fetch, 0, 2, FUSED + RETURN_COPIES, COMPILE_ONLY
        stx tmp
        tsx
        lda $105,x
        ldy $106,x
        ldx tmp
        jsr push_ay
        jump r_fetch
end_word two_r_fetch

; ( -- x ) ( R: x -- x ) Copy a cell from the return stack.
word "r@", r_fetch, 0, 1, FUSED + RETURN_COPIES, COMPILE_ONLY
        stx tmp
        tsx
        lda $103,x
        ldy $104,x
        ldx tmp
        jmp push_ay
end_word r_fetch

; ( -- n ) The index of the loop around the innermost one.
word "j", outer_index, 0, 1, FUSED + RETURN_FRAME, COMPILE_ONLY
        jump r_fetch
end_word outer_index
