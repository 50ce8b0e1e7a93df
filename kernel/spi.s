; SPI in mode 0 on a VIA's pins, and the commands of an SD card.
;
; An interrupt handler may change other pins of the port, so it is read afresh with interrupts off.

; How many bytes take about a second to poll for.
.if CLOCK_HZ / 700 > $ffff
SPI_PATIENCE    = $ffff
.else
SPI_PATIENCE    = CLOCK_HZ / 700 + 16
.endif

; With MISO at the top of the clock's port, one compare moves it into the carry.
SPI_COMPARES    = SPI_MISO_MASK = $80 && SPI_MISO_PORT = SPI_CLOCK_PORT

; ( char1 -- char2 ) Send a byte, and give the one that comes meanwhile.
word "(spi)", spi, 1, 1, CALL, PRIVATE
        lda lo,x
        jsr spi_exchange
        sta lo,x
        clear_x hi
        rts
end_word spi

; The same for A. Keeps X, tmp and tmp2.
spi_exchange:
        sta tmp3
        ldy #8
@bit:   php
        sei
        lda SPI_CLOCK_PORT
        and #$ff - SPI_MOSI_MASK
        asl tmp3
        bcc :+
        ora #SPI_MOSI_MASK
:       sta SPI_CLOCK_PORT
        ora #SPI_CLOCK_MASK
        sta SPI_CLOCK_PORT
        eor #SPI_CLOCK_MASK
        pha
        lda SPI_MISO_PORT
        and #SPI_MISO_MASK
        beq :+
        inc tmp3
:       pla
        sta SPI_CLOCK_PORT
        plp
        dey
        bne @bit
        lda tmp3
        rts

; Moves the string on the stack to tmp, as the bytes from index tmp2 of the first of tmp2+1 pages. Sets Z if it is empty.
take_spi_string:
        sec
        lda #0
        sbc lo,x
        sta tmp2
        sec
        lda lo+1,x
        sbc tmp2
        sta tmp
        lda hi+1,x
        sbc #0
        sta tmp+1
        lda lo,x
        cmp #1
        lda hi,x
        inx
        inx
        adc #0
        sta tmp2+1
        rts

.macro next_spi_byte again
        inc tmp2
        bne again
        inc tmp+1
        dec tmp2+1
        bne again
.endmacro

; ( c-addr u -- ) Send a string.
word "(spi-write)", spi_write, 2, 0, CALL, PRIVATE
        jsr take_spi_string
        beq @done
@byte:  ldy tmp2
        lda (tmp),y
        jsr spi_exchange
        next_spi_byte @byte
@done:  rts
end_word spi_write

; ( c-addr u -- ) Fill a string with the bytes that come while $FF is sent.
word "(spi-read)", spi_read, 2, 0, CALL, PRIVATE
        jsr take_spi_string
        bne :+
        rts
:       stx tmp4
    .if SPI_COMPARES
        lda SPI_CLOCK_DDR               ; inputs count as high, so that only MISO can tip the compare
        eor #$ff
        sta tmp4+1
    .endif
        php
        sei
        lda SPI_CLOCK_PORT
        ora #SPI_MOSI_MASK
        sta SPI_CLOCK_PORT
        plp
@byte:  php
        sei
        lda SPI_CLOCK_PORT
    .if SPI_COMPARES
        ora tmp4+1
        and #$7f
    .endif
        tax
        ora #SPI_CLOCK_MASK
        tay
    .if SPI_COMPARES
      .repeat 8
        sty SPI_CLOCK_PORT
        cpy SPI_MISO_PORT
        stx SPI_CLOCK_PORT
        rol a
      .endrepeat
        eor #$ff
    .else
        lda #1
        sta tmp3
:       sty SPI_CLOCK_PORT
        lda SPI_MISO_PORT
        stx SPI_CLOCK_PORT
        and #SPI_MISO_MASK
        cmp #1
        rol tmp3
        bcc :-
        lda tmp3
    .endif
        plp
        ldy tmp2
        sta (tmp),y
        next_spi_byte @byte
        ldx tmp4
        rts
end_word spi_read

; ( char1 u -- char2 ) Read until a byte is not char1, but at most u times.
word "(spi-skip)", spi_skip, 2, 1, CALL, PRIVATE
@next:  jsr one_minus
        lda #$ff
        jsr spi_exchange
        cmp lo+1,x
        bne @done
        ldy lo,x
        bne @next
        ldy hi,x
        bne @next
@done:  inx
        sta lo,x
        rts
end_word spi_skip

; ( ud char1 -- char2 ) Give a card a command, and read the first byte of its answer, or $FF if none comes.
word "(sd-command)", sd_command, 3, 1, CALL, PRIVATE
        lda #$ff
        jsr spi_exchange
        lda lo,x
        ora #$40
        jsr spi_exchange
        jsr @cell
        jsr @cell
        lda #$95                        ; a card checks the CRC of commands 0 and 8 alone
        ldy lo-2,x
        beq :+
        lda #$87
:       jsr spi_exchange
        lda #$ff
        sta lo,x
        clear_x hi
        lda #10
        jsr push_a
        jmp spi_skip
@cell:  inx
        lda hi,x
        jsr spi_exchange
        lda lo,x
        jmp spi_exchange
end_word sd_command
