; Fusing: pushes that are held back, so that the next word can use them as operands.
;
; Up to two pushes are held, each a literal, a cell in RAM or a cell on the stack. The upper is
; operand TOP and the lower is NEXT. A comparison leaves its flag held in the processor's
; status instead, as `condition`; nothing else is held then. Rules turn operands into code by
; expanding templates.

NEXT            = 0
TOP             = 1
RESULT          = 2     ; the top of the stack once X has moved
POINTER         = 3     ; tmp

; An operand's mode is the addressing bits of an opcode such as lda.
LITERAL_MODE    = $09
ZERO_PAGE_MODE  = $05
ABSOLUTE_MODE   = $0d
LOCAL_MODE      = $19   ; absolute,y
STACK_MODE      = $15   ; operand_lo is the distance from X

; A template is opcodes, and these. No opcode used has both low bits set.
T_ORA           = $03
T_AND           = $23
T_EOR           = $43
T_ADC           = $63
T_STA           = $83
T_LDA           = $a3
T_CMP           = $c3
T_SBC           = $e3
NEXT_LO         = NEXT << 3             ; add one of these to one of those
NEXT_HI         = NEXT_LO + 4
TOP_LO          = TOP << 3
TOP_HI          = TOP_LO + 4
RESULT_LO       = RESULT << 3
RESULT_HI       = RESULT_LO + 4
POINTER_LO      = POINTER << 3
POINTER_HI      = POINTER_LO + 4
RAW             = T_ORA + POINTER_LO    ; the next byte stands for itself
DONE            = $ff

; ( -- ) Compile whatever is held back.
word "(flush)", flush, 0, 0, CALL, PRIVATE
        lda #0
; Compiles all but the top A operands.
keep_operands:
        pha
        jsr release_condition
        pla
:       cmp held
        bcs @done
        pha
        jsr host_push_held
        pla
        jump :-
@done:  rts
end_word flush

host_push_held:
        lda #<-1
        jsr move_x
        load_ay push_top
        dec held
        beq @push
        load_ay push_next
@push:  jsr expand
host_pushed:
        rts

push_top:       .byte T_LDA+TOP_LO, T_STA+RESULT_LO, T_LDA+TOP_HI, T_STA+RESULT_HI, DONE
push_next:      .byte T_LDA+NEXT_LO, T_STA+RESULT_LO, T_LDA+NEXT_HI, T_STA+RESULT_HI, DONE
push_flag:      .byte $a9, 0, OP_BEQ, 2, $a9, RAW, $ff          ; lda #0, beq +2, lda #$ff
                .byte OP_DEX, T_STA+RESULT_LO, T_STA+RESULT_HI, DONE

release_condition:
        jsr take_condition
        beq :+
        ldy #4
        jsr put_ay
        load_ay push_flag
        jmp expand
:       rts

; Moves `condition` to A, and sets Z by it. Keeps Y.
take_condition:
        lda condition
        pha
        clear condition
        pla
        rts

; Makes TOP free for one more held operand.
make_room:
        lda #1
        jsr keep_operands
        inc held
        lda operand_mode+TOP
        sta operand_mode+NEXT
        lda operand_lo+TOP
        sta operand_lo+NEXT
        lda operand_hi+TOP
        sta operand_hi+NEXT
        rts

; Forgets TOP, which must be held.
drop_operand:
        dec held
        lda operand_mode+NEXT
        sta operand_mode+TOP
        lda operand_lo+NEXT
        sta operand_lo+TOP
        lda operand_hi+NEXT
        sta operand_hi+TOP
        rts

; ( x -- )
hold_literal:
        jsr make_room
        lda #LITERAL_MODE
        sta operand_mode+TOP
        inx
        lda lo-1,x
        sta operand_lo+TOP
        lda hi-1,x
        sta operand_hi+TOP
        rts

; Holds what `callee` pushes. A is its kind: LITERAL or VALUE.
hold_constant:
        pha
        dex
        ldy #PREFIX + 1
        lda (callee),y
        sta lo,x
        iny
        pla
        cmp #VALUE
        beq :+
        iny
