; The resident compiler: calls, copies, literals and branches.

; Bits of `habits`, which decide the kind of the open definition.
HAS_JUMPS       = $80   ; its code works only where it stands
USES_RETURN     = $40   ; it may use its return address
USES_RETURNS    = $20   ; and those of its callers
MUST_BE_CALLED  = $10   ; a word that it calls does so
IN_QUOTATION    = $04   ; for bootstrap/everyday.fs
HAS_LABELS      = $02   ; for the Forth assembler: its table of labels is in use
MORE_JUMPS      = $01   ; for the same: there is more than one reason for HAS_JUMPS

FUSE_LIMIT      = 16    ; the least nc-limit at which words are fused

; ( xt -- ) Append a word's behaviour to the open definition.
word "compile,", compile_comma, 1, 0, CALL
        jsr pop_callee
        ldy #PREFIX_TRAITS
        lda (callee),y
        and #TAKES
        sta takes
        lda (callee),y
        and #LEAVES
        lsr a
        lsr a
        lsr a
        sta gives
        lda (callee),y
        and #KIND
        cmp #FUSED
        beq compile_fused
        cmp #LITERAL
        bcs compile_constant
        pha
        lda #1                          ; it may push on either stack
        jsr account
        lda takes
        ora gives
        bne :+
        sta spare_cells                 ; nothing is known of what it leaves
:       pla
        beq compile_call
        cmp #INLINE
    .if SMALL
        bcs compile_call
    .else
        bcs compile_inline
    .endif
        cmp #REACHES
        lda #MUST_BE_CALLED
        bcc :+
        lda #USES_RETURNS
:       jsr add_habits
        jump compile_plain_call
end_word compile_comma

compile_constant:
    .if SMALL
        lda #0
        jsr account
        jump compile_call
    .else
        pha
        lda #0
        jsr account
        jsr fusing
        pla
        bcc compile_call
        jmp hold_constant
    .endif

compile_fused:
        ldy #PREFIX_RETURN
        lda (callee),y
    .if SMALL
        jsr follow_return_stack
        lda #1
        jsr account
        jump compile_plain_call
    .else
        pha
        and #RETURN_USE
        beq :+
        jsr follow_return_stack
        lda #1
:       jsr account
        jsr fusing
        pla
        bcc :+
        lsr a
        lsr a
        clc
        adc #>rules
        sta tmp+1
        lda_at callee
        sta tmp
        jmp (tmp)
:       and #RETURN_USE
        bne compile_plain_call
    .endif
; Compiles a call of `callee` that may become a jump.
compile_call:
        jsr compile_plain_call
        ; A copied word is told from one that ends in a jump by its last byte.
        cpy #OP_RTS
        beq :+
        inc tail_call
:       rts

compile_plain_call:
        flush_operands
        clc
        lda callee
        adc #PREFIX
        ldy callee+1
        bcc put_call
        iny
; Appends a call of the address in A and Y. Keeps Y.
put_call:
        pha
        lda #OP_JSR
put_instruction:
        jsr put_byte
        pla
        jmp put_ay

.if !SMALL
; C is set for INLINE and for ALWAYS, and Z tells them apart.
compile_inline:
        php
        ldy #PREFIX_SIZE
        lda (callee),y
        clc
        adc #PREFIX - 1
        tay                             ; the offset of the last byte
        lda (callee),y
        cmp #OP_RTS
        beq :+
        iny
:       sty tmp2                        ; the end of what is copied
        sta tmp2+1
        plp
        beq @within_limit
        lda #MUST_BE_CALLED | USES_RETURN
        jsr add_habits                  ; it may do anything to the return stack
        bne @copy
@within_limit:
        lda nc_limit+1
        bne @copy
        sec
        tya
        sbc #PREFIX
        sta tmp
        lda nc_limit
        beq compile_call
        cmp tmp
        bcc compile_call
@copy:  flush_operands
host_copy:
        ldy #PREFIX
@byte:  cpy tmp2
        beq @done
        lda (callee),y
        jsr put_byte
        iny
        bne @byte
