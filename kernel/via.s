; The 6522 VIA: pins that an interrupt may share, and timer 1 as a millisecond tick.

VIA_T1_LOW      = VIA_BASE + $4
VIA_T1_HIGH     = VIA_BASE + $5
VIA_T1_LATCH    = VIA_BASE + $6
VIA_MODES       = VIA_BASE + $b
VIA_FLAGS       = VIA_BASE + $d
VIA_ENABLE      = VIA_BASE + $e

VIA_TIMER1      = $40

; ( x mask c-addr -- ) Set the bits of a byte that mask picks to those of x, with no IRQ between.
word "(bits!)", store_bits, 3, 0, CALL, PRIVATE
        peek 0, tmp
        ldy #0
        php
        sei
        lda (tmp),y
        eor lo+2,x
        and lo+1,x
        eor (tmp),y
        sta (tmp),y
        plp
        inx
        jmp two_drop
end_word store_bits

.if VIA_IRQ

; A period is the latch plus 2. The fraction is in 256ths of a cycle.
TICK_LATCH      = (CLOCK_HZ / 1000 - 2) & $ffff
TICK_FRACTION   = (CLOCK_HZ .mod 1000) * 256 / 1000

; Counts a millisecond. Takes timer 1 out of the events in X, unless the handler's turn has come.
count_tick:
    .repeat 4, byte
        inc ticks + byte
        bne :+
    .endrepeat
:       cli                             ; a fast line can wait no longer
    .if TICK_FRACTION
        clc
        lda tick_error
        adc #TICK_FRACTION
        sta tick_error
        lda #<TICK_LATCH
        adc #0
        sta VIA_T1_LATCH
      .if <TICK_LATCH = $ff
        lda #>TICK_LATCH
        adc #0
        sta VIA_T1_LATCH+1
      .endif
    .endif
        inc tick_countdown
        bne @quiet
        inc tick_countdown+1
        bne @quiet
        copy tick_reload, tick_countdown
        ora tick_reload
        bne @done
@quiet: txa
        and #$ff - VIA_TIMER1
        tax
@done:  sei
        rts

; ( u -- ) Interrupts take time that counting cycles would miss, so while the tick runs, MS counts
; ticks, and then waits for the timer to be where it was.
wait_ticks:
        lda VIA_T1_HIGH
        sta tmp2
        lda ticks
        sta tmp2+1
@next:  lda lo,x
        ora hi,x
        beq @rest
        lda tmp2+1
:       cmp ticks
        beq :-
        inc tmp2+1
        jsr one_minus
        jump @next
@rest:  lda VIA_T1_HIGH
        cmp tmp2
        bcc @done
        lda tmp2+1
        cmp ticks
        beq @rest
@done:  inx
        rts

.endif
