; Turning text into numbers.

APOSTROPHE = $27

; ( ud1 c-addr1 u1 -- ud2 c-addr2 u2 ) Add digits to ud1, up to a character that is none.
word ">number", to_number, 4, 4, CALL
        lda base
        sta tmp4
; The same in the base tmp4.
digits_in_base:
@next:  jsr peek_character
        jsr digit_value
        bcs @done
        jsr append_digit
        jsr skip_character
        jump @next
@done:  rts
end_word to_number

; Loads A with the first character of the string on the stack, or with 0 if that is empty.
peek_character:
        lda lo,x
        ora hi,x
        beq :+
        peek 1, tmp
        lda_at tmp
:       rts

skip_character:
        inc lo+1,x
        bne :+
        inc hi+1,x
:       jmp one_minus

; Turns the character in A into its value. Sets C if it is no digit in the base tmp4.
digit_value:
        eor #'0'
        cmp #10
        bcc @check
        eor #'0'
        ora #$20
        sbc #'a'
        cmp #26
        bcs @done
        adc #10
@check: cmp tmp4
@done:  rts

; Multiplies the double number under the string by tmp4 and adds A.
append_digit:
        ldy lo+3,x
        sty tmp
        sta lo+3,x
        lda hi+3,x
        sta tmp+1
        peek 2, tmp2
        lda #0
        sta hi+3,x
        sta lo+2,x
        sta hi+2,x
        lda tmp4
        sta tmp3
        jump @bit
@add:   clc
        lda lo+3,x
        adc tmp
        sta lo+3,x
        lda hi+3,x
        adc tmp+1
        sta hi+3,x
        lda lo+2,x
        adc tmp2
        sta lo+2,x
        lda hi+2,x
        adc tmp2+1
        sta hi+2,x
@shift: asl tmp
        rol tmp+1
        rol tmp2
        rol tmp2+1
@bit:   lsr tmp3
        bcs @add
        bne @shift
        rts

; ( c-addr u -- n 1 | d 2 | 0 ) Read a number as the interpreter does: with a prefix $, # or %,
; a minus sign, and a final point for a double number; or a character between apostrophes.
word "(number)", number, 2, 1, CALL, PRIVATE
        jsr two_dup
        clear_x lo+2
        clear_x hi+2
        clear_x lo+3
        clear_x hi+3                    ; ( 0 0 c-addr u )
        jsr peek_character
        cmp #APOSTROPHE
        beq character_literal
        ldy base
        sec
        sbc #'#'
        cmp #3
        bcs @sign
        tay
        lda prefix_bases,y
        tay
        jsr skip_character
@sign:  sty tmp4
        jsr peek_character
        sta tmp4+1
        cmp #'-'
        bne :+
        jsr skip_character
:       jsr peek_character
        jsr digit_value
        bcs not_a_number
        jsr digits_in_base
        lda hi,x
        bne not_a_number
        lda lo,x
        beq @whole
        cmp #1
        bne not_a_number
        jsr peek_character
        cmp #'.'
        bne not_a_number
@whole: lda lo,x
        pha
        inx
        inx
        lda tmp4+1
        cmp #'-'
        bne :+
        jsr d_negate
:       pla
        bne :+
        inx
        jmp one
:       jmp two
end_word number

character_literal:
        lda lo,x
        eor #3
        ora hi,x
        bne not_a_number
        ldy #2
        lda (tmp),y
        cmp #APOSTROPHE
        bne not_a_number
        dey
        lda (tmp),y
        sta lo+3,x
        jsr three_drop
        jmp one

not_a_number:
        jsr three_drop
        jmp set_false

; For #, $ and %, which follow each other in ASCII.
prefix_bases:
        .byte 10, 16, 2
