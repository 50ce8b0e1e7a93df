; The CMOS-only instructions, each behind a macro that also works on an NMOS 6502.
; A comment says what the NMOS form changes besides.

.if CPU_CMOS

.macro clear place
        stz place
.endmacro
.macro clear_x place
        stz place,x
.endmacro
.macro lda_at pointer
        lda (pointer)
.endmacro
.macro lda_at_keeping_y pointer
        lda (pointer)
.endmacro
.macro sta_once_at pointer
        sta (pointer)
.endmacro
.macro sta_at_keeping_y pointer
        sta (pointer)
.endmacro
.macro jump target
        bra target
.endmacro
.macro push_x
        phx
.endmacro
.macro pull_x
        plx
.endmacro

; The same for the templates in rules.s.
.macro template_lda_at pointer
        .byte $b2, RAW, pointer         ; lda (pointer)
.endmacro
.macro template_sta_at pointer
        .byte $92, RAW, pointer         ; sta (pointer)
.endmacro
.macro template_sta_once_at pointer
        template_sta_at pointer
.endmacro

.else

.macro clear place                      ; changes A
        lda #0
        sta place
.endmacro
.macro clear_x place                    ; changes A
        lda #0
        sta place,x
.endmacro
.macro lda_at pointer                   ; changes Y
        ldy #0
        lda (pointer),y
.endmacro
.macro lda_at_keeping_y pointer
        sty saved_y
        lda_at pointer
        ldy saved_y
        cmp #0
.endmacro
; An indexed store would read its target first, which a device may notice.
.macro sta_once_at pointer
        stx saved_y
        ldx #0
        sta (pointer,x)
        ldx saved_y
.endmacro
.macro sta_at_keeping_y pointer
        sty saved_y
        ldy #0
        sta (pointer),y
        ldy saved_y
.endmacro
.macro jump target                      ; not for words that may be inlined
        jmp target
.endmacro
.macro push_x                           ; changes Y
        stx saved_y
        tay
        lda saved_y
        pha
        tya
.endmacro
.macro pull_x                           ; changes A
        pla
        tax
.endmacro

.macro template_lda_at pointer
        .byte $a0, 0, $b1, RAW, pointer ; ldy #0, lda (pointer),y
.endmacro
.macro template_sta_at pointer
        .byte $a0, 0, $91, RAW, pointer ; ldy #0, sta (pointer),y
.endmacro
.macro template_sta_once_at pointer
        .byte $86, RAW, saved_y, $a2, 0, $81, RAW, pointer, $a6, RAW, saved_y
.endmacro

.endif
