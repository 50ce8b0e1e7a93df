; Characters in and out, through the OUTPUT and INPUT vectors.
;
; A vector may hold machine code, which passes the character in A, or a Forth word, which
; passes it on the stack.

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

; ( c-addr u -- ) Send a string.
word "type", type, 2, 0, CALL
@next:  lda lo,x
        bne :+
        lda hi,x
        beq @done
        dec hi,x
:       dec lo,x
        peek 1, tmp
        inc lo+1,x
        bne :+
        inc hi+1,x
:       lda_at tmp
        dex
        sta lo,x
        clear_x hi
        jsr emit
        jump @next
@done:  inx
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
:       jsr console_ready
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

@full:  lda #7
        sta line_overflow
        sta lo,x
        jsr emit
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
    .if SMALL || C64
        jump @next
    .else
        jsr uses_console
        bne @next
        ; With neither vector moved, plain characters take a short way: a serial line
        ; at full speed leaves little time for each.
        jsr third_to_tmp
        lda lo+1,x
        sta tmp2
@poll:  jsr console_poll
        bcc @poll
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

.if !(SMALL || C64)
; Sets Z if characters come straight from the console's driver and go straight to it.
uses_console:
        ldy #3
:       lda input-2,y                   ; `output` is kept wherever `input` is
        cmp usual_vectors,y
        bne :+
        dey
        bpl :-
        lda key_ready
:       rts
.endif
.if INTERRUPTS || (!SMALL)
usual_vectors:
        .word console_put, console_key
.endif
