; Passing time by counting cycles, or the lines of a picture.

; The cycles of each millisecond besides the steps, less half a step for rounding.
.ifdef watch_console
MS_OVERHEAD     = 46 + 56
.else
MS_OVERHEAD     = 46
.endif
MS_STEP         = 9     ; cycles of one step of that loop

.if OWN_HZ < 1000 * MS_OVERHEAD
MS_STEPS = 0
.elseif OWN_HZ / 1000 / MS_STEP > $ffff
MS_STEPS = $ffff
.else
MS_STEPS = (OWN_HZ / 1000 - MS_OVERHEAD) / MS_STEP
.endif

.ifdef BEAM

; The video and the machine's own interrupts take cycles from the CPU, but BEAM goes up by one every BEAM_CYCLES.
; tmp2 follows it, and tmp is the cycles that are still to pass.

; ( u -- ) Wait for u milliseconds.
word "(ms)", wait_ms, 1, 0, CALL, PRIVATE
        lda boot_table                  ; it is $FFFF in a build, which has no picture
        and boot_table+1
        cmp #$ff
        beq @done
        lda BEAM
        sta tmp2
        lda #0
        sta tmp
        sta tmp+1
@next:  lda lo,x
        ora hi,x
        beq @done
        jsr one_minus
        clc
        lda tmp
        adc #<(CLOCK_HZ / 1000)
        sta tmp
        lda tmp+1
        adc #>(CLOCK_HZ / 1000)
        sta tmp+1
@line:  lda BEAM
        cmp tmp2
        beq @line
        inc tmp2
        bcs :+
        lda #0                          ; it has wrapped round
        sta tmp2
:       sec
        lda tmp
        sbc #BEAM_CYCLES
        sta tmp
        bcs @line
        dec tmp+1
        bpl @line
        bmi @next
@done:  inx
        rts
end_word wait_ms

.else

; ( u -- ) Wait for u milliseconds.
word "(ms)", wait_ms, 1, 0, CALL, PRIVATE
    .if VIA_IRQ
        php                             ; with interrupts off, no tick comes
        pla
        and #FLAG_MASKED
        bne @next
        lda ticking
        beq @next
        jmp wait_ticks
    .endif
@next:  lda lo,x
        ora hi,x
        beq @done
        jsr one_minus
    .ifdef watch_console
        lda boot_table                  ; it is $FFFF in a build, which has no console
        and boot_table+1
        cmp #$ff
        beq :+
        jsr watch_console
:
    .endif
        ; A step takes a cycle more if its branch crosses a page.
        ldy #<(MS_STEPS * MS_STEP / (MS_STEP + (>@step <> >@after)))
        lda #>(MS_STEPS * MS_STEP / (MS_STEP + (>@step <> >@after)))
@step:  cpy #1
        dey
        sbc #0
        bcs @step
@after: bcc @next
@done:  inx
        rts
end_word wait_ms

.endif
