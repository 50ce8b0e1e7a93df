; Recursion that goes deeper than the stacks.
;
; A recursive word has a guard. When that finds either stack low, the return stack is copied to
; the top of free RAM, as a "segment", and the word runs on an empty one. If the data stack is
; low, its oldest cells are hidden on the new return stack. All is put back when the word ends,
; or when it throws.
;
; Generated code has its guard at its entry: see stage2/optimizer/guard.rs. Resident code calls
; `descend` before each call of itself. From there on, tmp3 is the word's address less one.

DESCENT_CELLS   = STACK_CELLS / 4       ; the room that one level of resident code may count on
DESCENT_BYTES   = 128
VISIBLE_CELLS   = STACK_CELLS / 3       ; the top cells, which it never hides
MOST_HIDDEN     = 40                    ; cells at one time, so that the return stack has room left

; ( -- ) Compile the guard for a call of the open definition. It serves as a check too.
word "(descend,)", put_descent, 0, 0, CALL, PRIVATE
    .ifndef TURNKEY
        lda uf_strip
        ora uf_strip+1
        beq :+
        rts
:
    .endif
        flush_operands
        lda #PUSHES_PER_CHECK
        sta spare_cells
        load_ay descend
        jmp put_call
end_word put_descent

descend:
        cpx #DESCENT_CELLS
        bmi @low
        txa
        tsx
        cpx #DESCENT_BYTES
        tax
        bcc @low
        rts
@low:   pull_return
        ldy #1
        lda (tmp),y
        cmp #OP_JSR
        bne @stay                       ; a last call needs no room
        iny
        lda (tmp),y
        sbc #1
        sta tmp3
        iny
        lda (tmp),y
        sbc #0
        sta tmp3+1
        lda_at tmp3                     ; the word's traits
        and #KIND
        beq @split
        cmp #INLINE
        bcc @stay                       ; it uses its callers' return addresses
@split: lda #3
        jsr advance_tmp
        lda tmp+1
        pha
        lda tmp
        pha
        lda #VISIBLE_CELLS
        ldy #DESCENT_CELLS
        jmp split_both
@stay:  jsr need_0
        jmp resume

; ( i*x xt -- j*x ) Run a word, on a new return stack if this one is half full.
word "(deeper)", execute_deeper, 1, 0, CALL, PRIVATE
        txa
        tsx
        cpx #DESCENT_BYTES
        tax
        bcc :+
        jmp execute
:       jsr one_minus
        peek 0, tmp3
        inx
        jmp split_returns
end_word execute_deeper

; Runs the code that follows the call, and returns to that code's caller. If X is below Y, it
; first hides all but the top A cells.
deeper_hiding:
        sta tmp2
        pla
        sta tmp3
        pla
        sta tmp3+1
        lda tmp2
split_both:
        sty tmp2
        cpx tmp2
        bpl @enough
        stx tmp2
        eor #$ff
        sec
        adc #STACK_CELLS
        sec
        sbc tmp2
        beq @enough
        bmi @enough
        cmp #MOST_HIDDEN
        bcc :+
        lda #MOST_HIDDEN
:       sta tmp2+1
        load_ay run_hiding
        jmp split
@enough:
        jmp split_returns

; The same, for a word that needs no more room on the data stack.
deeper: pla
        sta tmp3
        pla
        sta tmp3+1
split_returns:
        load_ay run_body
; Calls the routine at A and Y on an empty return stack, and throws the code that it leaves.
; Keeps tmp2+1 and tmp3 for that routine.
split:  sta tmp4
        sty tmp4+1
host_split:
    .if INTERRUPTS
        bit serving                     ; what a handler has interrupted may be taking RAM too
        bpl cannot_split
    .endif
        ldy dp_limit+1
        dey
        sty tmp+1
        dey
        cpy dp+1
        bcc cannot_split
        hold_break
        lda dp_limit
        sta tmp                         ; the last 256 bytes of free RAM stand for page 1
        stx tmp2
        tsx
        inx
        txa
        tay
:       lda $100,y
        sta (tmp),y
        iny
        bne :-
        txa
        clc
        adc tmp
        sta dp_limit
        bcs :+
        dec dp_limit+1
:       txa
        ldx #$ff
empty_returns:
        txs
        pha
        lda tmp
        pha
        lda tmp+1
        pha
        ldx tmp2
        jsr wrap_segment
        allow_break
run_split:
        jsr jump_to_tmp4
host_join:
        hold_break
        pla
        sta tmp+1
        pla
        sta tmp
        stx tmp2
        pla
        tax
        tay
        dex
refill_returns:
        txs
