; How each FUSED word is compiled: see operands.s.

; A word that works out cells from its operands. The template follows.
.macro computes
        jsr compute
        .byte 0
.endmacro

; A word that leaves a flag, which is true if `branch` is taken after the template.
.macro tests branch
        jsr compute
        .byte branch
.endmacro

.macro both_halves operation
        .byte T_LDA+NEXT_LO, operation+TOP_LO, T_STA+RESULT_LO
        .byte T_LDA+NEXT_HI, operation+TOP_HI, T_STA+RESULT_HI, DONE
.endmacro

.macro point_at_top
        .byte T_LDA+TOP_LO, T_STA+POINTER_LO, T_LDA+TOP_HI, T_STA+POINTER_HI
.endmacro

; Leaves C clear if `left` is below `right`.
.macro subtract left, right
        .byte T_LDA+left, T_CMP+right, T_LDA+left+4, T_SBC+right+4
.endmacro

; After that, leaves N set if it is less as a signed number.
.macro sign_of_difference
        .byte OP_BVC, 2, $49, $80, DONE                 ; eor #$80
.endmacro

rules:

; Copies.

rule_two_dup:
        jsr rule_over
rule_over:
        lda #1
        jmp hold_copy

rule_dup:
        lda #0
        jmp hold_copy

rule_pick:
        lda #TAKES
        jsr small_literal
        bcs rule_declined
        pha
        tay
        iny
        sty takes
        dec known_cells
        lda #3
        sta gives
        lda #0
        jsr account
        pla
        jmp hold_copy

rule_index:
        lda #loop_index
        jsr push_a
        jsr hold_literal
        jmp address_top

; If TOP is a literal below A, drops it and gives it in A. Else sets C.
small_literal:
        sta tmp
        jsr top_is_literal
        bne @no
        lda operand_hi+TOP
        bne @no
        lda operand_lo+TOP
        cmp tmp
        bcs @no
        pha
        jsr drop_operand
        pla
        rts
@no:    sec
        rts

; Arithmetic.

rule_lshift:
        load_ay shift_left
        bne rule_shift
rule_rshift:
        load_ay shift_right
rule_shift:
        sta tmp3
        sty tmp3+1
        lda #5
        jsr small_literal
        bcs rule_declined
        sta tmp4
        jsr flush
@bit:   dec tmp4
        bmi @done
        lda tmp3
        ldy tmp3+1
        jsr expand
        jump @bit
@done:  rts
shift_left:     .byte $16, RAW, lo, $36, RAW, hi, DONE  ; asl lo,x, rol hi,x
shift_right:    .byte $56, RAW, hi, $76, RAW, lo, DONE  ; lsr hi,x, ror lo,x

rule_declined:
        jmp compile_call

rule_plus:
        computes
        .byte OP_CLC
        both_halves T_ADC

rule_minus:
        computes
        .byte OP_SEC
        both_halves T_SBC

rule_bit_and:
        computes
        both_halves T_AND

rule_bit_or:
        computes
        both_halves T_ORA

rule_bit_xor:
        computes
        both_halves T_EOR

; Comparisons.

rule_zero_equal:
        jsr rule_zero_not_equal
invert_condition:
        lda condition
        eor #OPPOSITE_BRANCH
        sta condition
        rts

rule_zero_not_equal:
        lda condition
        beq :+
        rts
:       tests OP_BNE
        .byte T_LDA+TOP_LO, T_ORA+TOP_HI, DONE

rule_zero_less:
        tests OP_BMI
        .byte T_LDA+TOP_HI, DONE

rule_not_equal:
        jsr rule_equal
        jump invert_condition

; If the low bytes differ, a branch skips the high ones. Its offset is filled in last.
rule_equal:
        jsr @low
        lda dp
        pha
        load_ay @high
        jsr expand
        pla
        clc
        sbc dp
        tay
        eor #$ff
        jmp store_back
@low:   tests OP_BEQ
        .byte T_LDA+NEXT_LO, T_CMP+TOP_LO, OP_BNE, 0, DONE
@high:  .byte T_LDA+NEXT_HI, T_CMP+TOP_HI, DONE

rule_less:
        tests OP_BMI
        subtract NEXT_LO, TOP_LO
        sign_of_difference

rule_greater:
        tests OP_BMI
        subtract TOP_LO, NEXT_LO
        sign_of_difference

rule_u_less:
        tests OP_BCC
        subtract NEXT_LO, TOP_LO
        .byte DONE

rule_u_greater:
        tests OP_BCC
        subtract TOP_LO, NEXT_LO
        .byte DONE

; Memory. A fetch is held back only from RAM: a device must be read once, and in order.

; If TOP is a literal, makes it the cell at that address and sets Z.
direct: jsr top_is_literal
        bne :+
        jsr address_top
        lda #0
:       rts

rule_fetch:
        jsr direct
        bne @pointer
        lda operand_lo+TOP
        cmp #<(PLAIN_RAM_END - 1)
        lda operand_hi+TOP
        sbc #>(PLAIN_RAM_END - 1)
        bcs :+
        rts
