; Cooperative tasks, for bootstrap/lib/tasks.fs. Only a build with that module has TASKS set.
;
; Every task has the whole data stack while it runs, so the stack checks stay as they are. Task 0 is the
; one that has the prompt. It leaves the top of the return stack in place, and the others run below that.
; What else a task has on either stack is copied out when it pauses, and back when its turn comes.
;
; While another task runs, breaks are held, so that it is task 0 that takes them.

MOST_TASKS      = 16
MAIN_FLOOR      = $c1                   ; S for another task, before its way out is pushed
TASK_TOP        = MAIN_FLOOR - 2
PARKED_CELLS    = 48                    ; the most that another task can pause with
TASK_STACKS     = 2 * PARKED_CELLS + TASK_TOP - RETURN_MARGIN + 2
TASK_AREA       = TASK_STACKS + FLOATS * FLOAT_STACK_SIZE
; A task that has only its return address on the stacks has left these bytes as it found them, but for `handler`.
NESTING_STATE   = handler + 1 - loop_index
TURN_MS         = (3200000 + CLOCK_HZ / 2) / CLOCK_HZ  ; about what one turn of MS takes besides its counting

; A task's status.
TASK_ASLEEP     = 1
TASK_AWAKE      = 2

.pushseg
.segment "DATA"
task_failure_vector: .word halt         ; ( n -- ) runs in a task that has thrown, and then that ends
task_area_hi:   .res MOST_TASKS, 0      ; 0 if there is no such task
task_status:    .byte TASK_AWAKE
                .res MOST_TASKS - 1, 0
next_task:      .res MOST_TASKS, 0      ; the next that is awake, or 0
task_area_lo:   .res MOST_TASKS, 0
task_start_lo:  .res MOST_TASKS, 0      ; the word that it was started with
task_start_hi:  .res MOST_TASKS, 0
task_return_lo: .res MOST_TASKS, 0      ; where it goes on, if it has nothing else on the stacks
task_return_hi: .res MOST_TASKS, 0      ; or else 0
task_output_lo: .res MOST_TASKS, 0
task_output_hi: .res MOST_TASKS, 0
task_base:      .res MOST_TASKS, 0
main_is_moved:  .byte 0                 ; $ff if task 0 has more to get back than the least
.segment "BSS"
task_nesting:   .res NESTING_STATE * MOST_TASKS
task_cell_bytes: .res MOST_TASKS        ; in its area, which has the return stack after them
task_bytes:     .res MOST_TASKS
main_nesting:   .res NESTING_STATE - 1
main_x:         .res 1
main_s:         .res 1
main_lo:        .res STACK_CELLS
main_hi:        .res STACK_CELLS
main_returns:   .res MAIN_FLOOR
.if FLOATS
main_floats:    .res FLOAT_STACK_SIZE
.endif
.popseg

; Empties the return stack of a task other than 0, but for its way out.
.macro start_task_stack
        ldx #MAIN_FLOOR
        txs
        lda #>(task_done - 1)
        pha
        lda #<(task_done - 1)
        pha
.endmacro

.if FLOATS
; The next task must find the float stack empty.
pause_with_floats:
        bit task
        bmi @stay
        jsr @point
:       dey
        lda float_stack,y
        sta (tmp),y
        tya
        bne :-
        lda float_top
        pha
        sty float_top
        jsr pause
        pla
        sta float_top
        jsr @point
:       dey
        lda (tmp),y
        sta float_stack,y
        tya
        bne :-
@stay:  rts
@point: lda #<main_floats
        sta tmp
        lda #>main_floats
        ldy task
        beq :+
        lda task_area_lo,y
        clc
        adc #TASK_STACKS
        sta tmp
        lda task_area_hi,y
        adc #0
:       sta tmp+1
        ldy float_top
        rts
.endif

; ( -- ) Let each other task that is awake have a turn.
word "(pause)", pause, 0, 0, CALL, PRIVATE
    .if FLOATS
        ldy float_top
        bne pause_with_floats
    .endif
        ldy task
        beq leave_main
        bmi @stay
        lda output
        sta task_output_lo,y
        lda output+1
        sta task_output_hi,y
        lda base
        sta task_base,y
        cpx #STACK_CELLS
        bne @park
        tsx
        cpx #TASK_TOP - 2
        bne @park_returns
        pla
        sta task_return_lo,y
        pla
        sta task_return_hi,y
        lda next_task,y
        tay
        bne enter_task
        jmp enter_main
@park_returns:
        ldx #STACK_CELLS
@park:  jmp park_task
@stay:  rts
end_word pause

leave_main:
        ldy next_task
        beq @stay
        stx main_x
        cpx #STACK_CELLS
        beq :+
        jsr park_main_cells
:       hold_break
    .repeat NESTING_STATE - 1, byte
        lda loop_index + byte
        sta main_nesting + byte
    .endrepeat
        lda handler
        pha
        lda output
        pha
        lda output+1
        pha
        lda base
        pha
        tsx
        stx main_s
        cpx #MAIN_FLOOR
        bcs enter_task
:       lda $101,x
        sta main_returns,x
        inx
        cpx #MAIN_FLOOR
        bcc :-
        lda #$ff
        sta main_is_moved
        bcs enter_task
@stay:  rts

; Goes on with task Y.
enter_task:
        sty task
        start_task_stack
        lda task_output_lo,y
        sta output
        lda task_output_hi,y
        sta output+1
        lda task_base,y
        sta base
        lda task_return_hi,y
        beq @parked
        pha
        lda task_return_lo,y
        pha
        clear handler
        ldx #STACK_CELLS
        rts
