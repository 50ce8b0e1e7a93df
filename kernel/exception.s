; CATCH and THROW, and the way back to the prompt.

.if !SMALL
; ( i*x xt -- j*x 0 | i*x n ) Run xt. If it throws n, restore the stack depths and give n.
word "catch", catch, 1, 1, CALL
        jsr check_return
catch_unchecked:
        ldy #catch_state_end - input_source - 1
:       lda input_source,y
        pha
        dey
        bpl :-
        txa
        pha
        tsx
        stx handler
        tax
        jsr execute
        ; Only the handler is restored: xt may have parsed, or begun a definition.
        stx tmp
        tsx
        lda $102 + handler - input_source,x
        sta handler
        txa
        clc
        adc #catch_state_end - input_source + 1
        tax
        txs
        ldx tmp
        jmp false
end_word catch
.endif

; ( i*x n -- i*x | j*x n ) Unless n is zero, return it from the innermost CATCH.
word "throw", throw, 1, 0, CALL
        lda lo,x
        ldy hi,x
        bne throw_ay
        cmp #0
        bne throw_ay
        inx
        rts
end_word throw

throw_a:
        ldy #$ff
throw_ay:
    .if !SMALL
        ldx handler
      .if TASKS
        bne :+
        jmp uncaught_in_task
:
      .else
        beq host_uncaught
      .endif
        txs
        sta tmp
        pla
        tax
        lda tmp
        jsr replace_ay
      .if TASKS
        lda task
        and #$7f
        beq :+
        jmp restore_task_state
:
      .endif
        ; A definition that was begun under this CATCH can never be finished.
        stx tmp
        tsx
        lda $101 + defining - input_source,x
        ldx tmp
        cmp #0
        bne :+
        jsr abandon
:       lda defining
        sta tmp
        ldy #0
:       pla
        sta input_source,y
        iny
        cpy #catch_state_end - input_source
        bne :-
        lda tmp
        sta defining
      .ifdef TURNKEY
        jmp host_source_restored        ; the vector would bring in the interpreter
      .else
        jmp source_restored
      .endif
    .endif

host_uncaught:
    .ifdef TURNKEY
        jmp report_and_halt
    .else
      .if INTERRUPTS
        jmp uncaught_in_interrupt
report_uncaught:
      .endif
        ldx #STACK_CELLS
        jsr push_ay
      .if FLOATS
        clear float_top
      .endif
        load_ay report_vector
        jump restart
    .endif

; ( -- ) ( R: i*x -- ) Empty the return stack and go back to the prompt.
word "quit", quit, 0, 0, CALL
        load_ay prompt_vector
; Starts afresh, at the console, in the word that the vector at A and Y names.
restart:
        stx tmp
        ldx #$ff
        txs
        ldx tmp
        jsr push_ay
    .if TASKS
        jsr leave_tasks
    .endif
    .if FLOATS
        lda float_top
        pha
        jsr prepare_interpreter
        pla
        sta float_top
    .else
        jsr prepare_interpreter
    .endif
    .if INTERRUPTS
        jsr resume_interrupts
    .endif
        jsr free_segments
        ; A word that drops too many return addresses lands on one of these.
        ldy #3
:       lda #>(return_underflow - 1)
        pha
        lda #<(return_underflow - 1)
        pha
        dey
        bne :-
        jsr fetch
        jmp execute
end_word quit

prepare_interpreter:
        jsr abandon
        lda #0
        ldy #catch_state_end - input_source - 1
:       sta input_source,y
        dey
        bpl :-
        lda #<line_buffer
        sta source_address
        lda #>line_buffer
        sta source_address+1
        jsr left_bracket
        jmp clear_compiler
