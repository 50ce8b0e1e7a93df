; A serial console that receives by interrupt, into a ring of 256 bytes.
;
; Reading a 6551's status clears its interrupt, so console_interrupt alone reads it, and is
; called with interrupts off by whoever needs to know. It takes about 80 cycles for a character,
; and the way in and out 40 more: at 115200 baud and 1.8432 MHz, one comes every 160.

; The sender is stopped early, since USB adapters are slow to act on an XOFF.
RING_STOP       = 64
RING_RESUME     = 16

XON             = 17
XOFF            = 19

; Loads A with the number of unread bytes.
.macro count_ring
        lda ring_head
        sec
        sbc ring_tail
.endmacro

.macro set_rts high
    .if RTS_MASK
        lda RTS_PORT
      .if high
        ora #RTS_MASK
      .else
        and #$ff - RTS_MASK
      .endif
        sta RTS_PORT
    .else
        lda #ACIA_ON + high * ACIA_RTS_HIGH
        sta ACIA_SETTINGS
    .endif
.endmacro

console_init:
        restart_acia
    .if RTS_MASK
        lda RTS_DDR
        ora #RTS_MASK
        sta RTS_DDR
    .endif
    .if FLOW_XON_XOFF | FLOW_RTS
; Also at reset, since the sender may have been stopped before it.
resume_sender:
        clear sender_stopped            ; first, since a long handler may run at any point
      .if FLOW_XON_XOFF
        lda #XON
        jsr console_put
      .else
        php
        sei
        set_rts 0
        plp
      .endif
    .endif
        rts

; Takes in any character, and sets C if the chip was asking. Else leaves its status in Y.
console_interrupt:
        ldy ACIA_STATUS
        tya
        and #ACIA_RECEIVED
        beq @none
    .if FLOW_XON_XOFF
        sty acia_status
    .endif
        lda ACIA_DATA
        cmp break_key
        beq @break
@store: ldy ring_head
        sta ring,y
        iny
        cpy ring_tail
        beq @full
        sty ring_head
    .if FLOW_XON_XOFF | FLOW_RTS
        tya
        sec
        sbc ring_tail
        cmp #RING_STOP
        bcc @taken
      .if FLOW_XON_XOFF
        ; stop_sender would take longer than a character on an NMOS CPU.
        lda sender_stopped
        bne @taken
        lda acia_status
        and #ACIA_READY
        .if ACIA_TRANSMIT_BUG
        and line_free
        .endif
        beq @taken
        lda #XOFF
        sta ACIA_DATA
        sta sender_stopped
        .if ACIA_TRANSMIT_BUG
        clear line_free
        .endif
      .else
        sta sender_stopped
        set_rts 1
      .endif
    .endif
@taken: sec
        rts
@none:
    .ifdef ACIA_ASKING
        cpy #ACIA_ASKING
    .else
        clc
    .endif
        rts
@full:  lda #$ff
        sta ring_overrun
        sec
        rts
@break: ldy break_key+1
        bne @store
        jsr empty_ring
        jsr request_break
        sec
        rts

empty_ring:
        lda ring_head
        sta ring_tail
        clear ring_overrun
        rts

.if FLOW_XON_XOFF
; Sends XOFF if it has not gone yet and the status in Y allows. Sets C if it had not.
stop_sender:
        clc
        lda sender_stopped
        bne :+
        lda #XOFF
        jsr try_put
        rol sender_stopped
        sec
:       rts
.endif

; Sends A and sets C, if the status in Y allows.
try_put:
        pha
        tya
        and #ACIA_READY
    .if ACIA_TRANSMIT_BUG
        and line_free
    .endif
        cmp #1
        pla
        bcc :+
        sta ACIA_DATA
    .if ACIA_TRANSMIT_BUG
        clear line_free
    .endif
:       rts

console_put:
    .if ACIA_TRANSMIT_BUG
        jsr await_line                  ; an XOFF may be on it
    .endif
        php
        sei
        sta outgoing
        jsr console_interrupt
        bcs @later
    .if FLOW_XON_XOFF
        count_ring
        cmp #RING_STOP
        bcc :+
        jsr stop_sender                 ; it goes before any output
        bcs @later
    .endif
:       lda outgoing
        jsr try_put
        bcs @sent
@later: lda outgoing
        plp
        jump console_put
@sent:  plp
    .if ACIA_TRANSMIT_BUG
; Waits out the character that was written last, unless that has been done. Keeps A.
await_line:
        bit line_free
        bmi @free
        pha
        wait_for_character
        lda #$ff
        sta line_free
        pla
@free:
    .endif
        rts

console_poll:
        lda ring_overrun
        bne @lost
    .if FLOW_XON_XOFF | FLOW_RTS
        lda sender_stopped
        beq @look
        count_ring
        cmp #RING_RESUME
        bcs @look
        jsr resume_sender
    .endif
@look:  php
        sei
        ldy ring_tail
        cpy ring_head
        beq @empty
        lda ring,y
        inc ring_tail
        plp
        sec
        rts
        ; Asking the chip keeps the console alive while interrupts are off.
@empty: jsr console_interrupt
        bcc :+
        plp
        jump @look
:       plp
        clc
        rts
@lost:  jsr empty_ring
        fail -57
