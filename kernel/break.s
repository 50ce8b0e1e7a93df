; Stopping what runs and going back to the prompt: for the break key, or a handler that has failed.
;
; A break passes every CATCH, since a runaway loop may have one. It strikes at any instruction,
; unless break_holds is not zero: then it waits for the allow_break that makes it so. Whatever
; changes the dictionary in more than one step holds breaks meanwhile. A THROW puts the count
; back to what it was at the CATCH.

.if BREAKS

; ( -- ) Make a break wait.
word "(hold-break)", hold_breaks, 0, 0, CALL, PRIVATE
        hold_break
        rts
end_word hold_breaks

; ( -- ) Undo one (HOLD-BREAK). Keeps A and Y.
word "(allow-break)", allow_breaks, 0, 0, CALL, PRIVATE
        dec break_holds
        bne :+
        bit break_pending
        bmi break_now
:       rts
end_word allow_breaks

.if C64

; RESTORE has been pressed.
break_now:
        sei
        hold_break
        cld
        ldx #$ff
        txs
    .if TASKS
        jsr leave_tasks
    .endif
        jsr console_init
        clear break_pending
        jsr use_console
        load_ay -28
        jmp host_uncaught

.else

; The break key has been pressed. Call with interrupts off; it returns if the break must wait.
; A handler holds breaks, and may be what runs away, so a second press makes it throw.
request_break:
        load_ay -28
        bit break_pending
        bpl @first
        bit serving
    .if TASKS
        bpl :+
        lda task                        ; so may a task be
        bne break_now
        rts
:
    .else
        bmi @wait
    .endif
        jmp throw_ay
@first: jsr post_break
        lda break_holds
        beq break_now
@wait:  rts

; Asks for a break that reports the code in A and Y.
post_break:
        sta break_code
        sty break_code+1
        lda #$ff
        sta break_pending
        rts

; The report must reach the console, and the vectors may be half written.
break_now:
        hold_break
        cld
    .ifdef TURNKEY
        lda break_code
        ldy break_code+1
        jmp report_and_halt
    .else
        ldx #$ff
        txs
        jsr resume_interrupts
        jsr use_console
        lda break_code
        ldy break_code+1
        jmp report_uncaught
    .endif

; For when the return stack has been emptied: no handler runs now.
resume_interrupts:
        lda #0
        sta break_pending
        sta irq_running
        sta pending_events
        lda #$ff
        sta serving
        sta nmi_count
        cli
        rts

.endif

use_console:
        ldy #3
:       lda usual_vectors,y
        sta input-2,y                   ; `output` is kept wherever `input` is
        dey
        bpl :-
        clear key_ready
        rts

.else

; With no interrupts there are no breaks, so these run at once and compile nothing.

; ( -- ) Make a break wait.
word "(hold-break)", hold_breaks, 0, 0, CALL, PRIVATE | IMMEDIATE
        rts
end_word hold_breaks

; ( -- ) Undo one (HOLD-BREAK).
word "(allow-break)", allow_breaks, 0, 0, CALL, PRIVATE | IMMEDIATE
        rts
end_word allow_breaks

.endif
