; The inner interpreter, for the threaded code that the linker makes when it optimises for size.
;
; A threaded word is `jsr dolist` and then tokens:
;   $00         exit
;   $01-$10     push the low four bits
;   $11-$1f     if the top cell is zero, skip 1 to 15 bytes
;   $20-        call the routine in this entry of token_table
;   TOKEN_FAR-  with the next byte, call an address in the pages from THREAD_PAGE
; The thread_ routines are called like any word, and read an operand from the thread. SEE relies
; on their order, and on a thread ending at the first exit or jump that no branch passes.
;
; `ip` points at the last byte read. Each word saves its caller's on the return stack, so
; native code need not know of it.

TOKEN_SKIP      = $11
TOKEN_WORD      = $20
; A stripped image may lie anywhere in the upper half of memory.
.if .defined(TURNKEY)
TOKEN_FAR       = $80
.elseif SMALL
TOKEN_FAR       = $60
.else
TOKEN_FAR       = $a0
.endif
TOKENS          = TOKEN_FAR - TOKEN_WORD

THREAD_PAGE     = >ROM_START

.macro read_thread
        inc ip
        bne :+
        inc ip+1
:       lda_at ip
.endmacro

dolist: pla
        sta tmp
        pla
        tay
        lda ip+1
        pha
        lda ip
        pha
        lda tmp
        sta ip
        sty ip+1
next:   read_thread
        sec
        sbc #TOKEN_WORD
        bcc @short
        cmp #TOKENS
        bcs @far
        asl a
        tay
        lda token_table,y
        sta tmp
        lda token_table+1,y
        sta tmp+1
@call:  jsr jump_to_tmp
        jump next

@far:   sbc #<(TOKENS - THREAD_PAGE)
        sta tmp+1
        read_thread
        sta tmp
        jump @call

@short: cmp #<(TOKEN_SKIP - TOKEN_WORD)
        bcs :+
        cmp #<-TOKEN_WORD
        beq exit_thread
        and #$0f
        dex
        sta lo,x
        clear_x hi
        jump next
:       inx
        ldy lo-1,x
        bne next
        ldy hi-1,x
        bne next
        and #$0f
        jsr advance_thread
        jump next

exit_thread:
        pla
        sta ip
        pla
        sta ip+1
        rts

jump_to_tmp:
        jmp (tmp)

; Loads A with the next byte of the thread.
thread_operand:
        read_thread
        rts

; ( -- n ) From 0 to 255.
thread_byte:
        jsr thread_operand
        jmp push_a

; ( -- n ) From -256 to -1.
thread_minus:
        jsr thread_operand
        ldy #$ff
        jmp push_ay

; ( -- addr ) Among the system's variables.
thread_variable:
        jsr thread_operand
        ldy #>near_variables
        clc
        adc #<near_variables
        bcc :+
        iny
:       jmp push_ay

; ( -- x ) What such a variable holds.
thread_fetch:
        jsr thread_variable
        jmp fetch

; ( -- x )
thread_cell:
        jsr thread_byte
        jsr thread_operand
        sta hi,x
        rts

; ( -- c-addr u ) A counted string.
thread_string:
        jsr thread_operand
        pha
        lda ip
        ldy ip+1
        jsr push_ay
        jsr one_plus
        pla
        jsr push_a
        jump advance_thread

; Steps the loop by one, and branches unless it is over.
thread_loop:
        inc loop_index
        bne :+
        inc loop_index+1
:       lda loop_index
        cmp loop_limit
        bne thread_branch
        lda loop_index+1
        cmp loop_limit+1
        bne thread_branch
        jump thread_operand

; ( x -- ) Branches if x is zero.
thread_zero_branch:
        inx
        lda lo-1,x
        ora hi-1,x
        bne thread_operand
; Moves by a signed byte.
thread_branch:
        jsr thread_operand
        cmp #$80
        bcc advance_thread
move_back:
        dec ip+1
advance_thread:
        clc
        adc ip
        sta ip
        bcc :+
        inc ip+1
:       rts

; Goes on at the address that follows.
thread_jump:
        jsr thread_address
        copy tmp, ip
        lda #<-1
        jump move_back

; Leaves this word for the one whose address follows.
thread_tail:
        jsr thread_address
        pla
        pla
        pla
        sta ip
        pla
        sta ip+1
        jmp (tmp)

; Calls an address that two bytes cannot hold.
thread_call:
        jsr thread_address
        jmp (tmp)

thread_address:
        jsr thread_operand
        sta tmp
        jsr thread_operand
        sta tmp+1
        rts

; The linker fills these in. A stripped image has only the tokens that it uses.
token_table:
        .res 2 * TOKENS, $ff
name_index:
        .res 2 * NAME_GROUPS, $ff
; The system's code from token_table to here has no sizes in its prefixes.
system_end:
        .word token_table
