; Fetching, storing and moving.

; ( a-addr -- x ) Fetch a cell, low byte first.
word "@", fetch, 1, 1, FUSED
        peek 0, tmp
        lda_at tmp
        sta lo,x
        ldy #1
        lda (tmp),y
        sta hi,x
        rts
end_word fetch

; ( c-addr -- char ) Fetch a byte.
word "c@", c_fetch, 1, 1, FUSED
        peek 0, tmp
        lda_at tmp
        sta lo,x
        clear_x hi
        rts
end_word c_fetch

; ( x a-addr -- ) Store a cell, low byte first.
word "!", store, 2, 0, FUSED
        jsr c_store
        ldy #1
        lda hi-1,x
        sta (tmp),y
        rts
end_word store

; ( char c-addr -- ) Store a byte.
word "c!", c_store, 2, 0, FUSED
        peek 0, tmp
        lda lo+1,x
        sta_once_at tmp
        inx
        inx
        rts
end_word c_store

; ( n a-addr -- ) Add to a cell.
word "+!", plus_store, 2, 0, FUSED
        peek 0, tmp
        ldy #0
        clc
        lda (tmp),y
        adc lo+1,x
        sta (tmp),y
        iny
        lda (tmp),y
        adc hi+1,x
        sta (tmp),y
        inx
        inx
        rts
end_word plus_store

; Copies the second cell to tmp2, and the third to tmp, leaving its high byte in A.
point_at_areas:
        peek 1, tmp2
third_to_tmp:
        peek 2, tmp
        rts

; ( c-addr u char -- ) Store a byte u times.
word "fill", fill, 3, 0, CALL
        jsr third_to_tmp
        lda lo,x
        ldy #0
        inc hi+1,x
        jump @page
:
    .repeat 4 - 3 * SMALL
        sta (tmp),y
        iny
    .endrepeat
        bne :-
        inc tmp+1
@page:  dec hi+1,x
        bne :-
        ldy lo+1,x
        beq three_drop
:       dey
        sta (tmp),y
        bne :-
three_drop:
        inx
        inx
        inx
        rts
end_word fill

; ( c-addr1 c-addr2 u -- ) Copy u bytes to c-addr2, lowest first.
word "cmove", cmove, 3, 0, CALL
        jsr point_at_areas
        ldy #0
        inc hi,x
        jump @page
:       lda (tmp),y
        sta (tmp2),y
        iny
        bne :-
        inc tmp+1
        inc tmp2+1
@page:  dec hi,x
        bne :-
@rest:  tya
        cmp lo,x
        beq three_drop
        lda (tmp),y
        sta (tmp2),y
        iny
        bne @rest
end_word cmove

; ( c-addr1 c-addr2 u -- ) Copy u bytes to c-addr2, highest first.
word "cmove>", cmove_up, 3, 0, CALL
        jsr point_at_areas
        clc
        adc hi,x
        sta tmp+1
        clc
        lda tmp2+1
        adc hi,x
        sta tmp2+1
        ldy lo,x
        jump @test
@page:  dec hi,x
        dec tmp+1
        dec tmp2+1
@byte:  dey
        lda (tmp),y
        sta (tmp2),y
        tya
@test:  bne @byte
        lda hi,x
        bne @page
        jmp three_drop
end_word cmove_up
