; The two lines of an I2C bus on a VIA's pins. A line is pulled low or let go, and never driven high.

; Steps of 5 cycles that make half a clock last 5 microseconds, beyond what the code takes anyway.
.if CLOCK_HZ > 250000000
I2C_STEPS       = 250
.else
I2C_STEPS       = CLOCK_HZ / 1000000
.endif

.macro pull_line port, direction, mask
        php
        sei
        lda port                        ; any change to the port may have set this pin's output bit
        and #$ff - mask
        sta port
        lda direction
        ora #mask
        sta direction
        plp
.endmacro

.macro free_line direction, mask
        php
        sei
        lda direction
        and #$ff - mask
        sta direction
        plp
.endmacro

; ( flag -- ) Let SDA go, or pull it low.
word "(sda)", i2c_data, 1, 0, CALL, PRIVATE
        lda lo,x
        inx
        cmp #1
        jmp set_i2c_data
end_word i2c_data

; The same for C.
set_i2c_data:
        bcc :+
        free_line I2C_DATA_DDR, I2C_DATA_MASK
        bcs i2c_settle
:       pull_line I2C_DATA_PORT, I2C_DATA_DDR, I2C_DATA_MASK
; Keeps A and C.
i2c_settle:
    .if I2C_STEPS > 4
        ldy #I2C_STEPS
:       dey
        bne :-
    .endif
        rts

; ( -- ) Let SCL go, and wait for a chip that is not ready. Leaves SDA in C.
word "(scl-high)", i2c_rise, 0, 0, CALL, PRIVATE
        free_line I2C_CLOCK_DDR, I2C_CLOCK_MASK
        ldy #0
        sty tmp
@wait:  lda I2C_CLOCK_PORT
        and #I2C_CLOCK_MASK
        bne @high
        iny
        bne @wait
        inc tmp
        bne @wait
        load_ay -288
        jmp throw_ay
@high:  lda I2C_DATA_PORT
        and #I2C_DATA_MASK
        cmp #1
        jmp i2c_settle
end_word i2c_rise

; ( -- ) Pull SCL low.
word "(scl-low)", i2c_fall, 0, 0, CALL, PRIVATE
        pull_line I2C_CLOCK_PORT, I2C_CLOCK_DDR, I2C_CLOCK_MASK
        rts
end_word i2c_fall

; ( x1 u -- x2 ) Send the top u bits of x1, while those that SDA really has come in at the bottom.
word "(i2c-bits)", i2c_bits, 2, 1, CALL, PRIVATE
@bit:   lda hi+1,x
        asl a
        jsr set_i2c_data
        jsr i2c_rise
        rol lo+1,x
        rol hi+1,x
        jsr i2c_fall
        dec lo,x
        bne @bit
        inx
        rts
end_word i2c_bits
