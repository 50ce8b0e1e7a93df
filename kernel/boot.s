; Reset, interrupts, and the end.

; ( -- ) Restart as if the board had been reset. Definitions made since are lost.
word "cold", reset, 0, 0, CALL
        sei
    .if INTERRUPTS
        clear nmi_count                 ; no handler runs until RAM makes sense
    .endif
    .if VIA_BASE
        lda #$7f                        ; as a real reset does
        sta VIA_ENABLE
    .endif
        cld
        ldx #$ff
        txs
        jsr restore_ram
    .if C64
resume_saved:                           ; where a system that SAVE-FORTH wrote begins
    .endif
        jsr console_init
        ldx #STACK_CELLS
    .ifdef TURNKEY
        jmp run_turnkey
    .else
        lda #0
        sta defining
      .if FLOATS
        sta float_top
      .endif
        sta token_length
        sta token_length+1
        load_ay boot_vector
        jmp restart
    .endif
end_word reset

; Runs the boot table that stage two made. A record is a count, an address and the data:
; `count` bytes to copy, or with bit 7 of the count set, one byte to repeat. With only that bit,
; the table goes on at the address. 0 ends it.
restore_ram:
        lda boot_table
        ldy boot_table+1
@hop:   sta tmp
        sty tmp+1
@record:
        ldy #0
        lda (tmp),y
        beq return
        tax
        iny
        lda (tmp),y
        sta tmp2
        iny
        lda (tmp),y
        sta tmp2+1
        tay
        lda tmp2
        cpx #$80
        beq @hop
        lda #3
        jsr advance_tmp
        txa
        bmi @fill
        tay
        dey
:       lda (tmp),y
        sta (tmp2),y
        dey
        bpl :-
        txa
@next:  jsr advance_tmp
        jump @record
@fill:  lda_at tmp
        pha
        txa
        and #$7f
        tay
        pla
:       dey
        sta (tmp2),y
        bne :-
        lda #1
        bne @next

; Adds A to tmp. Keeps Y.
advance_tmp:
        clc
        adc tmp
        sta tmp
        bcc return
        inc tmp+1
return: rts

.if !(INTERRUPTS || LOADED)
; No interrupt is enabled, so this is usually a BRK: a jump into data. A turnkey has no prompt
; to report that at.
interrupt:
    .ifndef TURNKEY
        pha
        txa
        pha
        tsx
        lda $103,x
        and #$10
        bne crashed
        pla
        tax
        pla
    .endif
nmi:    rti
.endif

crashed:
        cld
        fail -256

; Stage two fills `boot_table` in. A loaded program has it just below the vectors. In a ROM that
; place is left free, so that a monitor can have all of $FF00-$FFF9.
.if !LOADED
boot_table:     .word $ffff
.endif

.pushseg
.segment "VECTORS"
.if LOADED
boot_table:     .word $ffff
                .word 0, reset, 0       ; the CPU's own vectors are in the machine's ROM
.else
                .word nmi, reset, interrupt
.endif
.popseg
