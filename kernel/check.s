; Stack checks: the routines, and the compiler's choice of where to call them.
;
; The compiler follows how many cells are surely on the stack, and asks only where a word
; may need more, or where pushes could use up the guard.

PUSHES_PER_CHECK = 4
NEED_SIZE        = 5 - CPU_CMOS

; need_0 + n * NEED_SIZE throws unless the data stack holds from n to STACK_CELLS cells and the
; return stack has its margin. X is above 127 after an overflow, so one compare sees both ends.
need_0:
    .repeat TAKES + 1, cells
        cpx #STACK_CELLS + 1 - cells
        jump check_stacks
    .endrepeat

check_return:
        clc
check_stacks:
        bcs stack_fault
        txa
        tsx
        cpx #RETURN_MARGIN
        bcc return_fault
        tax
        rts
stack_fault:
        cpx #(256 + STACK_CELLS) / 2
        bcc stack_underflow
stack_overflow:
        fail -3

stack_underflow:
        fail -4

return_fault:
        cpx #8                          ; so low, it has wrapped round from the top
        bcc return_underflow
        fail -5
return_underflow:
        fail -6

; Accounts for code that is about to be compiled, which takes A cells and leaves Y.
account_for:
        sta takes
        sty gives
        lda #0
; The same for `takes` and `gives`, counting at least A cells against the guard.
account:
        sta tmp
        lda gives
        cmp #3                          ; 3 stands for 3 or more: 2DUP adds two
        bcs @two
        sec
        sbc takes
        bcs @counted
        lda #0
        beq @counted
@two:   lda #2
@counted:
        cmp tmp
        bcs :+
        lda tmp
:       sta tmp
        lda known_cells
        cmp takes
        bcc @check
        lda spare_cells
        cmp tmp
        bcs @enough
@check: jsr put_check
@enough:
        sec
        lda spare_cells
        sbc tmp
        sta spare_cells
        lda gives
        beq :+                          ; the word may take any number
        clc
        adc known_cells
        sec
        sbc takes
        and #$3f
:       sta known_cells
        rts

put_check:
        lda #PUSHES_PER_CHECK
        sta spare_cells
        lda takes
        cmp known_cells
        bcc :+
        sta known_cells
:       lda uf_strip
        ora uf_strip+1
        bne @done
    .if SMALL
        lda takes
    .else
        jsr release_condition
        sec
        lda takes
        sbc held
        bcs :+
        lda #0
:
    .endif
    .if NEED_SIZE = 5
        sta tmp+1
    .endif
        asl a
        asl a
    .if NEED_SIZE = 5
        adc tmp+1
    .endif
        ldy #>need_0
        adc #<need_0
        bcc :+
        iny
:       jmp put_call
@done:  rts
