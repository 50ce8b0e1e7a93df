; Wide numbers, in which the functions are worked out so that only the last rounding matters.
;
; One is a mantissa of 40 bits whose top bit is set, an exponent of 16 bits with the usual bias, and
; a sign. Zero and infinity are just very small and very large. They have a stack of their own, whose
; top is in wa. An operand is copied to wb.

WIDE_SIZE       = 8
WIDE_BYTES      = 5     ; of the mantissa
WIDE_EXPONENT   = 5
WIDE_SIGN       = 7
WIDE_EXTREME    = 8     ; the high byte of the exponent of infinity; that of zero is minus this
WIDE_DEPTH      = 5

wb              = tmp
wpointer        = template

.pushseg
.segment "BSS"
wide_stack:     .res WIDE_SIZE * WIDE_DEPTH
wide_top:       .res 1
wide_extra:     .res 1  ; how many more bytes of each product are worked out than 24 bits need
wide_invalid:   .res 1  ; not 0 if the result is to be a NaN
.popseg

; The mantissa is given as its top byte and the 32 bits below that.
.macro mantissa top, rest
        .word (rest) & $ffff, ((rest) >> 16) & $ffff
        .byte top
.endmacro
.macro wide_number top, rest, power
        mantissa top, rest
        .byte FLOAT_BIAS + (power), 0, 0
.endmacro

; ( u -- ) ( F: r -- ) ( W: i*w -- w ) Begin a calculation. u is 1 if it needs more than 27 good bits.
word "(wide)", wide_begin, 1, 0, CALL, PRIVATE
        jsr float_workspace
        lda lo,x
        inx
        sta wide_extra
        lda #0
        sta wide_top
        sta wide_invalid
        beq wide_take
end_word wide_begin

; Throws in an interrupt handler, since the code that it has stopped may be using wide or long numbers.
float_workspace:
    .if INTERRUPTS
        bit serving
        bmi :+
        load_ay -287
        jmp throw_ay
:
    .endif
        rts

; ( -- ) ( F: r -- ) ( W: -- w )
word "(f>w)", wide_of_float, 0, 0, CALL, PRIVATE
        jsr wide_dup
wide_take:
        jsr float_pop
        lda fa+3
        sta wa + WIDE_SIGN
        jsr float_kind
        beq @ordinary
        bpl :+
        sta wide_invalid
:       lsr a
        bcs wide_tiny
        bcc wide_huge
@ordinary:
        jsr float_unpack
        copy fexp, wa + WIDE_EXPONENT
        copy fa+1, wa+3
        lda fa
        sta wa+2
        jump wide_end_mantissa
end_word wide_of_float

; These keep the sign.
wide_huge:
        lda #WIDE_EXTREME
        bne wide_extreme
wide_tiny:
        lda #<-WIDE_EXTREME
wide_extreme:
        sta wa + WIDE_EXPONENT + 1
        lda #$80
        sta wa + WIDE_EXPONENT
; Makes A the mantissa's only byte.
wide_of_byte:
        sta wa+4
        lda #0
        sta wa+3
        sta wa+2
wide_end_mantissa:
        lda #0
        sta wa+1
        sta wa
        rts

; ( -- ) ( F: -- r ) ( W: w -- w ) Round the top number.
word "(w>f)", float_of_wide, 0, 0, CALL, PRIVATE
        copy wa + WIDE_EXPONENT, fexp
        lda wa + WIDE_SIGN
        sta fa+3
        copy wa+3, fa+1
        copy wa+1, fguard
        lda wa
        jsr float_stick
        jsr float_pack
        lda wide_invalid
        beq :+
        jsr float_nan
:       jmp float_push
end_word float_of_wide

; ( -- ) ( W: w -- w w )
word "wdup", wide_dup, 0, 0, CALL, PRIVATE
    .if COMPACT
:       lda wide_top
        and #WIDE_SIZE - 1
        tay
        lda wa,y
        ldy wide_top
        sta wide_stack,y
        iny
        sty wide_top
        tya
        and #WIDE_SIZE - 1
        bne :-
    .else
        lda wide_top
        tay
        clc
        adc #WIDE_SIZE
        sta wide_top
      .repeat WIDE_SIZE, byte
        lda wa + byte
        sta wide_stack + byte,y
      .endrepeat
    .endif
        rts
end_word wide_dup

; wb gets the second number, which leaves the stack.
wide_pop:
        lda wide_top
        sec
        sbc #WIDE_SIZE
        sta wide_top
        clc
        adc #<wide_stack
        ldy #>wide_stack
; The same as below, with a carry still to be added to Y.
wide_operand_carried:
        bcc wide_operand
        iny
; wb gets the number at A and Y.
wide_operand:
        sta wpointer
        sty wpointer+1
        ldy #WIDE_SIZE - 1
    .if COMPACT
