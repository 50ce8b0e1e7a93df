; Other forms of the kernel's arithmetic, which only optimised code calls. An image has only those that it uses.
; None of them may run on into the next.

; The shortest multiplication: tmp times tmp2, into Y (low) and A (high).
short_multiply:
        lda #0
        tay
        sta tmp3
@bit:   lsr tmp2+1
        ror tmp2
        bcc @shift
        clc
        tya
        adc tmp
        tay
        lda tmp3
        adc tmp+1
        sta tmp3
@shift: asl tmp
        rol tmp+1
        lda tmp2
        ora tmp2+1
        bne @bit
        lda tmp3
        rts

; tmp times tmp2, into tmp (low cell) and tmp3 (high cell).
short_multiply_long:
        lda #0
        sta tmp3
        sta tmp3+1
        ldy #17
        clc
@bit:   ror tmp3+1
        ror tmp3
        ror tmp+1
        ror tmp
        bcc @next
        cpy #1
        beq @done
        clc
        lda tmp3
        adc tmp2
        sta tmp3
        lda tmp3+1
        adc tmp2+1
        sta tmp3+1
@next:  dey
        bne @bit
@done:  rts

; tmp by tmp2, unsigned, into tmp (quotient) and tmp3 (remainder).
short_divide_unsigned:
        lda #0
        sta tmp3
        sta tmp3+1
        jmp short_divide_long

; tmp (low cell) and tmp3 (high cell) by tmp2, into tmp (quotient) and tmp3 (remainder).
short_divide_long:
        lda tmp3
        cmp tmp2
        lda tmp3+1
        sbc tmp2+1
        bcs @large
        ldy #16
@step:  asl tmp
        rol tmp+1
        rol tmp3
        rol tmp3+1
        ror tmp4
        sec
        lda tmp3
        sbc tmp2
        pha
        lda tmp3+1
        sbc tmp2+1
        bcs @fits
        bit tmp4
        bpl @next
@fits:  sta tmp3+1
        pla
        sta tmp3
        inc tmp
        pha
@next:  pla
        dey
        bne @step
        rts
@large: lda tmp2
        ora tmp2+1
        beq @zero
        fail -11
@zero:  fail -10

; A product is the difference of two quarter squares: a * b = (a + b)^2 / 4 - (a - b)^2 / 4.

; Leaves the difference of two bytes in X, and their sum in Y and the carry.
.macro sum_and_difference one, other
        lda one
        sec
        sbc other
        bcs :+
        eor #$ff
        adc #1
:       tax
        lda one
        clc
        adc other
        tay
.endmacro

; Multiplies two bytes, into `low` and A. It changes X and Y.
.macro product one, other, low
        sum_and_difference one, other
        bcs :+
        sec
        lda squares_lo,y
        sbc squares_lo,x
        sta low
        lda squares_hi,y
        jmp :++
:       lda squares_lo + 256,y
        sbc squares_lo,x
        sta low
        lda squares_hi + 256,y
:       sbc squares_hi,x
.endmacro

; Adds the low byte of such a product to `sum`, and leaves that in A.
.macro add_low_product one, other, sum
        sum_and_difference one, other
        lda squares_lo,y
        bcc :+
        lda squares_lo + 256,y
:       sec
        sbc squares_lo,x
        clc
        adc sum
.endmacro

; The low bytes of tmp and tmp2, multiplied into Y (low) and A (high).
quick_multiply_bytes:
        stx tmp4
        product tmp, tmp2, tmp3
        ldy tmp3
        ldx tmp4
        rts

; tmp times tmp2, into Y (low) and A (high).
quick_multiply:
        stx tmp4
        product tmp, tmp2, tmp3
        ldy tmp+1
        beq @second
        sta tmp3+1
        add_low_product tmp+1, tmp2, tmp3+1
@second:
        ldy tmp2+1
        beq @done
        sta tmp3+1
        add_low_product tmp, tmp2+1, tmp3+1