:       lda (tmp),y
        sta $100,y
        iny
        bne :-
        ldx tmp2
        clc
        jsr free_segment
        bcs :+
        lda tmp
        sta dp_limit
        ldy tmp+1
        iny
        sty dp_limit+1
:       allow_break
        jmp throw

jump_to_tmp4:
        jmp (tmp4)

cannot_split:
    .ifdef TURNKEY
        fail -5
    .else
        lda tmp3+1                      ; the word may yet get by with what is left
        pha
        lda tmp3
        pha
        jmp need_0
    .endif

; ( i*x -- j*x n ) Runs the word. n is what it has thrown, or 0.
run_body:
    .if TASKS
        lda task                        ; the segment has task 0's return stack too, so this one cannot pause
        and #$7f
        beq :+
        lda task
        pha
        ora #$80
        sta task
        jsr run_under_catch
        pla
        sta task
        rts
:
    .endif
    .if !SMALL
        lda handler
        beq :+
        jmp run_under_catch
:
    .endif
        jsr @word
        jmp false
@word:  lda tmp3+1
        pha
        lda tmp3
        pha
        rts

.if !SMALL
; The innermost CATCH is in the segment, where a THROW cannot get at it.
run_under_catch:
        lda handler
        pha
        clear handler
        lda tmp3
        ldy tmp3+1
        jsr push_ay
        jsr one_plus
        jsr catch_unchecked
        pla
        sta handler
        rts
.endif

; Does run_body with the oldest cells on the return stack. tmp2+1 says how many.
run_hiding:
        stx tmp
        ldx #STACK_CELLS
        ldy tmp2+1
:       dex
        lda lo,x
        pha
        lda hi,x
        pha
        dey
        bne :-
        ldy #STACK_CELLS
:       dex
        dey
        lda lo,x
        sta lo,y
        lda hi,x
        sta hi,y
        cpx tmp
        bne :-
        tya
        tax
        lda tmp2+1
        pha
        clc
        adc depth_base
        sta depth_base
        bcc :+
        inc depth_base+1
:       jsr run_body
        pla
        sta tmp2+1
        sec
        lda depth_base
        sbc tmp2+1
        sta depth_base
        bcs :+
        dec depth_base+1
:       cpx #STACK_CELLS
        bcs @overflow
        txa
        cpx tmp2+1
        bcs @fits
        adc #1                          ; the code itself may lie in the guard
        cmp tmp2+1
        beq @fits
@overflow:
        ldx #STACK_CELLS - 1
        load_ay -3
        jsr replace_ay
@fits:  txa
        tay
        sec
        sbc tmp2+1
        tax
        sta tmp
:       lda lo,y
        sta lo,x
        lda hi,y
        sta hi,x
        inx
        iny
        cpy #STACK_CELLS
        bne :-
:       pla
        sta hi,x
        pla
        sta lo,x
        inx
        cpx #STACK_CELLS
        bne :-
        ldx tmp
        rts

; An image has the rest only if it has a heap or a prompt: see stage2/reach/mentions.rs.

; Makes the new segment a block of the heap, as bootstrap/memory.fs has them, so that other
; blocks can lie below it. Its third cell is the segment before.
wrap_segment:
        sec
        lda dp_limit
        sbc tmp
        sec
        sbc #6
        and #$fc
        pha
        jsr advance_tmp
        ldy #5
        lda segment+1
        sta (tmp),y
        dey
        lda segment
        sta (tmp),y
        dey
        lda #0
        sta (tmp),y
        dey
        pla
        eor #$ff
        clc
        adc #1
        sta (tmp),y
        dey
:       lda tmp,y
        sta (tmp),y
        sta segment,y
        sta dp_limit,y
        dey
        bpl :-
        rts

; Gives the newest segment back, and sets C.
free_segment:
        copy segment, tmp
        ldy #5
        lda (tmp),y
        sta segment+1
        dey
        lda (tmp),y
        sta segment
        ldy #2
        lda (tmp),y
        sta tmp2
        lda #4
        jsr advance_tmp
        lda tmp
        ldy tmp+1
        jsr push_ay
; If the image has FREE, the linker points the call at that.
heap_call:
        jsr raise_limit
        inx
        sec
        rts

raise_limit:
        clc
        lda tmp2
        adc dp_limit
        sta dp_limit
        bcc :+
        inc dp_limit+1
:       rts

; For when the return stack has been emptied.
free_segments:
        lda segment+1
        beq :+
        jsr @one
        jump free_segments
:       load_ay EMPTY_DEPTH_BASE
        sta depth_base
        sty depth_base+1
        rts
@one:   hold_break
        jsr free_segment
        allow_break
        rts