@parked:
        jsr note_main_moved
    .repeat NESTING_STATE, byte
        lda task_nesting + byte * MOST_TASKS,y
        sta loop_index + byte
    .endrepeat
        jsr point_at_task_area
        lda task_cell_bytes,y
        sta tmp2
        lda task_bytes,y
        tay
:       dey
        lda (tmp),y
        pha
        cpy tmp2
        bne :-
        ldx #STACK_CELLS
        tya
        beq @done
:       dex
        dey
        lda (tmp),y
        sta hi,x
        dey
        lda (tmp),y
        sta lo,x
        tya
        bne :-
@done:  rts

park_main_cells:
        jsr need_0
:       lda lo,x
        sta main_lo,x
        lda hi,x
        sta main_hi,x
        inx
        cpx #STACK_CELLS
        bcc :-
; Keeps X and Y.
note_main_moved:
        lda #$ff
        sta main_is_moved
        rts

point_at_task_area:
        lda task_area_lo,y
        sta tmp
        lda task_area_hi,y
        sta tmp+1
        rts

park_task:
        jsr need_0
    .if STACK_CELLS > PARKED_CELLS
        cpx #STACK_CELLS - PARKED_CELLS
        bcs :+
        jmp stack_overflow
:
    .endif
    .repeat NESTING_STATE, byte
        lda loop_index + byte
        sta task_nesting + byte * MOST_TASKS,y
    .endrepeat
        jsr point_at_task_area
        ldy #0
        beq @test
@cell:  lda lo,x
        sta (tmp),y
        iny
        lda hi,x
        sta (tmp),y
        iny
        inx
@test:  cpx #STACK_CELLS
        bcc @cell
        sty tmp2
        tsx
:       pla
        sta (tmp),y
        iny
        inx
        cpx #TASK_TOP
        bcc :-
        tya
        ldy task
        sta task_bytes,y
        lda tmp2
        sta task_cell_bytes,y
        lda #0
        sta task_return_hi,y
; Goes on with the task after task Y.
pass_turn:
        jsr note_main_moved
        lda next_task,y
        tay
        beq enter_main
        jmp enter_task

; Y is 0.
enter_main:
        sty task
        ldx main_s
        txs
        lda main_is_moved
        bne @more
        ldx #STACK_CELLS
@least: pla
        sta base
        pla
        sta output+1
        pla
        sta output
        pla
        sta handler
    .if BREAKS
        jmp allow_breaks
    .else
        rts
    .endif
@return:
        lda main_returns,x
        sta $101,x
        inx
@more:  cpx #MAIN_FLOOR
        bcc @return
        sty main_is_moved
    .repeat NESTING_STATE - 1, byte
        lda main_nesting + byte
        sta loop_index + byte
    .endrepeat
        ldx main_x
        jump @test
@cell:  lda main_lo,x
        sta lo,x
        lda main_hi,x
        sta hi,x
        inx
@test:  cpx #STACK_CELLS
        bcc @cell
        ldx main_x
        jump @least

; Where a THROW goes that no CATCH waits for. A and Y have its code.
uncaught_in_task:
        ldx task
        beq @main
        bmi @main
        sta tmp
        start_task_stack
        ldx #STACK_CELLS
        lda tmp
        jsr push_ay
    .if FLOATS
        clear float_top
    .endif
        jmp (task_failure_vector)
@main:  jmp host_uncaught

task_done:
    .if FLOATS
        clear float_top
    .endif
        jsr end_task
        ldy task
        jmp pass_turn

; Ends the task that is running, unless that is task 0.
end_task:
        lda task
        and #$7f
        beq :+
        tay
        lda #0
        sta task_status,y
:       jmp link_tasks

; The same, and makes task 0 the one that runs: for when the return stack has been emptied.
leave_tasks:
        jsr end_task
        clear task
        rts

; ( -- ) Make the order of the tasks suit their status.
word "(link-tasks)", link_tasks, 0, 0, CALL, PRIVATE
        php
        sei
        lda #0
        ldy #MOST_TASKS - 1
@next:  sta next_task,y
        lda task_status,y
        cmp #TASK_AWAKE
        tya
        bcs :+
        lda next_task,y
:       dey
        bpl @next
        plp
        rts
end_word link_tasks

; What a THROW restores in a task other than 0. The input source and the open definition are not its own.
restore_task_state:
        ldy #0
@next:  pla
        cpy #loop_index - input_source
        bcc :+
        cpy #defining - input_source
        beq :+
        sta input_source,y
:       iny
        cpy #catch_state_end - input_source
        bne @next
        rts

; Ends each task that lies in RAM which has just been given back, or that was started there.
forget_tasks:
        ldy #MOST_TASKS - 1
        bit task
        bmi @done                       ; in a build, HERE says nothing of what is newer
@next:  lda task_area_lo,y
        cmp dp
        lda task_area_hi,y
        sbc dp+1
        lda #0
        bcc :+
        sta task_area_hi,y
        bcs @end
:       lda task_start_lo,y
        cmp dp
        lda task_start_hi,y
        sbc dp+1
        bcc @keep
        lda task_start_hi,y
        cmp #>(RAM_END - 1) + 1
        bcs @keep
        lda #0
@end:   sta task_status,y
@keep:  dey
        bne @next
@done:  jmp link_tasks