:       php
        lda (callee),y
        sta hi,x
        jsr hold_literal
        plp
        beq address_top
        rts

; Turns the literal TOP into the cell at that address.
address_top:
        lda #ABSOLUTE_MODE
        ldy operand_hi+TOP
        bne :+
        ldy operand_lo+TOP
        iny
        beq :+
        lda #ZERO_PAGE_MODE
:       sta operand_mode+TOP
        rts

; Sets Z if TOP is a held literal.
top_is_literal:
        lda held
        beq :+
        lda operand_mode+TOP
:       cmp #LITERAL_MODE
        rts

; Holds a copy of the cell that has A others above it.
hold_copy:
        pha
        cmp #1                          ; what is copied must be on the stack
        bcc :+
        lda #1
:       jsr keep_operands
        jsr make_room
        lda #STACK_MODE
        sta operand_mode+TOP
        pla
        clc
        adc #1
        sec
        sbc held
        sta operand_lo+TOP
        rts

; Compiles a word of `takes` operands by the template that follows the call. Its first byte is
; 0 if the word leaves `gives` cells, or else the branch that is taken if its flag is true.
compute:
        lda takes
        jsr keep_operands
        sec
        lda takes
        sbc held                        ; the operands that are on the stack
        pha
        beq @bound
        ldy #STACK_MODE
        lda held
        bne @next
        sty operand_mode+TOP
        sta operand_lo+TOP
        lda #2
@next:  sty operand_mode+NEXT
        lsr a
        sta operand_lo+NEXT
@bound: clear held
        pla
        tay
        pla
        sta template
        pla
        sta template+1
        jsr next_template_byte
        sta condition
        bne :+
        tya
        sec
        sbc gives
        tay
:       tya
        jsr move_x
        jump expand_rest

; Compiles A times inx, or -A times dex, and keeps the operands on the stack in step.
move_x: pha
        ldy #TOP
@operand:
        lda operand_mode,y
        cmp #STACK_MODE
        bne :+
        pla
        pha
        eor #$ff
        adc operand_lo,y
        sta operand_lo,y
:       dey
        bpl @operand
        pla
        tay
        bmi @push
        beq @done
:       lda #OP_INX
        jsr put_byte
        dey
        bne :-
@done:  rts
@push:  lda #OP_DEX
        jsr put_byte
        iny
        bne @push
        rts

; Compiles the template at A and Y.
expand: sec
        sbc #1
        sta template
        bcs :+
        dey
:       sty template+1
expand_rest:
        jsr next_template_byte
        cmp #RAW
        beq @raw
        tay
        and #3
        cmp #3
        bne @plain
        tya
        iny
        beq @done
        jsr put_operation
        jump expand_rest
@raw:   jsr next_template_byte
        tay
@plain: tya
        jsr put_byte
        jump expand_rest
@done:  rts

; Keeps Y, and sets the flags by the byte.
next_template_byte:
        inc template
        bne :+
        inc template+1
:       lda_at_keeping_y template
        rts

; Compiles the T_ operation in A.
put_operation:
        pha
        and #%00011000
        lsr a
        lsr a
        lsr a
        tay
        pla
        pha
        and #%11100000
        ora operand_mode,y
        jsr put_byte
        pla
        and #4
        cmp #4                          ; C is set for the high half
        lda operand_mode,y
        eor #LITERAL_MODE
        beq @literal
        eor #LITERAL_MODE ^ STACK_MODE
        beq @stack
        eor #STACK_MODE ^ ZERO_PAGE_MODE
        bne @absolute
        beq @add
@stack: lda #lo
        bcc @add
        lda #hi - 1
@add:   adc operand_lo,y
        jmp put_byte
@absolute:
        lda #0
        adc operand_lo,y
        pha
        lda operand_hi,y
        adc #0
        tay
        pla
        jmp put_ay
@literal:
        lda operand_lo,y
        bcc :+
        lda operand_hi,y
:       jmp put_byte