@done:  ldy tmp3
        ldx tmp4
        rts

; Adds the product of two bytes to the middle of the result.
.macro add_middle_product one, other
        product one, other, tmp
        tax
        clc
        lda tmp
        adc tmp4+1
        sta tmp4+1
        txa
        adc tmp3
        sta tmp3
        bcc :+
        inc tmp3+1
:
.endmacro

; tmp times tmp2, into tmp4 (low cell) and tmp3 (high cell).
quick_multiply_long:
        txa
        pha
        product tmp, tmp2, tmp4
        sta tmp4+1
        lda #0
        sta tmp3
        sta tmp3+1
        lda tmp2+1
        beq @second
        lda tmp+1
        beq @first
        product tmp+1, tmp2+1, tmp3
        sta tmp3+1
@first: add_middle_product tmp, tmp2+1
@second:
        lda tmp+1
        beq @done
        add_middle_product tmp+1, tmp2
@done:  pla
        tax
        rts

; Shifts a byte of the dividend through the remainder, whose high byte is in A, and leaves a byte of
; the quotient in its place. The divisor has two bytes.
.macro divide_by_cell byte
        asl byte
    .repeat 8
        rol tmp3
        rol a
        bcs :+
        cmp tmp2+1
        bcc :++
        bne :+
        ldy tmp3
        cpy tmp2
        bcc :++
:       tay
        lda tmp3
        sbc tmp2
        sta tmp3
        tya
        sbc tmp2+1
        sec
:       rol byte
    .endrepeat
.endmacro

; The same where the divisor and the remainder have one byte.
.macro divide_by_byte byte
        asl byte
    .repeat 8
        rol a
        bcs :+
        cmp tmp2
        bcc :++
:       sbc tmp2
        sec
:       rol byte
    .endrepeat
.endmacro

; As `divide`.
quick_divide:
        lda tmp+1
        ora tmp2+1
        bmi :+
        jmp quick_divide_unsigned
:       jmp divide

; As `divide_unsigned`.
quick_divide_unsigned:
        lda tmp2+1
        bne @cell
        lda tmp2
        bmi @byte
        jmp divide_unsigned
@byte:  lda #0
        sta tmp3
        sta tmp3+1
        jmp quick_divide_long
@cell:  lda tmp+1
        sta tmp3
        lda #0
        sta tmp+1
        jmp last_byte_by_cell

; As `divide_long`.
quick_divide_long:
        lda tmp3
        cmp tmp2
        lda tmp3+1
        sbc tmp2+1
        bcs @usual
        lda tmp2+1
        bne @cell
        lda tmp2
        bmi @byte
@usual: jmp divide_long
@byte:  jmp long_by_byte
@cell:  lda tmp3+1
        bne @steps
        ldy tmp+1
        cpy tmp2
        lda tmp3
        sbc tmp2+1
        lda #0
        bcs @steps
        ; The quotient fits a byte, so the first eight steps are one move.
        sta tmp+1
        lda tmp3
        sty tmp3
        jmp last_byte_by_cell
@steps: divide_by_cell tmp+1
        jmp last_byte_by_cell

last_byte_by_cell:
        ; So may the last eight be.
        tay
        bne @steps
        ldy tmp
        cpy tmp2
        lda tmp3
        sbc tmp2+1
        lda #0
        bcs @steps
        sta tmp
        lda tmp3
        sty tmp3
        sta tmp3+1
        rts
@steps: divide_by_cell tmp
        sta tmp3+1
        rts

long_by_byte:
        lda tmp3
        bne @steps
        ldy tmp+1
        cpy tmp2
        bcs @steps
        sta tmp+1
        tya
        bcc @last
@steps: divide_by_byte tmp+1
@last:  divide_by_byte tmp
        sta tmp3
        rts

squares_lo:
    .repeat 512, n
        .byte <(n * n / 4)
    .endrepeat
squares_hi:
    .repeat 512, n
        .byte >(n * n / 4)
    .endrepeat
