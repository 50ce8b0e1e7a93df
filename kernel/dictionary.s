; Data space, and the making and forgetting of words.
;
; On the board a definition lies at HERE: header, hop, prefix, code, data. Stage one moves
; HERE at the host_ labels, so that header, code and data are apart for the linker to place.

.if SMALL
HERE_KIND       = CALL
.else
HERE_KIND       = INLINE
.endif

; ( -- addr ) The next free address of data space, or of code while a definition is open.
word "here", here, 0, 1, HERE_KIND
    .if SMALL
        jsr settle
push_dp:
        lda dp
        ldy dp+1
        jmp push_ay
    .else
        bit defining
        bpl push_dp
        jsr host_unaccounted
push_dp:
        dex
        poke dp, 0
        rts
    .endif
end_word here

; ( n -- ) Reserve n bytes of data space, or give them back if n is negative.
word "allot", allot, 1, 0, CALL
        jsr settle
        clc
        lda dp
        adc lo,x
        sta tmp
        lda dp+1
        adc hi,x
        sta tmp+1
        ldy hi,x
        bmi @release
        bcs too_large
        lda dp_limit
        cmp tmp
        lda dp_limit+1
        sbc tmp+1
        bcc too_large
        bcs @move
@release:
        bcc @refused
        lda tmp
        cmp dp_fence
        lda tmp+1
        sbc dp_fence+1
        bcc @refused
@move:  hold_break
        copy tmp, dp
        allow_break
        inx
        rts
@refused:
        cpy #$f0                        ; a larger size was more likely meant as an unsigned one
        lda #<-15
        bcs host_allot_failed
too_large:
        lda #<-8
host_allot_failed:
        jmp throw_a
end_word allot

; ( u -- ) Throw unless u bytes of RAM will be free once the open definition is closed.
word "(room)", host_check_room, 1, 0, CALL, PRIVATE
        lda hi,x
        bmi too_large
        jsr dup
        jsr allot
        jsr negate
        jump allot
end_word host_check_room

; ( x -- ) Append a cell to data space.
word ",", comma, 1, 0, CALL
        jsr settle
put_top:
        inx
        lda lo-1,x
        ldy hi-1,x
; Appends A and then Y.
put_ay: jsr put_byte
        tya
        jump put_byte
end_word comma

; ( char -- ) Append a byte to data space.
word "c,", c_comma, 1, 0, CALL
        jsr settle
        jump put_top_byte
end_word c_comma

; ( char -- ) Append a byte of code that the compiler accounts for. Use after (FLUSH).
word "(c,)", code_comma, 1, 0, CALL, PRIVATE
        nop                             ; stage one records what comes this way
put_top_byte:
        inx
        lda lo-1,x
; Appends A. Keeps Y.
put_byte:
        pha
        lda dp
        cmp dp_limit
        bne :+
        lda dp+1
        cmp dp_limit+1
        beq host_space_full
:
put_anyway:
        clear tail_call
        pla
        sta_at_keeping_y dp
        hold_break
        inc dp
        bne :+
        inc dp+1
:       allow_break
        rts
host_space_full:
        fail -8
end_word code_comma

; ( c-addr u -- ) Open a definition with this name. It can be found once it is closed.
word "(open)", open_named, 2, 0, CALL, PRIVATE
        lda lo,x
        ora hi,x
        bne :+
        jmp missing_name
:       jsr start_search
        bcc :+
        jsr blame
        fail -19
:       jsr open_definition
        jsr put_header
        inx
        inx
        hold_break
        copy definition_start, latest
        dec definition_named
        allow_break
host_header_laid:
        jsr open_code
        ldy #HEADER_XT
        jsr point_at_latest
        lda latest_xt
        sta (tmp),y
        iny
        lda latest_xt+1
        sta (tmp),y
        rts
end_word open_named

; ( -- ) Open a definition with no name.
word "(open-noname)", open_noname, 0, 0, CALL, PRIVATE
        jsr open_definition
open_code:
host_open_code:
        jsr open_part
        copy dp, latest_xt
        lda #HAS_JUMPS                  ; until `;` knows better
        sta latest_habits
host_code_opened:
        rts
end_word open_noname

open_definition:
        bit defining
        bpl host_open_definition
        fail -29
host_open_definition:
        clear definition_named
        copy dp, definition_start
        copy latest_xt, previous_xt
        dec defining                    ; last, since a break may abandon it from now on
        rts

; Lays the prefix of a stretch of code: a whole word, or the part after DOES>.
open_part:
        lda #0
        tay
        jsr put_ay
        copy dp, code_start
clear_compiler:
        lda #0
        ldy #compiler_state_end - compiler_state
:       sta compiler_state-1,y
        dey
        bne :-
        rts

; Appends a header for the name that start_search has taken, and a hop to the one before.
put_header:
        ldy tmp3+1
        lda bucket_lo,y
        pha
        lda bucket_hi,y
        tay
        pla
        jsr put_ay
        lda tmp3
        ldy current
        cpy #FORTH_WORDLIST
        beq :+
        ora #HAS_WORDLIST
:       jsr put_byte
        jsr put_ay                      ; room for the execution token
        ldy #HEADER_NAME
:       lda (tmp),y
        jsr put_byte
        iny
        dec tmp3
        bne :-
        lda current
        cmp #FORTH_WORDLIST
        beq :+
        jsr put_byte
:       lda latest
        ldy latest+1
        jsr put_ay
        lda #0
        jmp put_byte

; ( traits -- ) Close the open definition, and let it be found.
word "(close)", close, 1, 0, CALL, PRIVATE
        inx
        lda lo-1,x
close_as:
        jsr close_part
        hold_break
        bit definition_named
        bpl :+
        jsr latest_bucket
        lda latest
        sta bucket_lo,y
        lda latest+1
        sta bucket_hi,y
:       inc defining
        jsr raise_fence
        allow_break
        jsr clear_compiler
host_definition_closed:
        rts
end_word close

; Fills in the prefix of the code since open_part, with the traits in A.
close_part:
        pha
        lda code_start
        ldy code_start+1
        jsr point_at_prefix
    .if SMALL
        pla
        ldy #PREFIX_TRAITS
    .else
        sec
        lda dp
        sbc code_start
        tay
        lda dp+1
        sbc code_start+1
        beq :+
        ldy #255
:       tya
        ldy #PREFIX_SIZE
        sta (callee),y
        cmp #MAX_INLINE + 1
        pla
        bcc :+
        cmp #INLINE
        bne :+
        lda #CALL
:       iny
    .endif
        sta (callee),y
        rts

; ( xt -- ) Points callee at its prefix.
pop_callee:
        inx
        lda lo-1,x
        ldy hi-1,x
; The same for the execution token in A and Y.
point_at_prefix:
        sec
        sbc #PREFIX
        sta callee
        bcs :+
        dey
:       sty callee+1
        rts

point_at_latest:
        copy latest, tmp
        rts

raise_fence:
        copy dp, dp_fence
        rts

; Points tmp at the newest header and loads Y with its bucket.
latest_bucket:
        jsr point_at_latest
        ldy #HEADER_FLAGS
        lda (tmp),y
        and #NAME_LENGTH
        sta tmp3
        jsr hash_name
        tay
        rts

.if !SMALL
; ( nt1 -- nt2 | 0 ) The header made before this one, in any word list.
word "(older)", older, 1, 1, CALL, PRIVATE
        jsr top_to_tmp
        jsr older_tmp
give_tmp:
        lda tmp
        ldy tmp+1
        jmp replace_ay
end_word older

; ( xt -- nt | 0 ) The newest header with this execution token.
word "(header)", header_of, 1, 1, CALL, PRIVATE
        jsr point_at_latest
:       ldy #HEADER_XT
        lda (tmp),y
        cmp lo,x
        bne :+
        iny
        lda (tmp),y
        cmp hi,x
        beq give_tmp
:       jsr older_tmp
        bne :--
        beq give_tmp
end_word header_of

; ( nt -- c-addr u ) The name of a packed header. It lasts until the next.
word "(unpack)", unpack, 1, 2, CALL, PRIVATE
        copy unpacked, tmp              ; a name just after the last one can go on from that
        jsr compare_tmp
        beq @entry
        ldy #2 * NAME_GROUPS
:       dey
        dey
        lda name_index+1,y
        sta tmp+1
        lda name_index,y
        sta tmp
        jsr compare_tmp
        bcc :-
@entry: jsr packed_size
        sta tmp2
        lda (tmp),y
        and #PACKED_SHARED
        stx tmp2+1
        tax
        iny
        iny
:       iny
        lda (tmp),y
        sta name_buffer,x
        inx
        cpy tmp2
        bcc :-
        stx tmp2
        ldx tmp2+1
        jsr older_tmp
        beq :+
        jsr compare_tmp
        bcs @entry
:       peek 0, unpacked
        load_ay name_buffer
        jsr replace_ay
        lda tmp2
        jmp push_a
end_word unpack

; Sets C unless the top cell is below tmp, and Z if it is less than a page above.
compare_tmp:
        lda lo,x
        cmp tmp
        lda hi,x
        sbc tmp+1
        rts

; Loads A with the offset of the last character of the packed header at tmp.
packed_size:
        ldy #HEADER_FLAGS
        lda (tmp),y
        and #PACKED_OWN
        lsr a
        lsr a
        lsr a
        adc #HEADER_NAME
        rts
.endif

; Moves tmp to the next older header, or makes it 0 and sets Z.
older_tmp:
    .if !SMALL
        lda tmp
        cmp name_index
        lda tmp+1
        sbc name_index+1
        bcc @linked
        jsr packed_size
        sbc #0                          ; C is clear
        jsr advance_tmp
        ldy #HEADER_NAME
        lda (tmp),y
        bne @done
        sta tmp
        sta tmp+1
        rts
@linked:
    .endif
        ldy #HEADER_FLAGS
        lda (tmp),y
        and #HAS_WORDLIST | NAME_LENGTH
        cmp #HAS_WORDLIST
        and #NAME_LENGTH
        adc #HEADER_NAME
        jsr advance_tmp
        ldy #HEADER_FLAGS
        lda (tmp),y
        bne @done
        dey
        lda (tmp),y
        pha
        lda_at tmp
        sta tmp
        pla
        sta tmp+1
@done:  rts

forget_latest:
        jsr latest_bucket
        sty tmp3
        ldy #HEADER_LINK + 1
        lda (tmp),y
        pha
        lda_at tmp
        ldy tmp3
        sta bucket_lo,y
        pla
        sta bucket_hi,y
        jsr older_tmp
        copy tmp, latest
        rts

.if !SMALL
; ( addr nt -- ) Forget a word and all later ones, and put HERE back to addr.
word "(forget)", forget, 2, 0, CALL, PRIVATE
        bit defining
        bpl host_forget
        fail -29
host_forget:
        hold_break
@next:  lda latest
        eor lo,x
        sta tmp4
        lda latest+1
        eor hi,x
        ora tmp4
        pha
        jsr forget_latest
        pla
        bne @next
        ldy #HEADER_XT
        lda (tmp),y
        sta latest_xt
        iny
        lda (tmp),y
        sta latest_xt+1
        peek 1, dp
        jsr raise_fence
        inx
        inx
    .if INTERRUPTS
        jsr forget_handlers
    .endif
    .if TASKS
        jsr forget_tasks
    .endif
        allow_break
host_forgotten:
        rts
end_word forget
.endif

; Drops the open definition, if there is one, and stops compiling it.
abandon:
        bit defining
        bpl abandoned
        hold_break
        bit definition_named
        bpl :+
        jsr forget_latest
:       copy definition_start, dp
        copy previous_xt, latest_xt
        inc defining
        allow_break
        jsr left_bracket
        jsr clear_compiler
host_abandoned:
        nop                             ; stage one must see only this way in
abandoned:
        rts

; ( addr -- addr ) Throw unless the address can be written. During a build, ROM can.
word "(writable)", writable, 1, 1, CALL, PRIVATE
        lda lo,x
        cmp #<RAM_END
        lda hi,x
        sbc #>RAM_END
        bcs host_read_only
        rts
host_read_only:
        fail -20
end_word writable
