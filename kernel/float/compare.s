; Comparing.

FLOAT_LESS      = 1
FLOAT_EQUAL     = 2
FLOAT_GREATER   = 4

; ( -- x ) ( F: r1 r2 -- ) How r1 stands to r2: one of the three bits above, or none if either is a NaN.
word "(fcompare)", f_compare, 0, 1, CALL, PRIVATE
        jsr float_operands
        sbc #4
        sta float_top
        jsr float_compare
        jmp push_a
end_word f_compare

; The result is in A.
float_compare:
        lda fa+3
        asl a
        cmp #$fe
        bcs @large
        lda fb+3
        asl a
        cmp #$fe
        bcc @ordered
@large: jsr float_kinds
        bpl @ordered
        lda #0
        rts
@ordered:
        lda fa+3
        eor fb+3
        bmi @opposed
        ldy #3
:       lda fa,y
        cmp fb,y
        bne @differ
        dey
        bpl :-
@equal: lda #FLOAT_EQUAL
        rts
@opposed:
        lda fa+3
        ora fb+3
        asl a
        ora fa+2
        ora fb+2
        ora fa+1
        ora fb+1
        ora fa
        ora fb
        beq @equal                      ; otherwise the carry is set
@differ:
        ror a
        eor fa+3
        bmi :+
        lda #FLOAT_LESS
        rts
:       lda #FLOAT_GREATER
        rts
