; The text interpreter and its input sources.

; ( i*x -- j*x ) Interpret the rest of the input source.
word "(interpret)", interpret, 0, 0, CALL, PRIVATE
@next:  jsr need_0
        jsr parse_name
        lda lo,x
        ora hi,x
        beq @done
        jsr blame
        jsr find_name
        lda hi,x
        beq @number
        jsr interpret_word
        jump @next
@number:
        jsr interpret_number
        jump @next
@done:  inx
        inx
        rts
end_word interpret

; ( i*x nt -- j*x )
interpret_word:
        jsr top_to_tmp
        ldy #HEADER_XT + 1
        lda (tmp),y
        sta hi,x
        dey
        lda (tmp),y
        sta lo,x
        dey                             ; HEADER_FLAGS
        lda (tmp),y
        ldy state
        beq @interpreting
        asl a
        bcs @run
        jmp compile_comma
@interpreting:
        and #COMPILE_ONLY
        beq @run
        fail -14
@run:   jsr pop_callee
        dex
        ldy #PREFIX_TRAITS
        lda (callee),y
        and #TAKES
        sta tmp
        txa
        bmi :+                          ; the token itself may lie in the guard
        clc
        adc tmp
        cmp #STACK_CELLS
        bcc :+
        jmp stack_underflow
:       jmp execute

; ( 0 -- n | d | )
interpret_number:
        poke token, 0
        lda token_length
        ldy token_length+1
        jsr push_ay
        jsr number
        inx
        lda lo-1,x
        bne :+
    .if SMALL && FLOATS = 0
        jmp undefined_word
    .else
        jmp (unknown_vector)
    .endif
:       lsr a
        bcs compile_if_compiling
        lda state
        beq interpreted
        jsr swap
        jsr literal
compile_if_compiling:
        lda state
        beq interpreted
        jmp literal
interpreted:
        rts

; ( -- flag ) Read the next line of the input source, if there is one.
word "refill", refill, 0, 1, CALL
        lda source_id+1
        ora source_id
        bne :+
        jmp (line_vector)
:
    .if !SMALL
        jmp (refill_vector)
    .endif
host_refill:
        jmp false
end_word refill

; ( -- true ) REFILL at the console.
read_line:
        clear token_length
        clear token_length+1
        clear line_overflow
        load_ay line_buffer
        jsr push_ay
        lda #LINE_SIZE
        jsr push_a
        jsr @accept
        peek 0, source_length
        clear to_in
        clear to_in+1
        inc source_line
        bne :+
        inc source_line+1
:       lda line_overflow
        bne :+
        jmp set_true
:       fail -18
@accept:
        jmp (accept_vector)

; ( i*x c-addr u -- j*x ) Interpret a string.
word "evaluate", evaluate, 2, 0, CALL
        load_ay interpret_string
; Calls the routine at A and Y, and then restores the input source.
nest_source:
        jsr push_ay
; The same, for a routine on the stack.
nest_xt:
    .if TASKS
        lda task
        and #$7f
        beq :+
        load_ay -285
        jmp throw_ay
:
    .endif
        ldy #input_source_end - input_source - 1
:       lda input_source,y
        pha
        dey
        bpl :-
        jsr execute
        ldy #0
:       pla
        sta input_source,y
        iny
        cpy #input_source_end - input_source
        bne :-
        jump source_restored
end_word evaluate

; ( -- ) Tell whatever supplies lines that the input source has been put back to an earlier one.
word "(source-restored)", source_restored, 0, 0, CALL, PRIVATE
    .if !SMALL
        jmp (restored_vector)
    .endif
host_source_restored:
        rts
end_word source_restored

interpret_string:
        peek 1, source_address
        peek 0, source_length
        inx
        inx
        clear to_in
        clear to_in+1
        lda #$ff
        sta source_id
        sta source_id+1
        jmp interpret

; ( i*x c-addr u flag -- j*x ) Interpret a file, unless flag is true and it has been already.
word "(include)", include, 3, 0, CALL, PRIVATE
        load_ay interpret_file
        jump nest_source
end_word include

; Stage one opens the file, sets the input source and goes on at interpret_lines.
interpret_file:
    .if !SMALL
        jmp (open_vector)
    .endif
host_open_file:
        fail -21

interpret_lines:
        clear open_conditions
host_next_line:
        jsr refill
        inx
        lda lo-1,x
        beq host_close_file
        jsr interpret
        jump host_next_line
host_close_file:
        rts
