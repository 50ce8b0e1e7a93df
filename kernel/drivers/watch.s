; A serial console with no interrupt of its own, which still has a break key. It looks at the chip whenever it
; sends or is polled, in each millisecond of MS, and at every other device's interrupt. What else it
; finds there waits in a ring.
;
; A poll that finds a character goes on taking them until the line is quiet. So a pasted line, or the
; sequence of an arrow key, comes whole however slow the program is.

.if ACIA_CHAR_CYCLES > 250 * 32
QUIET_POLLS     = 255
.else
QUIET_POLLS     = ACIA_CHAR_CYCLES / 32 + 1     ; they take about two characters' time
.endif

.pushseg
.segment "BSS"
quiet_polls:    .res 1
.popseg

; Interrupts must be off. With the ring full, the character is left in the chip.
.macro take_character
        lda ACIA_STATUS
        and #ACIA_RECEIVED
        beq :++
        ldy ring_head
        iny
        cpy ring_tail
        beq :++
        lda ACIA_DATA
        cmp break_key
        bne :+
        jsr take_break_key
        bcs :++
:       sta ring,y
        sty ring_head
:
.endmacro

console_init:
        restart_acia
        rts

; Sets C if the key in A is a break. Else keeps A and Y.
take_break_key:
        pha
        lda break_key+1
        cmp #1
        pla
        bcc :+
        clc
        rts
:       lda ring_head
        sta ring_tail
        jsr request_break
        sec
        rts

console_interrupt:
        take_character
        clc                             ; some other device is asking
        rts

watch_console:
        php
        sei
        jsr console_interrupt
        plp
        rts

console_put:
        pha
@wait:  php
        sei
        take_character
        plp
        lda ACIA_STATUS
        and #ACIA_READY
        beq @wait
        pla
        sta ACIA_DATA
    .if ACIA_TRANSMIT_BUG
        wait_for_character
    .endif
        rts

console_poll:
        ldy ring_tail
        cpy ring_head
        beq @look
        iny
        lda ring,y
        sty ring_tail
        sec
        rts
@look:  jsr watch_console
        lda ring_head
        cmp ring_tail
        bne @more
        clc
        rts
@more:  lda #QUIET_POLLS
        sta quiet_polls
:       lda ring_head
        pha
        jsr watch_console
        pla
        cmp ring_head
        bne @more
        dec quiet_polls
        bne :-
        jump console_poll