:       lda (wpointer),y
        sta wb,y
        dey
        bpl :-
    .else
      .repeat WIDE_SIZE, byte
        lda (wpointer),y
        sta wb + WIDE_SIZE - 1 - byte
        dey
      .endrepeat
    .endif
        rts

; ( addr -- ) ( W: -- w )
word "w@", wide_fetch, 1, 0, CALL, PRIVATE
        jsr wide_dup
        lda lo,x
        ldy hi,x
        inx
        jsr wide_operand
; Exchanges wa and wb.
wide_exchange:
        ldy #WIDE_SIZE - 1
:       lda wa,y
        sta fguard
        lda wb,y
        sta wa,y
        lda fguard
        sta wb,y
        dey
        bpl :-
        rts
end_word wide_fetch

; ( -- ) ( W: w1 w2 -- w2 w1 )
word "wswap", wide_swap, 0, 0, CALL, PRIVATE
        jsr wide_pop
        jsr wide_dup
        jump wide_exchange
end_word wide_swap

; ( -- ) ( W: w -- )
word "wdrop", wide_drop, 0, 0, CALL, PRIVATE
        jsr wide_pop
        jump wide_exchange
end_word wide_drop

; Shifts the mantissa of wa down by A + 256 * Y bits.
wide_shift_down:
        cpy #0
        bne @all
        cmp #8 * WIDE_BYTES
        bcs @all
@byte:  cmp #8
        bcc @bits
        tay
    .repeat 4, byte
        lda wa + 1 + byte
        sta wa + byte
    .endrepeat
        clear wa+4
        tya
        sbc #8
        bcs @byte
@bits:  tay
        beq @done
        lda wa+4
:       lsr a
    .repeat 4, byte
        ror wa + 3 - byte
    .endrepeat
        dey
        bne :-
        sta wa+4
@done:  rts
@all:   lda #0
        jmp wide_of_byte

; Shifts the mantissa of wa to where the exponent A would have it. N is set if its own is larger.
wide_fix:
        ldy #0
; The same for the exponent A + 256 * Y.
wide_fix_at:
        sec
        sbc wa + WIDE_EXPONENT
        pha
        tya
        sbc wa + WIDE_EXPONENT + 1
        tay
        pla
        cpy #0
        bmi :+
        jsr wide_shift_down
        lda #0
:       rts

; ( -- ) ( W: w1 w2 -- w3 )
word "w+", wide_plus, 0, 0, CALL, PRIVATE
        jsr wide_pop
        jump wide_add
end_word wide_plus

wide_add_exchanged:
        jsr wide_exchange
; Adds wb to wa. This is quicker if wb is the larger.
wide_add:
        lda wb + WIDE_EXPONENT
        ldy wb + WIDE_EXPONENT + 1
        jsr wide_fix_at
        bmi wide_add_exchanged
        copy wb + WIDE_EXPONENT, wa + WIDE_EXPONENT
        ldy wb + WIDE_SIGN
        tya
        eor wa + WIDE_SIGN
        sty wa + WIDE_SIGN
        asl a
        bcs @subtract
        combine_bytes WIDE_BYTES, wa, adc, wa, wb
        bcc @done
    .repeat WIDE_BYTES, byte
        ror wa + 4 - byte
    .endrepeat
        inc wa + WIDE_EXPONENT
        bne @done
        inc wa + WIDE_EXPONENT + 1
@done:  rts
@subtract:
        combine_bytes WIDE_BYTES, wa, sbc, wa, wb
; Ends a subtraction, which has borrowed unless the carry is set.
wide_signed:
        bcs wide_normalize
        jsr wide_complement
        lda wa + WIDE_SIGN
        eor #$80
        sta wa + WIDE_SIGN
; Shifts the mantissa up until its top bit is set.
wide_normalize:
        ldy #0
@byte:  lda wa+4
        bmi @done
        bne @bit
    .repeat 4, byte
        lda wa + 3 - byte
        sta wa + 4 - byte
    .endrepeat
        clear wa
        tya
        sec
        sbc #8
        tay
        cpy #<(-8 * WIDE_BYTES)
        bne @byte
        clear wa + WIDE_SIGN
        jmp wide_tiny
@bit:   dey
        asl wa
    .repeat 3, byte
        rol wa + 1 + byte
    .endrepeat
        rol a
        bpl @bit
        sta wa+4
@done:  tya
        beq :+
        clc
        adc wa + WIDE_EXPONENT
        sta wa + WIDE_EXPONENT
        bcs :+
        dec wa + WIDE_EXPONENT + 1
:       rts

; Negates the mantissa.
wide_complement:
        sec
        combine_bytes WIDE_BYTES, wa, sbc, wa
        rts

; Gives the mantissa of wa the exponent A and a plus sign.
wide_positive:
        sta wa + WIDE_EXPONENT
        lda #0
        sta wa + WIDE_EXPONENT + 1
        sta wa + WIDE_SIGN
        rts
