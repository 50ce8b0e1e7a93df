; AT-XY for a machine with a screen of its own. Its driver gives `move_cursor`, with the row in A and the column in Y.

; ( u1 u2 -- ) Move the cursor to a column and row, or as near as the screen allows.
word "(at-xy)", place_cursor, 2, 0, CALL, PRIVATE
        lda #ROWS - 1
        jsr @limit
        pha
        lda #COLUMNS - 1
        jsr @limit
        tay
        pla
        move_cursor
        rts
@limit: inx
        ldy hi-1,x
        bne :+
        cmp lo-1,x
        bcc :+
        lda lo-1,x
:       rts
end_word place_cursor