:       jmp flush
@pointer:
        computes
        point_at_top
        template_lda_at tmp
        .byte T_STA+RESULT_LO, $a0, 1, $b1, RAW, tmp    ; ldy #1, lda (tmp),y
        .byte T_STA+RESULT_HI, DONE

rule_c_fetch:
        jsr direct
        bne :+
        computes
        .byte T_LDA+TOP_LO, T_STA+RESULT_LO, $a9, 0, T_STA+RESULT_HI, DONE
:       computes
        point_at_top
        template_lda_at tmp
        .byte T_STA+RESULT_LO, $a9, 0, T_STA+RESULT_HI, DONE

; A store could change the high half of a held fetch before it is read.
release_held_fetch:
        lda operand_mode+NEXT
        cmp #LITERAL_MODE
        beq :+
        cmp #STACK_MODE
        beq :+
        lda #1
        jmp keep_operands
:       rts

rule_store:
        jsr release_held_fetch
        jsr direct
        bne :+
        computes
        .byte T_LDA+NEXT_LO, T_STA+TOP_LO, T_LDA+NEXT_HI, T_STA+TOP_HI, DONE
:       computes
        point_at_top
        .byte T_LDA+NEXT_LO
        template_sta_at tmp
        .byte T_LDA+NEXT_HI, $a0, 1, $91, RAW, tmp, DONE        ; ldy #1, sta (tmp),y

rule_c_store:
        jsr direct
        bne :+
        computes
        .byte T_LDA+NEXT_LO, T_STA+TOP_LO, DONE
:       computes
        point_at_top
        .byte T_LDA+NEXT_LO
        template_sta_once_at tmp
        .byte DONE

rule_plus_store:
        jsr direct
        beq :+
        jmp compile_call
:       jsr release_held_fetch
        computes
        .byte OP_CLC, T_LDA+TOP_LO, T_ADC+NEXT_LO, T_STA+TOP_LO
        .byte T_LDA+TOP_HI, T_ADC+NEXT_HI, T_STA+TOP_HI, DONE

; The return stack and loops.

rule_two_to_r:
        computes
        .byte T_LDA+NEXT_HI, OP_PHA, T_LDA+NEXT_LO, OP_PHA
        .byte T_LDA+TOP_HI, OP_PHA, T_LDA+TOP_LO, OP_PHA, DONE

rule_two_r_from:
        dec gives
        jsr rule_r_from
        jsr rule_r_from
        load_ay swap
        jmp put_call

rule_to_r:
        computes
        .byte T_LDA+TOP_HI, OP_PHA, T_LDA+TOP_LO, OP_PHA, DONE

rule_r_from:
        computes
        .byte OP_PLA, T_STA+RESULT_LO, OP_PLA, T_STA+RESULT_HI, DONE

rule_r_fetch:
        computes
        .byte OP_PLA, T_STA+RESULT_LO, OP_PLA, T_STA+RESULT_HI
        .byte OP_PHA, T_LDA+RESULT_LO, OP_PHA, DONE

; The Locals word set always compiles a literal before these two.
.macro address_local
        lda #LOCAL_MODE
        sta operand_mode+TOP
        computes
        .byte $a4, RAW, frame                           ; ldy frame
.endmacro

rule_local_fetch:
        address_local
        .byte T_LDA+TOP_LO, T_STA+RESULT_LO, T_LDA+TOP_HI, T_STA+RESULT_HI, DONE

rule_local_store:
        address_local
        .byte T_LDA+NEXT_LO, T_STA+TOP_LO, T_LDA+NEXT_HI, T_STA+TOP_HI, DONE

rule_enter_frame:
rule_leave_frame:
rule_two_r_fetch:
rule_outer_index:
        jmp compile_plain_call

; The limit is stored first, since either operand may be the old index.
rule_do:
        jsr release_condition
        jsr copy_frame_code
        computes
        .byte T_LDA+NEXT_LO, $85, RAW, loop_limit, T_LDA+NEXT_HI, $85, RAW, loop_limit+1  ; sta
        .byte T_LDA+TOP_LO, $85, RAW, loop_index, T_LDA+TOP_HI, $85, RAW, loop_index+1, DONE

rule_unloop:
        jsr flush
; Copies the part of `callee` that moves a loop's frame to or from the return stack.
copy_frame_code:
        ldy #PREFIX + PULL_RETURN_SIZE
:       lda (callee),y
        jsr put_byte
        iny
        cpy #PREFIX + PULL_RETURN_SIZE + FRAME_CODE_SIZE
        bne :-
        rts

rule_loop:
        jsr flush
        load_ay step_index
        jsr expand
rule_loop_empty:
        tests OP_BEQ
        .byte $a5, RAW, loop_index, $c5, RAW, loop_limit, OP_BNE, 4     ; lda, cmp
        .byte $a5, RAW, loop_index+1, $c5, RAW, loop_limit+1, DONE
step_index:
        .byte $e6, RAW, loop_index, OP_BNE, 2, $e6, RAW, loop_index+1, DONE     ; inc

rule_plus_loop:
        tests OP_BVS
        .byte T_LDA+TOP_HI, T_STA+POINTER_HI, T_LDA+TOP_LO
        .byte OP_JSR, RAW, <step_loop, RAW, >step_loop, DONE
