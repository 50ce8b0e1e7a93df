; Locals live on the return stack. A local is named by the address it would have if `frame`
; were 0: FIRST_LOCAL for the one that came from deepest in the data stack, then 2 more each.

FIRST_LOCAL = $101

; ( i*x +n -- ) Move n cells, at least one, into a new frame.
word "(frame)", enter_frame, 1, 0, FUSED + RETURN_FRAME, PRIVATE
        inx
        txa
        clc
        adc lo-1,x
        cmp #STACK_CELLS + 1
        bmi :+                          ; X is negative in the guard
        jmp stack_underflow
:       pull_return
        lda frame
        pha
        ldy lo-1,x
:       lda hi,x
        pha
        lda lo,x
        pha
        inx
        dey
        bne :-
        txa
        tsx
        stx frame
        tax
        jsr check_return
        jmp resume
end_word enter_frame

; ( +n -- ) Discard the frame, which has n cells.
word "(unframe)", leave_frame, 1, 0, FUSED + RETURN_FRAME, PRIVATE
        pull_return
        lda lo,x
        inx
        stx tmp2
        asl a
        adc frame
        tax
        txs
        ldx tmp2
        pla
        sta frame
        jmp resume
end_word leave_frame

; ( addr -- x ) Fetch a local.
word "(local@)", local_fetch, 1, 1, FUSED, PRIVATE
        jsr locate_local
        jmp fetch
end_word local_fetch

; ( x addr -- ) Store a local.
word "(local!)", local_store, 2, 0, FUSED, PRIVATE
        jsr locate_local
        jmp store
end_word local_store

locate_local:
        clc
        lda lo,x
        adc frame
        sta lo,x
        rts
