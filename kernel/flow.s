; What compiled code calls: inline data, branches and counted loops.

; ( i*x xt -- j*x ) Run the word with this execution token.
word "execute", execute, 1, 0, CALL
        peek 0, tmp
        inx
        jmp (tmp)
end_word execute

; ( -- char ) Push the byte that follows the call.
word "(byte)", inline_byte, 0, 1, NO_TAIL, PRIVATE
        pull_return
        dex
        clear_x hi
        ldy #1
        lda (tmp),y
        sta lo,x
; Goes on after Y bytes of inline data.
skip_inline:
        tya
skip_inline_a:
        sec
        adc tmp
        sta tmp
        bcc :+
        inc tmp+1
:       jmp (tmp)
end_word inline_byte

; ( -- x ) Push the cell that follows the call.
word "(cell)", inline_cell, 0, 1, NO_TAIL, PRIVATE
        pull_return
        dex
        ldy #1
        lda (tmp),y
        sta lo,x
        iny
        lda (tmp),y
        sta hi,x
        jump skip_inline
end_word inline_cell

; ( -- c-addr u ) Push the counted string that follows the call.
word "(string)", inline_string, 0, 2, NO_TAIL, PRIVATE
        pull_return
        dex
        dex
        clear_x hi
        clc
        lda tmp
        adc #2
        sta lo+1,x
        lda tmp+1
        adc #0
        sta hi+1,x
        ldy #1
        lda (tmp),y
        sta lo,x
        inc tmp
        bne skip_inline_a
        inc tmp+1
        jump skip_inline_a
end_word inline_string

; ( x -- ) If x is zero, jump to the address in the cell that follows the call.
word "0branch", zero_branch, 1, 0, NO_TAIL, COMPILE_ONLY
        inx
        lda lo-1,x
        ora hi-1,x
        beq branch
        pull_return
        lda #2
        bne skip_inline_a
end_word zero_branch

; ( -- ) Jump to the address in the cell that follows the call.
word "branch", branch, 0, 0, NO_TAIL, COMPILE_ONLY
        pull_return
        ldy #1
        lda (tmp),y
        sta tmp2
        iny
        lda (tmp),y
        sta tmp2+1
        jmp (tmp2)
end_word branch

; The fused forms of (DO) and UNLOOP copy this many bytes from after their pull_return.
FRAME_CODE_SIZE = 12

; ( n1 n2 -- ) Start a loop from n2 to n1, saving the one around it on the return stack.
word "(do)", do, 2, 0, FUSED + RETURN_FRAME, PRIVATE
        pull_return
        lda loop_limit+1
        pha
        lda loop_limit
        pha
        lda loop_index+1
        pha
        lda loop_index
        pha
        peek 0, loop_index
        peek 1, loop_limit
        inx
        inx
        jmp resume
end_word do

; ( -- ) Discard the innermost loop, before an EXIT.
word "unloop", unloop, 0, 0, FUSED + RETURN_FRAME, COMPILE_ONLY
        pull_return
        pla
        sta loop_index
        pla
        sta loop_index+1
        pla
        sta loop_limit
        pla
        sta loop_limit+1
        jmp resume
end_word unloop

; ( -- n ) The index of the innermost loop.
word "i", index, 0, 1, FUSED, COMPILE_ONLY
        lda loop_index
        ldy loop_index+1
        jmp push_ay
end_word index

; ( -- flag ) Step the loop by one. Is it over?
word "(loop)", loop, 0, 1, FUSED, PRIVATE
        inc loop_index
        bne loop_empty
        inc loop_index+1
        jump loop_empty
end_word loop

; ( -- flag ) Does the index equal the limit?
word "(empty?)", loop_empty, 0, 1, FUSED, PRIVATE
        jsr index
        lda loop_limit
        ldy loop_limit+1
        jsr push_ay
        jmp equal
end_word loop_empty

; ( n -- flag ) Step the loop by n. Is it over?
word "(+loop)", plus_loop, 1, 1, FUSED, PRIVATE
        jsr top_to_tmp
        lda tmp
        jsr step_loop
        bvc :+
        jmp set_true
:       jmp set_false
end_word plus_loop

; Adds A (low) and tmp+1 to the index, and sets V if that crosses from limit-1 to limit or back: with
; the limit moved to $8000, taking the step off again is then a signed overflow.
step_loop:
        sta tmp
        clc
        adc loop_index
        sta loop_index
        lda tmp+1
        adc loop_index+1
        sta loop_index+1
        sec
        lda loop_index
        sbc loop_limit
        tay
        lda loop_index+1
        sbc loop_limit+1
        eor #$80
        cpy tmp
        sbc tmp+1
        rts
