; Unpacking and rounding, and the numbers that are not ordinary.

; The kinds of number. An ordinary or subnormal one is 0.
FLOAT_ZERO      = 1
FLOAT_INFINITE  = 2
FLOAT_NAN       = $80

; A gets the exponent field.
.macro float_exponent number
        lda number + 2
        asl a
        lda number + 3
        rol a
.endmacro

; The same for a normal number, and the carry is clear. Any other branches.
.macro normal_exponent number, other
        float_exponent number
        beq other
        cmp #$ff
        beq other
.endmacro

.macro show_hidden_bit number
        lda number + 2
        ora #$80
        sta number + 2
.endmacro

; A gets the kind of fa, and so do the flags.
float_kind:
        ldy #0
; The same for the number Y bytes after it.
float_kind_at:
        lda fa+2,y
        asl a
        ora fa+1,y
        ora fa,y
        sta fguard
        lda fa+3,y
        rol a
        tay
        beq @lowest
        iny
        bne @ordinary
        lda #FLOAT_INFINITE
        ldy fguard
        beq @done
        lda #FLOAT_NAN
        rts
@lowest:
        lda #FLOAT_ZERO
        ldy fguard
        beq @done
@ordinary:
        lda #0
@done:  ora #0
        rts

; A gets the kind of fb, and fwork that of fa. If either is a NaN, that is the result and N is set.
float_kinds:
        jsr float_kind
        sta fwork
        bmi float_quiet
        ldy #fb - fa
        jsr float_kind_at
        bpl float_finished
        jsr float_exchange
float_quiet:
        lda fa+2
        ora #$40
        sta fa+2
float_finished:
        rts

float_exchange:
    .repeat 4, byte
        lda fa + byte
        ldy fb + byte
        sty fa + byte
        sta fb + byte
    .endrepeat
        rts

; Unpacks fa, which is finite and not zero, so that its mantissa has the top bit set.
float_unpack:
        clear fguard
        clear fexp+1
        float_exponent fa
        sta fexp
        beq @subnormal
        show_hidden_bit fa
        rts
@subnormal:
        inc fexp
; Shifts a mantissa that is not zero up until its top bit is set.
float_shift_up:
        ldy #0
@byte:  lda fa+2
        bmi @shifted
    .if !COMPACT
        bne @bit
        lda fa+1
        sta fa+2
        lda fa
        sta fa+1
        lda fguard
        sta fa
        clear fguard
        tya
        sec
        sbc #8
        tay
        bne @byte
    .endif
@bit:   dey
        asl fguard
        rol fa
        rol fa+1
        rol a
        bpl @bit
        sta fa+2
@shifted:
        tya
; Adds A, which is 0 or stands for -255 to -1, to the exponent. Z tells which.
float_lower_exponent:
        beq :+
        clc
        adc fexp
        sta fexp
        bcs :+
        dec fexp+1
:       rts

; Shifts the mantissa and its guard down by Y bits, at most 127. fwork is not zero if any is lost.
float_shift_down:
        clear fwork
@byte:  cpy #8
        bcc @bit
        lda fguard
        ora fwork
        sta fwork
        lda fa
        sta fguard
        lda fa+1
        sta fa
        lda fa+2
        sta fa+1
        clear fa+2
        tya
        sbc #8
        tay
        bcs @byte
@lost:  lda #1
        sta fwork
@bit:   dey
        bmi @done
        lsr fa+2
        ror fa+1
        ror fa
        ror fguard
        bcc @bit
        bcs @lost
@done:  rts

; The same, and the sticky bit tells of what is lost.
float_align:
        jsr float_shift_down
        lda fwork
; Sets the sticky bit unless Z is set.
float_stick:
        beq :+
        lda fguard
        ora #1
        sta fguard
:       rts

; Negates the mantissa and its guard.
float_complement:
        sec
        combine_bytes 4, fguard, sbc, fguard
        rts

float_nan:
        lda #$7f
        sta fa+3
        lda #$c0
        bne float_fill
; These keep the sign.
float_infinity:
        lda fa+3
        ora #$7f
        sta fa+3
        lda #$80
        bne float_fill
float_signed_zero:
        lda fa+3
        and #$80
float_zero:
        sta fa+3
        lda #0
float_fill:
        sta fa+2
        lda #0
        sta fa+1
        sta fa
        rts

; Rounds and packs an unpacked number, whatever its mantissa is. Zero gives plus zero.
float_normalize:
        lda fa+2
        ora fa+1
        ora fa
        ora fguard
        beq float_zero
        jsr float_shift_up
; The same, where the top bit is set.
float_pack:
        lda fexp+1
        bne float_extreme
        ldy fexp
        beq float_subnormal
        cpy #$ff
        beq float_infinity
; The same, with an exponent field in Y.
float_assemble:
        asl fa+2
        asl fa+3
        tya
        ror a
        sta fa+3
        ror fa+2
        lda fguard
; Rounds a packed number by the guard in A, whose flags are set: to the nearest, and a tie to even.
float_round:
        bpl float_rounded
        asl a
; The same where at least a half is to go. Z is set if it is just that.
float_round_half:
        bne @up
        lda fa
        lsr a
        bcc float_rounded
@up:    inc fa
        bne float_rounded
        inc fa+1
        bne float_rounded
        inc fa+2
        bne float_rounded
        inc fa+3
float_rounded:
        rts

float_extreme:
        bpl float_infinity
        ldy fexp
        cpy #<-32
        adc #0
        bne float_signed_zero
float_subnormal:
        lda #1
        sec
        sbc fexp
        tay
        jsr float_align
        ldy #0
        beq float_assemble
