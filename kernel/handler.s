; Running a Forth word between any two instructions of another.
;
; X may be anything then, and cells beyond it may be in use. So the handler borrows the bottom of
; the data stack: those cells are put aside, and it starts with a stack that is empty to every
; check. A mark in the next cell shows afterwards if it went too deep. The scratch cells and the
; optimiser's registers are put aside too. Loops, locals and threads save their own state.
;
; IRQ and NMI each have every other byte of what follows, so Y = LEVEL_IRQ or LEVEL_NMI picks one.

HANDLER_CELLS   = 12
HANDLER_MARK    = $a5
HANDLER_RETURN  = 40    ; bytes of return stack without which a handler is not started
SCRATCH_SIZE    = 8

FIRST_BORROWED  = STACK_CELLS - HANDLER_CELLS
MOST_REGISTERS  = 256 - 2 * (STACK_CELLS + STACK_GUARD) - 24

.pushseg
.segment "BSS"
aside_lo:       .res 2 * HANDLER_CELLS
aside_hi:       .res 2 * (HANDLER_CELLS + 1)
aside_scratch:  .res 2 * SCRATCH_SIZE
aside_y:        .res 2
.if FLOATS
aside_floats:   .res 2 * (FLOAT_WORK_SIZE + 3)
.endif
aside_handler:  .res 2
aside_count:    .res 2
aside_registers: .res 2 * MOST_REGISTERS
.popseg

.macro swap_bytes place, aside, count, back
    .repeat count, offset
      .if back
        lda aside + 2 * offset,y
        sta place + offset
      .else
        lda place + offset
        sta aside + 2 * offset,y
      .endif
    .endrepeat
.endmacro

.macro swap_state back
        swap_bytes lo + FIRST_BORROWED, aside_lo, HANDLER_CELLS, back
        swap_bytes hi + FIRST_BORROWED - 1, aside_hi, HANDLER_CELLS + 1, back
        swap_bytes tmp, aside_scratch, SCRATCH_SIZE, back
        swap_bytes handler, aside_handler, 1, back
    .if CPU_CMOS = 0 || FLOATS
        swap_bytes saved_y, aside_y, 1, back
    .endif
    .if FLOATS
        swap_bytes float_top, aside_floats, 1, back
        swap_bytes template, aside_floats + 2, 2, back
        swap_bytes fwork, aside_floats + 6, FLOAT_WORK_SIZE, back
    .endif
.endmacro

; Runs the handler of level Y, if there is one.
run_handler:
        lda handler_hi,y
        bne :+
        rts
:
    .if TASKS
        lda task
        pha
        ora #$80
        sta task
    .endif
        lda serving
        pha
        tya
        pha
        swap_state 0
        lda handler_registers,y
        sta aside_count,y
        beq @saved
        tax
:       lda registers-1,x
        sta aside_registers,y
        iny
        iny
        dex
        bne :-
@saved: pla
        pha
        tay
        jsr call_handler
        lda #$ff
        sta serving
        pla
        tay
        swap_state 1
        ldx aside_count,y
        beq @done
:       lda aside_registers,y
        sta registers-1,x
        iny
        iny
        dex
        bne :-
@done:  pla
        sta serving
    .if TASKS
        pla
        sta task
    .endif
        rts

; A THROW ends the interrupted code too, so usually nothing of that need be restored. Only if
; it holds breaks must it go on, and only then is a CATCH worth its time.
call_handler:
        lda #HANDLER_MARK
        sta hi + FIRST_BORROWED - 1
        clear handler
        lda handler_lo,y
        sta tmp
        lda handler_hi,y
        sta tmp+1
        sty serving
        lda #<-5
        tsx
        cpx #HANDLER_RETURN
        bcc @fail
        ldx #STACK_CELLS
        lda break_holds
        cmp #2
        bcs @guarded
        jsr @call
@check: lda hi + FIRST_BORROWED - 1
        cmp #HANDLER_MARK
        bne :+
        rts
:       lda #<-3
@fail:  ldy #$ff
        bne handler_failed
@call:  jmp (tmp)
@guarded:
        dex
        poke tmp, 0
        jsr catch_unchecked
        lda lo,x
        ora hi,x
        beq @check
        lda lo,x
        ldy hi,x
; Removes the running handler, and asks for a break that reports the code in A and Y.
handler_failed:
        jsr post_break
        ldy serving
        lda #0
        sta handler_hi,y
        sta token_length+1
        lda #@name_end - @name
        sta token_length
        load_ay @name
        sta token
        sty token+1
        rts
@name:  .byte "interrupt handler"
@name_end:

.ifndef TURNKEY
; Where a THROW goes that no CATCH waits for.
uncaught_in_interrupt:
        bit serving
        bmi :+
        jsr handler_failed
        jmp break_now
:       jmp report_uncaught
.endif

; Removes any handler that lies in RAM which has just been given back.
forget_handlers:
        ldy #LEVEL_NMI
@next:  lda handler_lo,y
        cmp dp
        lda handler_hi,y
        sbc dp+1
        bcc @keep
        lda handler_hi,y
        cmp #>(RAM_END - 1) + 1
        bcs @keep
        lda #0
        sta handler_hi,y
@keep:  dey
        bpl @next
        rts

; ( xt u -- ) Make xt the handler of level u; 0 is none.
word "(handler!)", set_handler, 2, 0, CALL, PRIVATE
        ldy lo,x
        php
        sei
        lda #0                          ; an NMI may look at any moment
        sta handler_hi,y
        lda registers_used
        sta handler_registers,y
        lda lo+1,x
        sta handler_lo,y
        lda hi+1,x
        sta handler_hi,y
        plp
        jmp two_drop
end_word set_handler

; ( -- ) Make IRQ wait.
word "(sei)", mask_interrupts, 0, 0, CALL, PRIVATE
        sei
        rts
end_word mask_interrupts

; ( -- ) Let IRQ in.
word "(cli)", unmask_interrupts, 0, 0, CALL, PRIVATE
        cli
        rts
end_word unmask_interrupts