@done:  lda tmp2+1
        cmp #OP_RTS
        beq :+
        lda #OP_JSR                     ; it ended in a jump
        jsr set_last_opcode
        inc tail_call
:       rts

; Sets C if words are being fused.
fusing: lda defining
        beq :+
        lda nc_limit+1
        bne @yes
        lda nc_limit
:       cmp #FUSE_LIMIT
        rts
@yes:   sec
        rts
.endif

; Changes the opcode of the three-byte instruction just compiled to A.
set_last_opcode:
        ldy #256 - 3
; Stores A at 256 - Y bytes before HERE.
store_back:
        pha
        copy dp, tmp
        dec tmp+1
        pla
        sta (tmp),y
        rts

; Notes that control does not fall through. What follows is most likely reached from the last
; conditional branch.
end_path:
        lda branch_depth
        sta return_depth
note_jumps:
        lda #HAS_JUMPS
add_habits:
        ora habits
        sta habits
        rts

; Follows what a word of the RETURN_ class A does, to learn whether the definition reaches
; below its own cells.
follow_return_stack:
        cmp #RETURN_FRAME
        beq @done
        tay
        sec
        lda return_depth
        sbc gives
        pha
        bpl @own
        cmp #<-1
        lda #USES_RETURN
        bcs :+
        lda #USES_RETURNS
:       jsr add_habits
@own:   pla
        cpy #RETURN_MOVES
        bne @done
        clc
        adc takes
        sta return_depth
@done:  rts

; ( x -- ) Compile code that pushes x.
word "literal", literal, 1, 0, CALL, IMMEDIATE | COMPILE_ONLY
        lda #0
        ldy #1
        jsr account_for
    .if !SMALL
        jsr fusing
        bcc :+
        jmp hold_literal
:       jsr flush
    .endif
        lda hi,x
        bne :+
        load_ay inline_byte
        jsr put_call
        jmp put_top_byte
:       load_ay inline_cell
put_call_and_cell:
        jsr put_call
        jmp put_top
end_word literal

; ( addr -- ) Compile a jump. Its target is the last cell compiled.
word "(branch,)", branch_comma, 1, 0, CALL, PRIVATE
        flush_operands
        jsr end_path
put_jump:
        lda #OP_JMP
        jsr put_byte
        jmp put_top
end_word branch_comma

; ( addr -- ) Compile a jump that is taken on a zero flag. Unless addr is a short way back,
; it is the last cell compiled.
word "(0branch,)", zero_branch_comma, 1, 0, CALL, PRIVATE
        lda known_cells
        pha
        lda #1
        ldy #0
        jsr account_for
        pla
        beq :+
        sta known_cells
        dec known_cells
:       lda return_depth
        sta branch_depth
    .if !SMALL
        jsr fusing
        bcs @fused
        jsr flush
    .endif
        jsr note_jumps
        load_ay zero_branch
        jump put_call_and_cell
    .if !SMALL
@fused: jsr rule_zero_not_equal
        clc
        lda lo,x
        sbc dp
        tay
        lda hi,x
        sbc dp+1
        cmp #$ff
        bne @far
        dey                             ; the distance from the end of the branch
        cpy #$80
        bcc @far
        cpy #$ff
        beq @far
        inx
        jsr take_condition
        eor #OPPOSITE_BRANCH
        jmp put_ay
@far:   jsr take_condition
        ldy #3
        jsr put_ay
        jsr note_jumps
        jump put_jump
    .endif
end_word zero_branch_comma

; ( -- addr ) Make the next code a place that may be jumped to.
word "(label)", label, 0, 1, CALL, PRIVATE
        jsr forget_state
host_label:
        jmp push_dp
end_word label

; ( -- addr ) The address of the last cell compiled.
word "last-cell", last_cell, 0, 1, CALL, PRIVATE
        jsr push_dp
        jsr one_minus
        jmp one_minus
end_word last_cell

; Called before a program sees or moves HERE. What it lays there could be any code.
settle: bit defining
        bmi host_unaccounted
        rts
host_unaccounted:
        lda #USES_RETURN
        jsr add_habits
forget_state:
        flush_operands
        clear tail_call
        clear known_cells
        clear spare_cells
        rts
