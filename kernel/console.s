; Characters in and out, through the OUTPUT and INPUT vectors.
;
; A vector may hold machine code, which passes the character in A, or a Forth word, which
; passes it on the stack.

; Polls as console_ready does. The NOPs tell the simulator that the program waits, though other work goes on.
.macro idle_poll
        jsr console_ready
        nop
        nop
.endmacro

; ( char -- ) Send a character.
word "emit", emit, 1, 0, CALL
        lda lo,x
        push_x
        jsr call_output
        pull_x
        inx
        rts
call_output:
        jmp (output)
end_word emit

; ( -- ) Start a new line.
word "cr", cr, 0, 0, CALL
    .if NEWLINE_CRLF
        lda #13
        jsr emit_a
    .endif
        lda #LINE_END
; Sends the character in A.
emit_a:
    .if SHORT_WAYS
        ldy output
        cpy #<console_put
        bne :+
        ldy output+1
        cpy #>console_put
        bne :+
        jmp console_put
:
    .endif
        dex
        sta lo,x
        clear_x hi
        jump emit
end_word cr

; ( -- ) Print a space.
word "space", space, 0, 0, CALL
        lda #' '
        bne emit_a
end_word space

; ( n -- ) Print n spaces, if n is positive.
word "spaces", spaces, 1, 0, CALL
        lda hi,x
        bmi @done
        inc hi,x
        lda lo,x
        beq @page
    .if SHORT_WAYS
        ldy #1
        jsr compare_vectors
        bne @one
:       lda #' '
        jsr console_put
        dec lo,x
        bne :-
        beq @page
    .endif
@one:   jsr space
        dec lo,x
        bne @one
@page:  dec hi,x
        bne @one
@done:  inx
        rts
end_word spaces

; ( c-addr u -- ) Send a string.
word "type", type, 2, 0, CALL
        inc hi,x
        lda lo,x
        beq @page
@byte:  peek 1, tmp
        inc lo+1,x
        bne :+
        inc hi+1,x
:       lda_at tmp
        jsr emit_a
        dec lo,x
        bne @byte
@page:  dec hi,x
        bne @byte
        inx
        inx
        rts
end_word type

; ( -- char ) Wait for a character.
word "key", key, 0, 1, CALL
        push_x
        jsr call_input
        tay
        stx tmp
        pla
        cmp tmp
        bne :+                          ; a Forth word has pushed it
        tya
        jmp push_a
:       rts
call_input:
        jmp (input)
end_word key

; ( -- flag ) Is a character waiting at the console?
word "key?", key_question, 0, 1, CALL
        jsr console_ready
        dex
        tya
        jmp set_flag
end_word key_question

; The INPUT vector's usual routine.
console_key:
    .if C64
        jsr flip_cursor
    .endif
    .if TASKS
:       jsr pause
        idle_poll
    .else
:       jsr console_ready
    .endif
        bpl :-
    .if C64
        jsr flip_cursor
    .endif
        inc key_ready
        lda key_ahead
        rts

; Loads Y with $ff if a character is waiting, else with 0.
console_ready:
        ldy key_ready
        bmi @done
        jsr console_poll
        bcc @none
        sta key_ahead
        lsr after_return
        bcc :+
        cmp #10                         ; the second half of a CR LF
        beq console_ready
:       dec key_ready
@none:  ldy key_ready
@done:  rts

; ( c-addr +n1 +n2 -- c-addr +n1 +n3 char ) Go on typing into a buffer of n1 bytes, of which
; n2 are used, up to a control character. A line end, of any kind, is given as 13.
word "(accept)", accept, 3, 4, CALL, PRIVATE
@next:  jsr key
@sort:  lda lo,x
        cmp #127
        beq @erase
        cmp #' '
        bcs @store
        cmp #8
        beq @erase
        cmp #9
        beq @tab
        cmp #13
        bne :+
        ldy #1
        sty after_return
:       cmp #10
        bne :+
        lda #13
        sta lo,x
:       rts

@full:  inx
        lda #7
        sta line_overflow
        jsr emit_a
        jump @next

@erase: inx
        lda lo,x
        beq @next
        clear line_overflow
        jsr third_to_tmp
        ; One key erases a whole UTF-8 character.
:       dec lo,x
        ldy lo,x
        beq :+
        lda (tmp),y
        and #$c0
        cmp #$80
        beq :-
:       jsr inline_string
        .byte 3, 8, ' ', 8
        jsr type
        jump @next

@tab:   lda #' '
        sta lo,x
@store: lda lo+1,x
        cmp lo+2,x
        bcs @full
        tay
        inx
        jsr third_to_tmp
        dex
        lda lo,x
        sta (tmp),y
        inc lo+1,x
        jsr emit
    .if C64 || (!SHORT_WAYS)
        jump @next
    .else
        ldy #3
        jsr compare_vectors
        bne @next
        lda key_ready
        bne @next
        ; With neither vector moved, plain characters take a short way: a serial line
        ; at full speed leaves little time for each.
        jsr third_to_tmp
        lda lo+1,x
        sta tmp2
@poll:  jsr console_poll
      .if TASKS
        bcs :+
        lda next_task
        beq @poll
        jmp @next
:
      .else
        bcc @poll
      .endif
        cmp #' '
        bcc @unusual
        cmp #127
        beq @unusual
        ldy lo,x
        cpy tmp2
        bcs @unusual
        sta (tmp),y
        inc lo,x
        jsr console_put
        jump @poll
@unusual:
        jsr push_a
        jmp @sort
    .endif
end_word accept

.if SHORT_WAYS
; Sets Z if the vectors lead straight to the driver: `output` if Y is 1, and both if it is 3.
compare_vectors:
:       lda output,y
        eor usual_vectors,y
        bne :+
        dey
        bpl :-
        iny
:       rts
.endif
.if INTERRUPTS || (!SMALL)
usual_vectors:
        .word console_put, console_key
.endif
