; What a stripped image has in place of the prompt.

; The linker points the call at the entry word.
run_turnkey:
        clear handler
        clear defining
    .if FLOATS
        clear float_top
    .endif
    .if TASKS
        clear task
    .endif
        clear source_length
        clear source_length+1
    .if INTERRUPTS
        clear break_holds
        jsr resume_interrupts
    .endif
turnkey_call:
        jsr return
        jmp halt

; Prints the code in A and Y, in decimal, and halts.
report_and_halt:
        sta tmp
        sty tmp+1
        ldx #0
:       lda @text,x
        jsr console_put
        inx
        cpx #@text_end - @text
        bne :-
        bit tmp+1
        bpl :+
        lda #'-'
        jsr console_put
        ldy #0
        jsr negate_tmp
:       ldx #0
@digit: lda #0
        ldy #16
@bit:   asl tmp
        rol tmp+1
        rol a
        cmp #10
        bcc :+
        sbc #10
        inc tmp
:       dey
        bne @bit
        pha
        inx
        lda tmp
        ora tmp+1
        bne @digit
:       pla
        ora #'0'
        jsr console_put
        dex
        bne :-
    .if NEWLINE_CRLF
        lda #13
        jsr console_put
    .endif
        lda #LINE_END
        jsr console_put
        jmp halt
@text:  .byte "error "
@text_end:
