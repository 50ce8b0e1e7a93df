; Looking names up. One hash table serves all word lists.
;
; During a search tmp points HEADER_NAME bytes before the name, so that one index serves it
; and a header. tmp2 is the header, tmp3 the length, tmp3+1 the bucket and tmp4 the word list.

; ( c-addr u -- nt | 0 ) Find a name among the locals or in the search order.
word "find-name", find_name, 2, 1, CALL
        jsr start_search
        bcs host_found
    .if !SMALL
        lda local_names
        ldy local_names+1
        beq :+
        jsr search_loose
        bne host_found
:
    .endif
host_search_order:
        lda order_depth
        sta tmp4+1
@list:  ldy tmp4+1
        beq host_found
        dec tmp4+1
        lda order-1,y
        jsr search_wordlist
        beq @list
host_found:
        nop                             ; stage one must see only this way in
give_header:
        inx
        lda tmp2
        ldy tmp2+1
        jmp replace_ay
end_word find_name

; ( c-addr u wid -- nt | 0 ) Find a name in one word list.
word "(search)", search, 3, 1, CALL, PRIVATE
        inx
        jsr start_search
        bcs give_header
        lda lo-1,x
        jsr search_wordlist
        jump give_header
end_word search

.if !SMALL
; ( c-addr u nt1 -- nt2 | 0 ) Find a name in a chain of headers outside the dictionary.
word "(search-chain)", search_from, 3, 1, CALL, PRIVATE
        inx
        jsr start_search
        bcs give_header
        lda lo-1,x
        ldy hi-1,x
        jsr search_loose
        jump give_header
end_word search_from
.endif

; Sets up a search for the string on the stack. Sets C if no name can be that long, or short.
start_search:
        jsr not_found
        sec
        lda lo+1,x
        sbc #HEADER_NAME
        sta tmp
        lda hi+1,x
        sbc #0
        sta tmp+1
        ldy lo,x
        sty tmp3
        dey
        cpy #NAME_LENGTH
        bcs @done
        lda hi,x
        cmp #1
        bcc hash_name
@done:  rts

; The bucket is the sum of the characters and the length, cut to five bits, which also drops their case.
; Clears C.
hash_name:
        jsr last_character
        lda #1
:       adc (tmp),y
        dey
        cpy #HEADER_NAME
        bcs :-
        and #BUCKETS - 1
        sta tmp3+1
        rts

; Loads Y with the offset of a header's last character.
last_character:
        clc
        lda tmp3
        adc #HEADER_NAME - 1
        tay
        rts

; Searches the word list A. Clears Z if tmp2 is the header; else tmp2 is 0.
search_wordlist:
        sta tmp4
        ldy tmp3+1
        lda bucket_lo,y
        sta tmp2
        lda bucket_hi,y
        beq :+
        jsr search_chain
        bne found
:       lda tmp4
        cmp #FORTH_WORDLIST
        beq search_packed
not_found:
        lda #0
        sta tmp2
        sta tmp2+1
found:  rts

; The same for the packed headers. template counts the characters that have been matched, and
; template+1 is the next. An entry that shares more cannot match, and one that shares fewer
; comes after all that could.
search_packed:
        lda #$ff
        sta template
        jsr want_next
        and #NAME_GROUPS - 1
        asl a
        tay
        lda name_index,y
        sta tmp2
        lda name_index+1,y
        sta tmp2+1
@entry: ldy #HEADER_FLAGS
        lda (tmp2),y
        and #PACKED_SHARED
        cmp template
        beq @compare
        bcc not_found
@skip:  lda (tmp2),y
        and #PACKED_OWN
        lsr a
        lsr a
        lsr a
        adc #HEADER_NAME + 1 - HEADER_FLAGS
        adc tmp2
        sta tmp2
        bcc @entry
        inc tmp2+1
        bcs @entry
@compare:
        lda (tmp2),y
        and #PACKED_OWN
        sta callee
        ldy #HEADER_NAME
:       lda (tmp2),y
        eor template+1
        bne @differs
        sty saved_y
        jsr want_next
        ldy saved_y
        iny
        sec
        lda callee
        sbc #8
        sta callee
        bcs :-
        lda template
        cmp tmp3
        bne @next
        lda tmp2+1
        rts
@differs:
        ldy template
        bne @next
        and #NAME_GROUPS - 1
        bne not_found
        ldy #HEADER_NAME
        lda (tmp2),y
        cmp template+1
        bcs not_found
@next:  ldy #HEADER_FLAGS
        bne @skip

; Moves on to the next character of the name, in lower case, or 0 after the last.
want_next:
        inc template
        lda template
        cmp tmp3
        bcs @end
        adc #HEADER_NAME
        tay
        lda (tmp),y
        cmp #'A'
        bcc :+
        cmp #'Z' + 1
        bcs :+
        ora #$20
:       sta template+1
        rts
@end:   lda #0
        beq :-

.if !SMALL
; The same for the chain at A and Y, of headers outside the dictionary.
search_loose:
        sta tmp2
        lda #FORTH_WORDLIST
        sta tmp4
        tya
.endif
; The same for the word list tmp4, in the chain at tmp2 (low) and A (high).
search_chain:
        sta tmp2+1
        tay
        beq @done
        ldy #HEADER_FLAGS
        lda (tmp2),y
        and #NAME_LENGTH
        cmp tmp3
        beq @compare
@next:  ldy #HEADER_LINK + 1
        lda (tmp2),y
        pha
        lda_at tmp2
        sta tmp2
        pla
        jump search_chain
@done:  rts

@compare:
        jsr last_character
@character:
        lda (tmp),y
        eor (tmp2),y
        beq @same
        cmp #$20
        bne @next
        ora (tmp),y
        sbc #'a'
        cmp #26
        bcs @next
@same:  dey
        cpy #HEADER_NAME
        bcs @character
        ldy #HEADER_FLAGS
        lda (tmp2),y
        and #HAS_WORDLIST
        cmp #HAS_WORDLIST
        lda #FORTH_WORDLIST
        bcc :+
        jsr last_character
        iny
        lda (tmp2),y
:       cmp tmp4
        bne @next
        lda tmp2+1
        rts

; ( "name" -- nt ) Take the next word and find it, or throw with it as the culprit.
word "(name)", need_name, 0, 1, CALL, PRIVATE
        jsr need_text
        jsr two_dup
        jsr find_name
        lda hi,x
        beq :+
        jsr nip
        jmp nip
:       inx
        jsr blame
undefined_word:
        fail -13
end_word need_name

invalid_name:
        fail -32

; ( "name" -- c-addr u ) Take the next word, which must be there.
word "(need-text)", need_text, 0, 2, CALL, PRIVATE
        jsr parse_name
        lda lo,x
        ora hi,x
        beq missing_name
        rts
missing_name:
        fail -16
end_word need_text

; ( c-addr u -- c-addr u ) Make this the word that an error report names.
word "(blame)", blame, 2, 2, CALL, PRIVATE
        peek 1, token
        peek 0, token_length
host_token:
        rts
end_word blame
