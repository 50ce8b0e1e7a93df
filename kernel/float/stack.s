; The float stack. It grows upwards, and float_top is the number of bytes in use.
;
; An interrupt handler pushes above float_top, so a place is read before it is given up, and is
; taken before it is written.

; Y gets float_top. Throws unless there are this many numbers, and leaves the carry set.
.macro need_floats count, fault
        ldy float_top
        cpy #4 * (count)
        bcc fault
.endmacro

; Copies the number that has `depth` others above it.
.macro read_float depth, to
    .repeat 4, byte
        lda float_stack - 4 * ((depth) + 1) + byte,y
        sta to + byte
    .endrepeat
.endmacro

; Drops one number, after need_floats.
.macro release_float
        tya
        sbc #4
        sta float_top
.endmacro

; Makes fa the top number, and returns.
.macro give_float
        ldy float_top
    .repeat 4, byte
        lda fa + byte
        sta float_stack - 4 + byte,y
    .endrepeat
        rts
.endmacro

; The body of a word in which each cycle counts. It gives the top number to `routine` in `top`, and
; the next in `next`; a compact kernel has them the usual way round.
.macro quick_operation routine, top, next
    .if COMPACT
        jsr float_operands
        jsr routine
        jmp float_give
    .else
        need_floats 2, @lacking
        read_float 0, top
        release_float
    .repeat 4, byte
        lda float_stack - 8 + (byte ^ 1),y
        sta next + (byte ^ 1)
    .endrepeat
        jsr routine + 2                 ; past its load of the byte that A has now
        give_float
@lacking:
        jmp float_underflow
    .endif
.endmacro

; ( -- ) ( F: r -- ) Drop the top number.
word "fdrop", f_drop, 0, 0, CALL
; The same, and fa gets the number.
float_pop:
        need_floats 1, float_underflow
        read_float 0, fa
        release_float
        rts
end_word f_drop

float_underflow:
        fail -45

; fb gets the top number, which is dropped, and fa a copy of the next. A gets float_top, with the carry set.
float_operands:
        need_floats 2, float_underflow
        read_float 0, fb
        read_float 1, fa
        release_float
        rts

; ( -- ) ( F: r1 r2 -- r2 r1 ) Exchange the top two numbers.
word "fswap", f_swap, 0, 0, CALL
        need_floats 2, float_underflow
; The same for the two that end Y bytes into the stack.
float_swap_at:
        lda float_stack - 1,y
        sta fa
        lda float_stack - 5,y
        sta float_stack - 1,y
        lda fa
        sta float_stack - 5,y
        dey
        tya
        and #3
        bne float_swap_at
        rts
end_word f_swap

; ( -- ) ( F: r1 r2 r3 -- r2 r3 r1 ) Move the third number to the top.
word "frot", f_rot, 0, 0, CALL
        need_floats 3, float_underflow
        tya
        sbc #4
        tay
        jsr float_swap_at
        jump f_swap
end_word f_rot

; ( -- ) ( F: r1 r2 -- r1 r2 r1 ) Copy the second number to the top.
word "fover", f_over, 0, 0, CALL
        need_floats 2, float_lacking
        tya
        sbc #4
        tay
        bcs float_copy
end_word f_over

; ( -- ) ( F: r -- r r ) Copy the top number.
word "fdup", f_dup, 0, 0, CALL
        need_floats 1, float_lacking
float_copy:
        read_float 0, fa
; Pushes fa.
float_push:
        lda float_top
        cmp #FLOAT_STACK_SIZE
        bcs float_overflow
        adc #4
        sta float_top
float_give:
        give_float
end_word f_dup

float_overflow:
        fail -44
float_lacking:
        fail -45

; ( -- ) ( F: r1 -- r2 ) Change the sign.
word "fnegate", f_negate, 0, 0, CALL
        need_floats 1, float_lacking
        lda float_stack - 1,y
        eor #$80
        sta float_stack - 1,y
        rts
end_word f_negate

; ( -- ) ( F: r1 -- r2 ) The absolute value.
word "fabs", f_abs, 0, 0, CALL
        need_floats 1, float_lacking
        lda float_stack - 1,y
        and #$7f
        sta float_stack - 1,y
        rts
end_word f_abs

; ( -- +n ) How many numbers are on the float stack.
word "fdepth", f_depth, 0, 1, CALL
        lda float_top
        lsr a
        lsr a
        jmp push_a
end_word f_depth

; ( f-addr -- ) ( F: -- r ) Fetch a number.
word "f@", f_fetch, 1, 0, CALL
        peek 0, fb
        inx
        ldy #3
:       lda (fb),y
        sta fa,y
        dey
        bpl :-
        jmp float_push
end_word f_fetch

; ( f-addr -- ) ( F: r -- ) Store a number.
word "f!", f_store, 1, 0, CALL
        jsr float_pop
        peek 0, fb
        inx
        ldy #3
:       lda fa,y
        sta (fb),y
        dey
        bpl :-
        rts
end_word f_store

; ( xd -- ) ( F: -- r ) The number that has these bits.
word "(bits>f)", bits_to_float, 2, 0, CALL, PRIVATE
        jsr float_take_cells
        jmp float_push
end_word bits_to_float

float_take_cells:
        peek 0, fa+2
        inx
        jsr top_to_tmp
        inx
        rts

; ( -- xd ) ( F: r -- ) The bits of a number.
word "(f>bits)", float_to_bits, 0, 2, CALL, PRIVATE
        jsr float_pop
        dex
        dex
        poke fa, 1
        poke fa+2, 0
        rts
end_word float_to_bits
