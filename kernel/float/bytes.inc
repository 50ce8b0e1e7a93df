; Work on several bytes, which is a loop in a compact kernel. Each of these may change A and Y.

; The lowest byte is copied first.
.macro copy_bytes count, from, to
    .if COMPACT
        ldy #0
:       lda from,y
        sta to,y
        iny
        cpy #count
        bne :-
    .else
      .repeat count, byte
        lda from + byte
        sta to + byte
      .endrepeat
    .endif
.endmacro

; `operation` is adc or sbc, and the carry goes in and comes out. Without `left`, that is zero.
.macro combine_bytes count, to, operation, right, left
    .if COMPACT
        ldy #0
:
      .ifblank left
        lda #0
      .else
        lda left,y
      .endif
        operation right,y
        sta to,y
        iny
        tya
        eor #count
        bne :-
    .else
      .repeat count, byte
        .ifblank left
        lda #0
        .else
        lda left + byte
        .endif
        operation right + byte
        sta to + byte
      .endrepeat
    .endif
.endmacro
